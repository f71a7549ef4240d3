namespace TrainNetLab.Wayside;

/// <summary>A run of modules whose network finds their frames' way, and so alone knows which cables those take.</summary>
internal sealed class HealingRun : IFrameTap
{
    private readonly ScenarioRun run;
    private readonly IReadOnlyList<string> flows;
    private readonly bool[] isCounted, isCable;
    private readonly long end;

    /// <summary>Counts the frames of some flows, and the recovery protocol's own, that are born before the end.</summary>
    public HealingRun(Plan plan, int replication, IReadOnlyList<string> flows, Time end)
    {
        (this.flows, this.end) = (flows, end.Picoseconds);
        isCounted =
            [.. plan.Routes.Select(route => flows.Contains(route.Flow.Name) || plan.Series[route.Series].Kind == SeriesKind.Control)];
        isCable = [.. plan.Topology.Ports.Select(port => plan.Topology.IsBridge(port.From) && plan.Topology.IsBridge(port.To))];
        run = new ScenarioRun(plan, replication, this);
    }

    /// <summary>The bytes that were offered to the cables between modules.</summary>
    public long CableBytes { get; private set; }

    /// <summary>Runs, and gives how many frames reached their destination again.</summary>
    public long Run(CancellationToken cancellation)
    {
        var builder = run.Plan.Scenario.NewResult();
        builder.Add(run.Run(cancellation).Data);
        var result = builder.Build(new RunTotals(1, Fingerprint: "", WallSeconds: 0));
        return flows.Sum(flow => result[flow].Destinations[0].Duplicated);
    }

    public void Sent(in Transmission transmission)
    {
        var (route, port, _, _) = run.Datapath.InfoOf(transmission.Frame.Hop);
        if (isCounted[route] && isCable[port] && transmission.Frame.Born < end)
            CableBytes += transmission.Frame.Bytes;
    }
}
