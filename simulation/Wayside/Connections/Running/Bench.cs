namespace TrainNetLab.Wayside;

/// <summary>What an experiment adds to a connection. One with an injector, a tally or a trace serves a single run.</summary>
internal sealed record Bench
{
    public static Bench Plain { get; } = new();

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    public Defences Defences { get; init; } = Defences.All;

    /// <summary>Injects faults into the data that flows out, and ends the run when it is done.</summary>
    public Injector? Injector { get; init; }

    /// <summary>Where all directions count their faults; null for a tally of each one's own.</summary>
    public Tally? Tally { get; init; }

    public TraceRecorder Trace { get; init; } = TraceRecorder.Off;

    /// <summary>Whether the run is made only for its trace, and ends when that is full.</summary>
    public bool IsReplay { get; init; }

    /// <summary>Gives each owner its draws; null for the scenario's.</summary>
    public Func<string, RandomSource>? Random { get; init; }

    /// <summary>The cycle at which RSSP-1's counters start.</summary>
    public uint FirstCycle { get; init; }

    /// <summary>A drift in place of the connection's, which is in whole parts per billion.</summary>
    public double? DriftPpm { get; init; }
}
