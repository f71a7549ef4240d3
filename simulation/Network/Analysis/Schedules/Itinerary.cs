namespace TrainNetLab;

/// <summary>The time for which a message has a port or a forwarding engine to itself, counted from its birth, in picoseconds.</summary>
/// <param name="Resource">The port's index, or the complement of the index of the engine's node.</param>
/// <param name="From">When it can first be there, by any clock.</param>
/// <param name="Opens">When its gate opens: at <paramref name="From"/>, unless the gate must hold it back to take jitter out.</param>
/// <param name="Until">When it has surely gone, gap included.</param>
internal readonly record struct TimeClaim(int Resource, long From, long Opens, long Until)
{
    public long Length => Until - From;
}

/// <summary>
/// A flow's way through the network when nothing is in its way. All that is left to choose is its offset. Without a route, it is time
/// that a port keeps free for other traffic.
/// </summary>
/// <param name="Route">The flow's route.</param>
/// <param name="Period">Its period.</param>
/// <param name="Claims">What it needs.</param>
/// <param name="Delay">The longest time to its farthest destination.</param>
internal sealed record Itinerary(Route? Route, long Period, TimeClaim[] Claims, long Delay)
{
    public const string Others = "the room for other traffic";

    public string Name => Route?.Flow.Name ?? Others;
}
