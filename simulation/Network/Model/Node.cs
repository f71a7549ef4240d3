using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>An end station, such as a sensor or a server. It sends and receives, and forwards nothing.</summary>
/// <param name="Name">The name by which links and flows refer to it.</param>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(Switch), "switch")]
[JsonDerivedType(typeof(AccessPoint), "access-point")]
public partial record Node(string Name) : IWritten
{
    /// <summary>The room for waiting frames at each output port; null for no limit. The frame being sent does not count.</summary>
    public Size? Buffer { get; init; }

    /// <summary>The access point that this station is joined to, if any.</summary>
    public string? Wifi { get; init; }

    Origin IWritten.Origin { get; init; }

    /// <summary>What like devices are called together in a diagram, such as "sensors".</summary>
    internal string? Plural { get; init; }
}

/// <summary>A store-and-forward switch: one first-come forwarding engine, then a latency, then the output port.</summary>
/// <param name="Name">The name by which links and paths refer to it.</param>
public sealed record Switch(string Name) : Node(Name)
{
    /// <summary>How many frames a second the forwarding engine handles; null for no limit.</summary>
    public FrameRate? ForwardingRate { get; init; }

    /// <summary>The fixed time from the forwarding engine to the output port.</summary>
    public Time Latency { get; init; }
}

/// <summary>A Wi-Fi access point on a channel of its own, which bridges its stations to its Ethernet links.</summary>
/// <param name="Name">The name by which links and stations refer to it.</param>
public sealed record AccessPoint(string Name) : Node(Name)
{
    /// <summary>The standard, which sets the timing.</summary>
    public WifiStandard Standard { get; init; } = WifiStandard.G;

    /// <summary>The rate of data frames: 6, 9, 12, 18, 24, 36, 48 or 54 Mbps.</summary>
    public BitRate Rate { get; init; } = 54.Mbps();

    /// <summary>The chance that a data frame which met no collision is still lost.</summary>
    public double FrameErrorRate { get; init; }

    /// <summary>How often a frame is tried before it is dropped; null for no limit.</summary>
    public int? Attempts { get; init; } = 7;

    /// <summary>Whether stations wait an EIFS after a failed frame, in place of a DIFS.</summary>
    public bool Eifs { get; init; }
}

/// <summary>A Wi-Fi standard.</summary>
public enum WifiStandard
{
    /// <summary>802.11a.</summary>
    [JsonStringEnumMemberName("802.11a")]
    A,

    /// <summary>802.11g with short slots.</summary>
    [JsonStringEnumMemberName("802.11g")]
    G,
}
