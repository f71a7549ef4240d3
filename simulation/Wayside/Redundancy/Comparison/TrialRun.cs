namespace TrainNetLab.Wayside;

/// <summary>Messages in a row, in one direction, of which none arrived.</summary>
/// <param name="From">When the first was sent.</param>
/// <param name="Until">When the message after the last was sent.</param>
internal sealed record LostSpan(Time From, Time Until);

/// <summary>What one run of a <see cref="RedundancyTrial"/> gave.</summary>
internal sealed record RedundancyRun(
    long Sent, long Lost, long Duplicates, Time Outage, double DelaySumUs, Time LongestDelay, long CableBytes,
    IReadOnlyList<LostSpan> Spans);

/// <summary>
/// One replication of a <see cref="RedundancyTrial"/>. The scenario's result gives its counts. A tap adds what only a trial reports:
/// which messages were lost, and the bytes on the cables between modules.
/// </summary>
internal sealed class TrialRun : IDeliveryTap
{
    public const int MostSpans = 500;

    private readonly RedundancyTrial trial;
    private readonly int replication;
    private readonly TrialTraffic traffic;
    private readonly ScenarioRun run;
    private readonly bool[] isCounted, isCable;
    private readonly List<int>[] arrived = [[], []];

    // Fingerprints hold the sum as it is rounded when delays are added in the order of their arrival.
    private readonly double[] delaySumsUs = new double[2];
    private long cableBytes;

    public TrialRun(RedundancyTrial trial, int replication)
    {
        (this.trial, this.replication, traffic) = (trial, replication, new TrialTraffic(trial, replication));
        var plan = traffic.Scenario.Plan;
        isCounted = [.. plan.Routes.Select((route, i) =>
            traffic.Routes.Contains(i) || plan.Series[route.Series].Kind == SeriesKind.Control)];
        isCable = [.. plan.Topology.Ports.Select(port =>
            trial.IsRing || (plan.Topology.IsBridge(port.From) && plan.Topology.IsBridge(port.To)))];
        run = new ScenarioRun(plan, replication, this);
        traffic.EndWithTrial(run);
    }

    public RedundancyRun Run(CancellationToken cancellation)
    {
        var builder = traffic.Scenario.NewResult();
        builder.Add(run.Run(cancellation).Data);
        var result = builder.Build(new RunTotals(1, Fingerprint: "", WallSeconds: 0));
        FlowResult[] flows = [.. traffic.Messages.Select(flow => result[flow.Name])];
        var longestFirst = flows.SelectMany((flow, direction) => Spans(direction, (int)flow.Sent))
            .OrderByDescending(span => span.Until - span.From).ToList();
        return new RedundancyRun(
            flows.Sum(flow => flow.Sent),
            flows.Sum(flow => flow.Dropped),
            flows.Sum(flow => flow.Destinations[0].Duplicated),
            longestFirst is [var longest, ..] ? longest.Until - longest.From : Time.Zero,
            delaySumsUs.Sum(),
            flows.Max(flow => flow.Delay?.Max ?? Time.Zero),
            cableBytes,
            replication == 0 ? [.. longestFirst.Take(MostSpans).OrderBy(span => span.From)] : []);
    }

    public void Sent(in Transmission transmission)
    {
        var (route, port, parent, _) = run.Datapath.InfoOf(transmission.Frame.Hop);
        if (!isCounted[route] || transmission.Frame.Born >= trial.Duration.Picoseconds)
            return;
        // On two networks, a copy counts for its whole path as it leaves its module.
        int cables = trial is { IsRing: false, Healing: null } ? (parent is null ? trial.FarModule - 1 : 0) : isCable[port] ? 1 : 0;
        cableBytes += (long)cables * transmission.Frame.Bytes;
    }

    public void Delivered(in Frame frame, long arrival)
    {
        if (run.Datapath.InfoOf(frame.Hop).Route - traffic.Routes[0] is not ((0 or 1) and var direction))
            return;
        arrived[direction].Add(frame.Tag);
        delaySumsUs[direction] += new Time(arrival - frame.Born).TotalMicroseconds;
    }

    private IEnumerable<LostSpan> Spans(int direction, int sent)
    {
        var first = traffic.Messages[direction].Offset;
        int next = 0;
        foreach (int number in arrived[direction].Order().Append(sent))
        {
            if (number > next)
                yield return new LostSpan(first + (trial.Period * next), first + (trial.Period * number));
            next = number + 1;
        }
    }
}
