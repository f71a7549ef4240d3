namespace TrainNetLab.Wayside;

/// <summary>What came of a fault, from best to worst.</summary>
internal enum Outcome
{
    Harmless,
    Detected,
    Undetected,
}

/// <summary>One occurrence of a fault. It may strike several frames, on several channels.</summary>
internal sealed class Injection(Fault fault)
{
    public Fault Fault { get; } = fault;

    /// <summary>A fault that strikes together with <see cref="Fault"/>, under whose threat the pair counts.</summary>
    public Fault? Companion { get; init; }

    /// <summary>Null until it has struck a frame.</summary>
    public Outcome? Outcome { get; set; }

    /// <summary>When the last frame that it touched left the channel.</summary>
    public Time Until { get; private set; }

    public void Extend(Time until) => Until = until > Until ? until : Until;
}
