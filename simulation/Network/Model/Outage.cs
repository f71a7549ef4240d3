using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>A failure of a node or a link during a run, and its repair.</summary>
public sealed partial record Outage : IWritten
{
    /// <summary>The server, switch or other node that fails. Give this or <see cref="Link"/>.</summary>
    public string? Node { get; init; }

    /// <summary>The name of the link that is cut, or two nodes between which all links are. Give this or <see cref="Node"/>.</summary>
    public ImmutableArray<string> Link { get; init; } = [];

    /// <summary>When it fails, at the earliest.</summary>
    public Time At { get; init; }

    /// <summary>The span after <see cref="At"/> within which each replication draws the instant, evenly.</summary>
    public Time Within { get; init; }

    /// <summary>How long it stays down; null for ever, unless <see cref="MeanDowntime"/> is given.</summary>
    public Time? Lasts { get; init; }

    /// <summary>If given, it fails after an exponential time with this mean, and so again after each repair.</summary>
    public Time? MeanUptime { get; init; }

    /// <summary>If given, a repair takes an exponential time with this mean.</summary>
    public Time? MeanDowntime { get; init; }

    Origin IWritten.Origin { get; init; }

    internal string Label => Node ?? Babbler ?? SyncLoss ?? string.Join('–', Link);

    /// <summary>Whether the part is down from the start to the end of any run.</summary>
    internal bool IsPermanent => (At, Within) == default && this is { Lasts: null, MeanUptime: null, MeanDowntime: null };

    /// <summary>A node fails at a set time.</summary>
    public static Outage Of(string node, Time at = default, Time? lasts = null) => new() { Node = node, At = at, Lasts = lasts };

    /// <summary>A link is cut at a set time.</summary>
    public static Outage OfLink(string from, string to, Time at = default, Time? lasts = null) =>
        new() { Link = [from, to], At = at, Lasts = lasts };

    /// <summary>The link with this name is cut at a set time.</summary>
    public static Outage OfCable(string name, Time at = default, Time? lasts = null) => new() { Link = [name], At = at, Lasts = lasts };
}
