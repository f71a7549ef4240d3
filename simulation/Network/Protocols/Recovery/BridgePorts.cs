namespace TrainNetLab;

/// <summary>What a port does with the flows' frames.</summary>
public enum PortStatus
{
    /// <summary>It passes them.</summary>
    Forwarding,

    /// <summary>It notes their addresses, and discards them.</summary>
    Learning,

    /// <summary>It discards them, so that no loop forms.</summary>
    Blocked,

    /// <summary>Its node knows that its link is down.</summary>
    Down,
}

/// <summary>A port's place in a spanning tree.</summary>
public enum PortRole
{
    /// <summary>It is down, or in no spanning tree.</summary>
    None,

    /// <summary>It leads to the root.</summary>
    Root,

    /// <summary>It leads away from the root.</summary>
    Designated,

    /// <summary>It is another way to the root, held in reserve.</summary>
    Alternate,
}

/// <summary>The status of each port in one run, as the protocols set it, and the log of its changes.</summary>
internal sealed class BridgePorts
{
    /// <summary>The count of changes stays exact beyond this many; only the timeline ends.</summary>
    private const int MostLogged = 20_000;

    private readonly Engine engine;
    private readonly (PortStatus Status, PortRole Role)[] states;
    private readonly bool[] isGuarded;
    private readonly List<(long Time, int Port, PortStatus Status, PortRole Role)> log = [];
    private bool isRunning;
    private long changes, lastChange, timelineEnd = Calendar.Never;

    public BridgePorts(RunContext run, RecoveryPlan plan, LinkView links)
    {
        (engine, isGuarded) = (run.Engine, new bool[run.Plan.Topology.Ports.Length]);
        foreach (int port in plan.ControlRoutes.Keys)
            isGuarded[port] = true;
        states = [.. isGuarded.Select((_, port) => (links.IsUp(port) ? PortStatus.Forwarding : PortStatus.Down, PortRole.None))];
        links.Changed += port =>
        {
            if (!isGuarded[port])
                Set(port, links.IsUp(port) ? PortStatus.Forwarding : PortStatus.Down);
        };
        Plan = plan;
    }

    /// <summary>A port's status has changed.</summary>
    public event Action<int>? Changed;

    /// <summary>A protocol asks a bridge to forget the addresses that it has learnt on a port.</summary>
    public event Action<int>? Flushed;

    private RecoveryPlan Plan { get; }

    public PortStatus this[int port] => states[port].Status;

    /// <summary>Whether a protocol sets a port's status.</summary>
    public bool IsGuarded(int port) => isGuarded[port];

    /// <summary>Leaves a port's status to a scenario part.</summary>
    public void Guard(int port) => isGuarded[port] = true;

    public void Set(int port, PortStatus status, PortRole role = PortRole.None)
    {
        var before = states[port];
        states[port] = (status, role);
        if (!isRunning || before == states[port])
            return;
        (changes, lastChange) = (changes + 1, engine.Clock);
        Log(port);
        if (before.Status != status)
            Changed?.Invoke(port);
    }

    public void Flush(int port)
    {
        if (isRunning)
            Flushed?.Invoke(port);
    }

    /// <summary>The protocols have settled, and the run begins.</summary>
    public void Start()
    {
        isRunning = true;
        for (int port = 0; port < states.Length; port++)
        {
            if (Plan.Logical(port) == port && (isGuarded[port] || states[port].Status == PortStatus.Down))
                log.Add((0, port, states[port].Status, states[port].Role));
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteAll(changes, lastChange, timelineEnd, log.Count);
        foreach (var (time, port, status, role) in log)
            writer.WriteAll(time, port, (long)status, (long)role);
    }

    private void Log(int port)
    {
        if (changes <= MostLogged)
            log.Add((engine.Clock, port, states[port].Status, states[port].Role));
        else
            timelineEnd = Math.Min(timelineEnd, engine.Clock);
    }
}
