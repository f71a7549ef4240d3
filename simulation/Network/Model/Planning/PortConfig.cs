namespace TrainNetLab;

/// <summary>What a scenario's entries under <c>ports</c> come to at one port.</summary>
internal sealed record PortConfig
{
    public const int Priorities = 8;

    public static PortConfig Plain { get; } = new();

    /// <summary>The bytes of room that some priorities have to themselves.</summary>
    public IReadOnlyDictionary<int, Size>? Buffers { get; init; }

    public RoundRobinShares? Shares { get; init; }

    /// <summary>A bit for each priority that preempts the others.</summary>
    public uint Express { get; init; }

    /// <summary>Makes a user's discipline, which replaces strict priority and round robin.</summary>
    public Func<QueueDiscipline>? Discipline { get; init; }

    public bool IsExpress(int priority) => (Express & (1u << priority)) != 0;
}

/// <summary>The priorities that take turns at a port. Together they rank as the highest of them; the others are strict.</summary>
/// <param name="Quanta">What each may send in a turn.</param>
/// <param name="CountsBytes">True for deficit round robin, whose quanta are bytes; false for weighted, whose quanta are frames.</param>
internal sealed record RoundRobinShares(IReadOnlyDictionary<int, long> Quanta, bool CountsBytes);
