namespace TrainNetLab;

/// <summary>A claim to the best way to the root. The lower one is the better, field by field.</summary>
/// <param name="Root">The root's priority and address.</param>
/// <param name="Cost">The sum of the path costs to it.</param>
/// <param name="Bridge">The bridge that makes the claim.</param>
/// <param name="Port">The port on which it does.</param>
internal readonly record struct PriorityVector(ulong Root, long Cost, ulong Bridge, int Port)
{
    public bool IsBetterThan(PriorityVector other) =>
        (Root, Cost, Bridge, Port).CompareTo((other.Root, other.Cost, other.Bridge, other.Port)) < 0;
}

/// <summary>An RST BPDU.</summary>
/// <param name="Vector">The sender's claim.</param>
/// <param name="MessageAge">How many bridges it has passed since the root.</param>
/// <param name="Role">The role of the port that sends.</param>
/// <param name="Timers">The tree's timers.</param>
internal sealed record Bpdu(PriorityVector Vector, int MessageAge, PortRole Role, RstpTimers Timers)
{
    public bool TopologyChange { get; init; }

    public bool Proposal { get; init; }

    public bool Agreement { get; init; }

    public bool Learning { get; init; }

    public bool Forwarding { get; init; }
}
