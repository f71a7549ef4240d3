namespace TrainNetLab;

/// <summary>
/// What a scenario's <c>recovery</c> comes to on its topology. Of aggregated links, only the first has a part in the protocols.
/// </summary>
internal sealed class RecoveryPlan
{
    public const string Bpdus = "BPDUs", MrpFrames = "MRP frames", Announcements = "announcements";

    /// <summary>For each port of an aggregation, all its ports in that direction, and the time to notice a silent fault.</summary>
    public Dictionary<int, (IReadOnlyList<int> Ports, Time Timeout)> Aggregations { get; } = [];

    /// <summary>For each link that ideal rerouting watches, by its first port, the time after which it acts.</summary>
    public Dictionary<int, Time> RerouteTimes { get; } = [];

    public List<MrpRingPlan> Rings { get; } = [];

    public List<SpanningTreePlan> Trees { get; } = [];

    /// <summary>Whether bridges find their way by learning addresses. If not, they are told their routes.</summary>
    public bool Learns { get; set; }

    public Time Ageing { get; set; } = 300.Seconds();

    public Time? Announce { get; set; } = Recovery.DefaultAnnounce;

    /// <summary>The route that carries a protocol's own frames over each port.</summary>
    public Dictionary<int, int> ControlRoutes { get; } = [];

    /// <summary>The route on which each node that unicast frames are sent to makes itself heard.</summary>
    public Dictionary<int, int> AnnouncementRoutes { get; } = [];

    /// <summary>What a reader of the results must know about the models.</summary>
    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The port that stands for an aggregation, or else the port itself.</summary>
    public int Logical(int port) => Aggregations.Count > 0 && Aggregations.TryGetValue(port, out var all) ? all.Ports[0] : port;

    /// <summary>The ports that a port stands for.</summary>
    public IReadOnlyList<int> Members(int port) => Aggregations.TryGetValue(port, out var all) ? all.Ports : [port];
}

/// <summary>One ring. Its first node is the manager.</summary>
/// <param name="Onward">Each node's port towards the next.</param>
/// <param name="Timers">Its timers.</param>
internal sealed record MrpRingPlan(IReadOnlyList<int> Onward, MrpTimers Timers)
{
    /// <summary>A node's two ring ports: towards the next node, and towards the one before.</summary>
    public int[] PortsAt(int place) => [Onward[place], Onward[(place + Onward.Count - 1) % Onward.Count] ^ 1];
}

/// <summary>MRP's timers for one promised recovery time.</summary>
/// <param name="Promise">The recovery time.</param>
/// <param name="TestInterval">The time between test frames.</param>
/// <param name="MissedTests">How many tests in a row must fail before the ring counts as open.</param>
/// <param name="ChangeInterval">The time between the repeats of a topology change.</param>
/// <param name="LinkInterval">The time between the repeats of a client's link-down or link-up frame.</param>
internal sealed record MrpTimers(Time Promise, Time TestInterval, int MissedTests, Time ChangeInterval, Time LinkInterval)
{
    public const int ChangeRepeats = 3, LinkRepeats = 4;

    public static IReadOnlyList<MrpTimers> All { get; } =
    [
        new(500.Milliseconds(), 50.Milliseconds(), 5, 20.Milliseconds(), 20.Milliseconds()),
        new(200.Milliseconds(), 20.Milliseconds(), 3, 10.Milliseconds(), 20.Milliseconds()),
        new(30.Milliseconds(), 3.5.Milliseconds(), 3, 0.5.Milliseconds(), 1.Milliseconds()),
        new(10.Milliseconds(), 1.Milliseconds(), 3, 0.5.Milliseconds(), 1.Milliseconds()),
    ];
}

/// <summary>The bridges of one spanning tree, in the order that breaks ties, each with its ports.</summary>
internal sealed record SpanningTreePlan(IReadOnlyList<(int Node, IReadOnlyList<int> Ports)> Bridges, RstpTimers Timers, bool HasEdgePorts);

/// <summary>RSTP's timers, in seconds.</summary>
internal sealed record RstpTimers(int HelloTime, int MaxAge, int ForwardDelay, int TransmitHoldCount);
