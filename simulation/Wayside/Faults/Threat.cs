namespace TrainNetLab.Wayside;

/// <summary>The threats that EN 50159 names: six for any network, and masquerade for an open one.</summary>
public enum Threat
{
    /// <summary>A frame arrives again.</summary>
    Repetition,

    /// <summary>A frame does not arrive.</summary>
    Deletion,

    /// <summary>A frame arrives that the sender never sent.</summary>
    Insertion,

    /// <summary>A frame arrives after a later one.</summary>
    Reordering,

    /// <summary>A frame arrives with some bits changed.</summary>
    Corruption,

    /// <summary>A frame arrives late.</summary>
    Delay,

    /// <summary>
    /// An attacker who knows the protocol, but not the key, puts a frame of their own in place of the sender's.
    /// </summary>
    Masquerade,
}

internal static class ThreatNames
{
    public static IReadOnlyList<Threat> OfOpenNetworks { get; } = Enum.GetValues<Threat>();

    public static IReadOnlyList<Threat> OfClosedNetworks { get; } =
        [.. OfOpenNetworks.Where(threat => threat != Threat.Masquerade)];

    /// <summary>The name in tables, charts and JSON.</summary>
    public static string Word(this Threat threat) => threat.ToString().ToLowerInvariant();
}
