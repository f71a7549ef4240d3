namespace TrainNetLab.Wayside;

/// <summary>The modules of one run of an axle counter, as processes that send on replicated flows.</summary>
internal sealed class ModuleNetwork
{
    private HashSet<int>? capturedPorts;
    private Capture? capture;

    private ModuleNetwork(AxleCounter counter)
    {
        Modules = [.. Enumerable.Range(1, counter.AllModules).Select(number => new WaysideModule(number, counter.Duration))];
        var layout = ModuleLayout.Of(counter);
        // Faults spoil each copy's bytes apart, so each travels as a frame of its own, and the receiving module's node judges it.
        var flows = counter.Talks().Select(talk => ModuleLayout.Between(counter, talk.From, talk.To, RedundancyMode.Prp));
        Scenario = Modules.Aggregate(
            layout with { Flows = [.. layout.Flows, .. flows] },
            (scenario, module) => scenario.WithProcess(ModuleLayout.NameOf(module.Number), module.Live));
    }

    public IReadOnlyList<WaysideModule> Modules { get; }

    public Scenario Scenario { get; }

    public static ModuleNetwork Of(AxleCounter counter) => new(counter);

    public void Run(int replication, CancellationToken cancellation)
    {
        if (capturedPorts is null)
            new ScenarioRun(Scenario.Plan, replication).Run(cancellation);
        else
            capture = new FrameRecorder(Scenario.Plan, replication, capturedPorts, Time.Zero, to: null).Record(cancellation);
    }

    /// <summary>The frames that arrive at one module while <paramref name="run"/> runs this network.</summary>
    public Capture Capture(int module, Action run)
    {
        capturedPorts = ModuleLayout.PortsInto(Scenario.Plan, module, Modules.Count);
        run();
        return capture!;
    }
}
