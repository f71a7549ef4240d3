namespace TrainNetLab;

/// <summary>Something that a backbone node did or found.</summary>
public sealed class BackboneEvent
{
    internal BackboneEvent(Time at, string node, BackboneEventKind kind) => (At, Node, Kind) = (at, node, kind);

    /// <summary>When.</summary>
    public Time At { get; }

    /// <summary>The backbone node.</summary>
    public string Node { get; }

    /// <summary>What it was.</summary>
    public BackboneEventKind Kind { get; }

    /// <summary>The cable, if it is about one.</summary>
    public string? Cable { get; internal init; }

    /// <summary>The consists, from 1, that the node heard as it stopped routing, or that it was inaugurated with.</summary>
    public IReadOnlyList<int> Consists { get; internal init; } = [];

    /// <summary>The new topology counter of an inauguration.</summary>
    public uint? Counter { get; internal init; }

    internal string Words => Kind switch
    {
        BackboneEventKind.PowerOff => "loses its power",
        BackboneEventKind.PowerOn => "starts",
        BackboneEventKind.CableDown => $"hears no HELLO on {Cable}",
        BackboneEventKind.CableUp => $"hears HELLOs on {Cable} again",
        BackboneEventKind.StopsRouting => $"stops routing: it hears {Names}",
        BackboneEventKind.Inaugurated => $"is inaugurated with {Names}, under counter {Counter:x8}",
        BackboneEventKind.Serves => "serves its consist",
        _ => "stands by",
    };

    private string Names => string.Join(", ", Consists.Select(consist => FormationNames.Consist(consist - 1)));

    /// <summary>The event in a sentence.</summary>
    public override string ToString() => $"At {At}, {Node} {Words}.";
}

/// <summary>What a backbone node can do or find.</summary>
public enum BackboneEventKind
{
    /// <summary>It has failed.</summary>
    PowerOff,

    /// <summary>It has been repaired.</summary>
    PowerOn,

    /// <summary>Its HELLO timers have run out on a cable.</summary>
    CableDown,

    /// <summary>It hears HELLOs on that cable again.</summary>
    CableUp,

    /// <summary>The consists that it hears differ from its directory.</summary>
    StopsRouting,

    /// <summary>It routes under a new directory.</summary>
    Inaugurated,

    /// <summary>It now joins its consist to the backbone.</summary>
    Serves,

    /// <summary>It no longer does.</summary>
    StandsBy,
}
