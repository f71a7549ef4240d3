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

    /// <summary>The slope of each priority that has a credit-based shaper; null if none has.</summary>
    public IReadOnlyDictionary<int, BitRate>? IdleSlopes { get; init; }

    public GateList? Gates { get; init; }

    /// <summary>The entries that stated the slopes and the gates, at which messages about them point.</summary>
    public PortSettings? SlopesEntry { get; init; }

    public PortSettings? GatesEntry { get; init; }

    public Time GateOffset { get; init; }

    /// <summary>Whether gates or credit can hold a frame back from a free port.</summary>
    public bool IsShaped => Gates is not null || IdleSlopes is not null;

    public bool IsExpress(int priority) => (Express & (1u << priority)) != 0;
}

/// <summary>The priorities that take turns at a port. Together they rank as the highest of them; the others are strict.</summary>
/// <param name="Quanta">What each may send in a turn.</param>
/// <param name="CountsBytes">True for deficit round robin, whose quanta are bytes; false for weighted, whose quanta are frames.</param>
internal sealed record RoundRobinShares(IReadOnlyDictionary<int, long> Quanta, bool CountsBytes);
