namespace TrainNetLab.Wayside;

/// <summary>The modules of one run, as processes on the simulated links of their <see cref="ModuleLayout"/>.</summary>
internal sealed class ModuleNetwork
{
    private readonly bool isRing;
    private readonly IReadOnlyList<string> healedFlows;
    private int? captured;
    private Capture? capture;

    private ModuleNetwork(Scenario layout, int modules, bool isRing, Time duration, IReadOnlyList<string> healedFlows)
    {
        (this.isRing, Duration, this.healedFlows) = (isRing, duration, healedFlows);
        Modules = [.. Enumerable.Range(1, modules).Select(number => new WaysideModule(this, number))];
        Scenario = Modules.Aggregate(layout, (so, module) => so.WithProcess(ModuleLayout.NameOf(module.Number), module.Live));
    }

    public IReadOnlyList<WaysideModule> Modules { get; }

    public Scenario Scenario { get; }

    /// <summary>When the modules' timers stop.</summary>
    public Time Duration { get; }

    /// <summary>The bytes that the modules have sent, times the cables between modules on their way.</summary>
    public long CableBytes { get; private set; }

    /// <summary>The frames that a healing network brought to their destination again. It hands a module only the first.</summary>
    public long Duplicates { get; private set; }

    public static ModuleNetwork Of<T>(ModuleExperiment<T> experiment) where T : IResult =>
        new(ModuleLayout.Of(experiment), ModuleLayout.Count(experiment), experiment.IsRing, experiment.Duration,
            [.. ModuleLayout.HealedFlows(experiment).Select(flow => flow.Name)]);

    /// <summary>In a ring, one module's port A is cabled to the next one's port B.</summary>
    public Lan PortAtFarEnd(Lan port) => !isRing ? port : port == Lan.A ? Lan.B : Lan.A;

    public void Count(int from, int to, long bytes) => CableBytes += bytes * (isRing ? 1 : Math.Abs(to - from));

    public void Run(int replication, CancellationToken cancellation)
    {
        var plan = Scenario.Plan;
        if (captured is { } module)
        {
            var ports = plan.Topology.Outgoing[plan.Topology[ModuleLayout.NameOf(module)]].Select(outward => outward ^ 1);
            capture = new FrameRecorder(plan, replication, ports.ToHashSet(), Time.Zero, to: null).Record(cancellation);
            return;
        }
        if (healedFlows.Count == 0)
        {
            new ScenarioRun(plan, replication).Run(cancellation);
            return;
        }
        var run = new HealingRun(plan, replication, healedFlows, Duration);
        Duplicates = run.Run(cancellation);
        CableBytes = run.CableBytes;
    }

    /// <summary>The frames that arrive at one module while <paramref name="run"/> runs this network.</summary>
    public Capture Capture(int module, Action run)
    {
        if (module < 1 || module > Modules.Count)
            throw new InputException($"There is no module {module} to capture at. Give 1 to {Modules.Count}.");
        captured = module;
        run();
        return capture!;
    }
}
