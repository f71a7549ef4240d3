namespace TrainNetLab.Wayside;

/// <summary>
/// An experiment on a row of wayside modules, M1 to Mn. With two networks, module i has a port on the switches Ai and Bi, and each
/// network is a chain of its switches. In a ring, the modules are cabled to each other.
/// </summary>
public abstract record ModuleExperiment<TResult> : Experiment<TResult> where TResult : IResult
{
    private protected const int MostModules = 50;
    private const double MostFrameHops = 2e8;

    internal ModuleExperiment(string name, int modules, Time period, Time duration) : base(name) =>
        (Modules, Period, Duration) = (modules, period, duration);

    /// <summary>How many modules there are, up to 50.</summary>
    public int Modules { get; init; }

    /// <summary>The time between a sender's messages.</summary>
    public Time Period { get; init; }

    /// <summary>How long messages are sent for.</summary>
    public Time Duration { get; init; }

    /// <summary>The rate of every cable.</summary>
    public BitRate Rate { get; init; } = 100.Mbps();

    /// <summary>The priority of the modules' frames; null for no VLAN tag.</summary>
    public int? Priority { get; init; }

    /// <summary>What befalls the cable A1–A2, or in a ring M1–M2.</summary>
    public NetworkConditions A { get; init; } = new();

    /// <summary>What befalls the cable B1–B2, or in a ring M1–Mn.</summary>
    public NetworkConditions B { get; init; } = new();

    /// <summary>Other traffic between the modules, as in any scenario. In an HSR ring, a flow joins neighbours only.</summary>
    public IReadOnlyList<Flow> Flows { get; init; } = [];

    internal abstract bool IsRing { get; }

    /// <summary>How the network gets round a cut; null if the modules send on both ports, and need no help.</summary>
    internal virtual Recovery? Healing => null;

    /// <summary>How many modules there are, with any that the experiment adds after its row.</summary>
    internal virtual int AllModules => Modules;

    /// <summary>The network with the modules' own flows.</summary>
    internal abstract Scenario Network();

    internal sealed override void Check()
    {
        Require.Complete(this);
        Require.None(Problems());
        Network().Check();
        NoteCorrections();
    }

    internal IEnumerable<Problem> Problems()
    {
        int fewest = IsRing ? 3 : 2;
        List<Problem> problems = [.. A.Problems(Lan.A, Rate), .. B.Problems(Lan.B, Rate)];
        if (Modules < fewest || Modules > MostModules)
            problems.Add(new Problem($"{Name} has {Modules} modules. Give {fewest} to {MostModules}."));
        if (Period <= Time.Zero || Duration < Period || Duration > 24.Hours())
            problems.Add(new Problem($"{Name} lasts {Duration}, with a period of {Period}. Give 0 s < period ≤ duration ≤ 24 h."));
        if (Rate.BitsPerSecond < 1_000)
            problems.Add(new Problem($"{Name} has a rate of {Rate}. Give 1 kbps or more."));
        if (Priority is < 0 or > 7)
            problems.Add(new Problem($"{Name} has priority {Priority}. Give 0 to 7, or null for no VLAN tag."));
        problems.AddRange(OwnProblems());
        if (problems.Count == 0 && FrameHops() > MostFrameHops)
            problems.Add(new Problem($"{Name} would carry {FrameHops():N0} frames, and the limit is {MostFrameHops:N0}. Shorten it."));
        return problems;
    }

    internal IEnumerable<string> Warnings() =>
    [
        .. A.Warnings(Lan.A, Duration),
        .. B.Warnings(Lan.B, Duration),
        // The cuts are left out, since the scenario would warn of them again.
        .. Flows.Count == 0 ? [] : (ModuleLayout.Of(this) with { Faults = [] }).Plan.Warnings,
    ];

    private protected abstract IEnumerable<Problem> OwnProblems();

    private protected virtual void NoteCorrections()
    {
    }

    /// <summary>Roughly how many frames the protocol puts on cables in a run.</summary>
    private protected abstract double FrameHops();
}
