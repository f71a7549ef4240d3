using System.Collections.Immutable;

namespace TrainNetLab.Wayside;

/// <summary>Gives an <see cref="Rssp1Connection"/>'s two flows their paths.</summary>
internal static class Rssp1Paths
{
    /// <summary>Whether two paths that share no link lead from one node to the other.</summary>
    public static bool AreTwo(Topology topology, string from, string to) =>
        topology.Find(from) is { } source && topology.Find(to) is { } target
        && new DisjointPaths(topology, topology.IsBridge).Between(source, target) is [var one, var other]
        && !one.Intersect(other).Any();

    public static FlowPaths Reversed(FlowPaths paths) => paths == FlowPaths.Disjoint
        ? paths
        : [.. paths.Select(path => path.IsDefault ? path : path.Reverse().ToImmutableArray())];

    public static Flow Over(this Flow flow, FlowPaths paths, RedundancyMode mode) =>
        paths == FlowPaths.Disjoint || paths.Count > 1 ? flow with { Paths = paths, Redundancy = mode }
        : paths is [var only] ? flow with { Path = only }
        : flow;
}
