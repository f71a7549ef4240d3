using System.Collections.Immutable;

namespace TrainNetLab.Wayside;

/// <summary>Turns a <see cref="ModuleExperiment{TResult}"/> into a scenario: cables, faults, and a flow for each way to send.</summary>
internal static class ModuleLayout
{
    private const int FullFrame = 1_518;

    /// <summary>The run goes on for this long after the last message and its lag, so that what is queued can arrive.</summary>
    private static readonly Time Drain = 1.Seconds();

    public static string NameOf(int module) => $"M{module}";

    public static string FlowName(int from, Lan port, int to) => $"M{from} {port} M{to}";

    /// <summary>In a ring, port A leads to the next module and port B to the one before.</summary>
    public static int Neighbour(int module, Lan port, int modules) => ((module - 1 + (port == Lan.A ? 1 : modules - 1)) % modules) + 1;

    /// <summary>How many modules there are, with those that the experiment adds after its row, on the last switches.</summary>
    public static int Count<T>(ModuleExperiment<T> experiment) where T : IResult =>
        Math.Max(experiment.Modules, experiment.Talks().Max(talk => talk.To));

    public static Time RunTime<T>(ModuleExperiment<T> experiment) where T : IResult =>
        experiment.Duration + experiment.A.Lag + experiment.B.Lag + Drain;

    /// <summary>Where the network heals itself, each talk is one flow with no path of its own.</summary>
    public static IEnumerable<Flow> HealedFlows<T>(ModuleExperiment<T> experiment) where T : IResult =>
        experiment.Healing is null ? [] : experiment.Talks().Select(talk => Way(talk.From, Lan.A, talk.To, experiment.Priority));

    /// <summary>The modules come first among the nodes, so that a capture gives each the address that it has.</summary>
    public static Scenario Of<T>(ModuleExperiment<T> experiment) where T : IResult
    {
        bool areBridges = experiment is { IsRing: true, Healing: not null };
        var scenario = new Scenario(experiment.Name)
        {
            Seed = experiment.Seed,
            Duration = RunTime(experiment),
            Nodes = [.. Enumerable.Range(1, Count(experiment)).Select(NameOf)
                .Select(name => areBridges ? new Switch(name) : new Node(name))],
            Flows = [.. experiment.Flows, .. HealedFlows(experiment)],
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
            Flows =
            [
                .. scenario.Flows,
                .. from module in Enumerable.Range(1, count)
                   from port in Enum.GetValues<Lan>()
                   where experiment.Healing is null
                   select Way(module, port, Neighbour(module, port, count), experiment.Priority),
            ],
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
                .. Enumerable.Range(1, Count(experiment)).Select(i => new Link(NameOf(i), SwitchOf(i), rate)),
                .. Enumerable.Range(2, count - 2).Select(i => new Link(SwitchOf(i), SwitchOf(i + 1), rate)),
                // Fast, so that the load queues at the shared cable and not before it.
                new Link(near, SwitchOf(1), Limits.Rate),
                new Link(far, SwitchOf(2), Limits.Rate),
            ],
            Flows =
            [
                .. scenario.Flows,
                .. experiment.Talks().Where(_ => experiment.Healing is null).Select(talk =>
                    Way(talk.From, lan, talk.To, experiment.Priority) with
                {
                    Path = [NameOf(talk.From), .. Between(talk.From, talk.To).Select(SwitchOf).Distinct(), NameOf(talk.To)],
                }),
            ],
        };
        scenario = WithCable(scenario, SwitchOf(1), SwitchOf(2), rate, conditions);
        return WithLoad(scenario, [near, SwitchOf(1), SwitchOf(2), far], conditions.Load);

        string SwitchOf(int module) => $"{lan}{Math.Min(module, count)}";
    }

    private static IEnumerable<int> Between(int from, int to) =>
        Enumerable.Range(0, Math.Abs(to - from) + 1).Select(step => from + (step * Math.Sign(to - from)));

    private static Flow Way(int from, Lan port, int to, int? priority) =>
        new(FlowName(from, port, to), NameOf(from), NameOf(to)) { Frame = Wire.SmallestFrame.Bytes(), Priority = priority };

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
