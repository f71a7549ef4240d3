namespace TrainNetLab;

/// <summary>What is guaranteed to a flow, or to one kind of built-in traffic.</summary>
public sealed class FlowBound
{
    internal FlowBound(string name, Time? delay, Time? deadline, bool mayBeDropped, string? whyUnbounded) =>
        (Name, Delay, Deadline, MayBeDropped, WhyUnbounded) = (name, delay, deadline, mayBeDropped, whyUnbounded);

    /// <summary>The flow's name, as in a run's results.</summary>
    public string Name { get; }

    /// <summary>The delay that no delivered message exceeds, at any destination and for any offsets; null if none is found.</summary>
    public Time? Delay { get; }

    /// <summary>The flow's deadline, if it has one.</summary>
    public Time? Deadline { get; }

    /// <summary>Whether a buffer on its way may fill, a link on its way loses frames, or the scenario has faults.</summary>
    public bool MayBeDropped { get; }

    /// <summary>Whether every delivered message is sure to meet the deadline; null if there is none.</summary>
    public bool? MeetsDeadline => Deadline is null ? null : Delay <= Deadline;

    /// <summary>Where there is no bound: at which port, why, and what would give one.</summary>
    public string? WhyUnbounded { get; }

    /// <summary>Whether the settled paths miss some destination. The delay is then that at the others.</summary>
    internal bool IsCutOff { get; set; }

    internal string Verdict => (Delay, MeetsDeadline, MayBeDropped) switch
    {
        (null, _, _) => "no bound",
        (_, false, _) => "may be late",
        (_, true, false) => "on time",
        (_, true, true) => "on time unless dropped",
        (_, null, false) => "no deadline",
        (_, null, true) => "may be dropped",
    };

    /// <summary>The bound and the verdict.</summary>
    public override string ToString() => Delay is null ? $"{Name}: no bound. {WhyUnbounded}" : $"{Name}: at most {Delay}, {Verdict}";
}

/// <summary>What one output port needs.</summary>
public sealed class PortBound
{
    internal PortBound(string from, string to, double load, Size? need, Size? buffer, bool mayDrop) =>
        (From, To, Load, BufferNeed, Buffer, MayDrop) = (from, to, load, need, buffer, mayDrop);

    /// <summary>The node that sends.</summary>
    public string From { get; }

    /// <summary>The node that receives.</summary>
    public string To { get; }

    /// <summary>The buffer with which the port never drops a frame; null if none is enough.</summary>
    public Size? BufferNeed { get; }

    /// <summary>The share of its time that periodic flows take.</summary>
    internal double Load { get; }

    internal Size? Buffer { get; }

    internal bool MayDrop { get; }

    /// <summary>Its index in the topology.</summary>
    internal int Port { get; init; }

    /// <summary>The name of its link, if another joins the same two nodes.</summary>
    internal string? ParallelLink { get; init; }

    /// <summary>The port and its need.</summary>
    public override string ToString() => $"{From}→{To}: {(BufferNeed is null ? "no buffer is enough" : $"needs {BufferNeed}")}";
}
