using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>Which parts can fail, how often, and which of their states a study covers. Parts fail and are repaired independently.</summary>
public sealed record Failures : IWritten
{
    /// <summary>How many parts are down at once, at most. It is 2 unless this or <see cref="DownTo"/> is given.</summary>
    public int? UpTo { get; init; }

    /// <summary>The probability below which a state is not run.</summary>
    public double? DownTo { get; init; }

    /// <summary>The failure rate of each part that states none.</summary>
    public FailureRate? Rate { get; init; }

    /// <summary>The mean time to repair each part that states none.</summary>
    public RepairTime? Repair { get; init; }

    /// <summary>The parts. Empty for every switch, every link between switches, and every service's servers.</summary>
    public ImmutableArray<FailurePart> Parts { get; init; } = [];

    Origin IWritten.Origin { get; init; }
}

/// <summary>Something that can fail: a node, a link, or a common cause that takes several down together.</summary>
public sealed record FailurePart : IWritten
{
    /// <summary>The name in results. A group needs one; a node or a link has its own.</summary>
    public string? Name { get; init; }

    /// <summary>The server, switch or other node. Give this, <see cref="Link"/> or <see cref="Group"/>.</summary>
    public string? Node { get; init; }

    /// <summary>The name of the link, or the two nodes that it joins.</summary>
    public ImmutableArray<string> Link { get; init; } = [];

    /// <summary>For a common cause, the names of the nodes and links that it takes down. They may also be parts of their own.</summary>
    public ImmutableArray<string> Group { get; init; } = [];

    /// <summary>How often it fails.</summary>
    public FailureRate? Rate { get; init; }

    /// <summary>The mean time to repair it.</summary>
    public RepairTime? Repair { get; init; }

    Origin IWritten.Origin { get; init; }
}

public sealed partial record Scenario
{
    /// <summary>What can fail, for a study of failure states. A single run passes over it.</summary>
    [JsonPropertyOrder(2)]
    public Failures? Failures { get; init; }
}

public partial record Node
{
    /// <summary>Whether it fails only in a study that lists it, because it stands for a passive piece of another node.</summary>
    internal bool NeverFails { get; init; }
}

public sealed partial record Link
{
    /// <summary>Whether it fails only in a study that lists it, because it lies within one device.</summary>
    internal bool NeverFails { get; init; }
}
