using System.Collections.Immutable;

namespace TrainNetLab.Wayside;

/// <summary>Turns a <see cref="ModuleExperiment{TResult}"/> into a scenario: modules, switches, cables and faults.</summary>
internal static class ModuleLayout
{
    private const int FullFrame = 1_518;

    /// <summary>The run goes on for this long after the last message and its lag, so that what is queued can arrive.</summary>
    private static readonly Time Drain = 1.Seconds();

    public static string NameOf(int module) => $"M{module}";

    public static string FlowName(int from, int to) => $"M{from} to M{to} (own)";

    public static Time RunTime<T>(ModuleExperiment<T> experiment) where T : IResult =>
        experiment.Duration + experiment.A.Lag + experiment.B.Lag + Drain;

    /// <summary>A flow between two modules. Unless the network heals itself, it has a path by way of A and one by way of B.</summary>
    public static Flow Between<T>(ModuleExperiment<T> experiment, int from, int to, RedundancyMode mode) where T : IResult
    {
        var flow = new Flow(FlowName(from, to), NameOf(from), NameOf(to))
        {
            Frame = Wire.SmallestFrame.Bytes(),
            Priority = experiment.Priority,
        };
        return experiment.Healing is null ? flow with { Paths = [.. Paths(experiment, from, to)], Redundancy = mode } : flow;
    }

    /// <summary>In a ring, A leads to the next module and B to the one before.</summary>
    public static IEnumerable<ImmutableArray<string>> Paths<T>(ModuleExperiment<T> experiment, int from, int to) where T : IResult
    {
        int count = experiment.Modules;
        foreach (var lan in Enum.GetValues<Lan>())
        {
            int step = !experiment.IsRing ? Math.Sign(to - from) : lan == Lan.A ? 1 : count - 1;
            List<int> passed = [from];
            while (passed[^1] != to)
                passed.Add(experiment.IsRing ? ((passed[^1] - 1 + step) % count) + 1 : passed[^1] + step);
            yield return experiment.IsRing
                ? [.. passed.Select(NameOf)]
                : [NameOf(from), .. passed.Select(module => SwitchOf(lan, module, count)).Distinct(), NameOf(to)];
        }
    }

    /// <summary>The ports by which frames reach a module.</summary>
    public static HashSet<int> PortsInto(Plan plan, int module, int modules) => module >= 1 && module <= modules
        ? [.. plan.Topology.Outgoing[plan.Topology[NameOf(module)]].Select(outward => outward ^ 1)]
        : throw new InputException($"There is no module {module} to capture at. Give 1 to {modules}.");

    /// <summary>The modules come first among the nodes, so that a capture gives each the address that it has.</summary>
    public static Scenario Of<T>(ModuleExperiment<T> experiment) where T : IResult
    {
        bool areBridges = experiment is { IsRing: true, Healing: not null };
        var scenario = new Scenario(experiment.Name)
        {
            Seed = experiment.Seed,
            Duration = RunTime(experiment),
            Nodes = [.. Enumerable.Range(1, experiment.AllModules).Select(NameOf)
                .Select(name => areBridges ? new Switch(name) : new Node(name))],
            Flows = [.. experiment.Flows],
            Recovery = experiment.Healing is { } healing ? [healing] : [],
        };
        return experiment.IsRing
            ? WithRing(scenario, experiment)
            : WithNetwork(WithNetwork(scenario, experiment, Lan.A), experiment, Lan.B);
    }

    private static Scenario WithRing<T>(Scenario scenario, ModuleExperiment<T> experiment) where T : IResult
    {
        int count = experiment.Modules;
        scenario = scenario with
        {
            Links = [.. Enumerable.Range(2, count - 2).Select(i => new Link(NameOf(i), NameOf(i + 1), experiment.Rate))],
        };
        foreach (var (far, conditions) in new[] { (NameOf(2), experiment.A), (NameOf(count), experiment.B) })
            scenario = WithLoad(WithCable(scenario, NameOf(1), far, experiment.Rate, conditions), [NameOf(1), far], conditions.Load);
        return scenario;
    }

    private static Scenario WithNetwork<T>(Scenario scenario, ModuleExperiment<T> experiment, Lan lan) where T : IResult
    {
        var (count, rate, conditions) = (experiment.Modules, experiment.Rate, lan == Lan.A ? experiment.A : experiment.B);
        string near = $"load {lan}1", far = $"load {lan}2";
        scenario = scenario with
        {
            Nodes = [.. scenario.Nodes, .. Enumerable.Range(1, count).Select(i => new Switch(SwitchOf(i))), new(near), new(far)],
            Links =
            [
                .. scenario.Links,
                .. Enumerable.Range(1, experiment.AllModules).Select(i => new Link(NameOf(i), SwitchOf(i), rate)),
                .. Enumerable.Range(2, count - 2).Select(i => new Link(SwitchOf(i), SwitchOf(i + 1), rate)),
                // Fast, so that the load queues at the shared cable and not before it.
                new Link(near, SwitchOf(1), Limits.Rate),
                new Link(far, SwitchOf(2), Limits.Rate),
            ],
        };
        scenario = WithCable(scenario, SwitchOf(1), SwitchOf(2), rate, conditions);
        return WithLoad(scenario, [near, SwitchOf(1), SwitchOf(2), far], conditions.Load);

        string SwitchOf(int module) => ModuleLayout.SwitchOf(lan, module, count);
    }

    /// <summary>Modules after the row's last share its switches.</summary>
    private static string SwitchOf(Lan lan, int module, int count) => $"{lan}{Math.Min(module, count)}";

    private static Scenario WithCable(Scenario scenario, string from, string to, BitRate rate, NetworkConditions cable) => scenario with
    {
        Links = [.. scenario.Links, new Link(from, to, rate) { Delay = cable.Lag, LossRate = cable.Loss }],
        Faults =
        [
            .. scenario.Faults,
            .. cable.Cuts.Select(cut => Outage.OfLink(from, to, cut.From, cut.Until - cut.From) with { Silent = cable.Silent }),
        ],
    };

    /// <summary>The load keeps to its path, whatever a protocol blocks or reroutes.</summary>
    private static Scenario WithLoad(Scenario scenario, ImmutableArray<string> path, BitRate load)
    {
        return load.BitsPerSecond == 0 ? scenario : scenario with { Flows = [.. scenario.Flows, Load(path), Load([.. path.Reverse()])] };

        Flow Load(ImmutableArray<string> way) => new($"load from {way[0]} to {way[^1]}", way[0], way[^1])
        {
            Path = way,
            Frame = FullFrame.Bytes(),
            Period = new Time(Wire.FrameTime(load, FullFrame) + Wire.GapTime(load)),
            Arrivals = Arrivals.Poisson,
        };
    }
}
