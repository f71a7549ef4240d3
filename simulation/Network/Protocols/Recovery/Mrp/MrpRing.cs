namespace TrainNetLab;

/// <summary>The kinds of MRP frame, numbered as on the wire.</summary>
internal enum MrpKind
{
    Test = 2,
    TopologyChange = 3,
    LinkDown = 4,
    LinkUp = 5,
}

/// <summary>An MRP frame.</summary>
/// <param name="Kind">What it says.</param>
/// <param name="Sender">The node that sent it first.</param>
/// <param name="Port">Which of that node's two ring ports it left by.</param>
/// <param name="Sequence">Counts that node's frames.</param>
/// <param name="Sent">When it was first sent.</param>
/// <param name="Interval">For a topology change, the time until bridges flush; for a link change, until its repeats end.</param>
/// <param name="IsClosed">For a test, whether the manager takes the ring for closed.</param>
internal sealed record MrpPdu(MrpKind Kind, int Sender, int Port, int Sequence, long Sent, long Interval, bool IsClosed);

/// <summary>One ring of the Media Redundancy Protocol in one run.</summary>
internal sealed class MrpRing : ILoopGuard
{
    private readonly LinkView links;
    private readonly List<MrpNode> nodes;

    public MrpRing(RunContext run, MrpRingPlan plan, LinkView links, BridgePorts states)
    {
        this.links = links;
        bool isWhole = plan.Onward.All(port => run.Plan.Recovery!.Members(port).Any(member => !run.Faults.OfPort(member).IsDownAt(0)));
        nodes = [.. plan.Onward.Select(MrpNode (_, place) => place == 0
            ? new MrpRingManager(new MrpPlace(run, plan.PortsAt(place), plan.Timers, links, states), isWhole)
            : new MrpRingClient(new MrpPlace(run, plan.PortsAt(place), plan.Timers, links, states)))];
    }

    public void Start(ControlChannels channels)
    {
        var byPort = nodes.SelectMany(node => node.Ports, (node, port) => (port, node)).ToDictionary();
        nodes.ForEach(node => node.Start(channels));
        links.Changed += port => byPort.GetValueOrDefault(port)?.SenseLinks();
    }
}

/// <summary>What a node of a ring is given.</summary>
internal sealed record MrpPlace(RunContext Run, int[] Ports, MrpTimers Timers, LinkView Links, BridgePorts States);

/// <summary>What the manager and the clients share. Its two ring ports are numbered 0, towards the next node, and 1.</summary>
internal abstract class MrpNode
{
    private readonly MrpPlace place;
    private readonly bool[] isUp;
    private readonly int node;
    private ControlChannels channels = null!;
    private int sequence;

    protected MrpNode(MrpPlace place)
    {
        (this.place, node, isUp) = (place, place.Run.Plan.Topology.Ports[place.Ports[0]].From, [.. place.Ports.Select(place.Links.IsUp)]);
        Block(null);
    }

    public IReadOnlyList<int> Ports => place.Ports;

    protected RunContext Run => place.Run;

    protected MrpTimers Timers => place.Timers;

    protected long Now => Run.Engine.Clock;

    protected bool BothAreUp => isUp[0] && isUp[1];

    /// <summary>The port that is up and blocked, if one is.</summary>
    protected int? Blocked { get; private set; }

    protected string Name => Run.Plan.Topology.Nodes[node].Name;

    public virtual void Start(ControlChannels channels)
    {
        this.channels = channels;
        foreach (int port in (int[])[0, 1])
        {
            channels.Listen<MrpPdu>(place.Ports[port], frame =>
            {
                if (Now < Run.Engine.Duration)
                    Receive(port, frame);
            });
        }
    }

    public void SenseLinks()
    {
        foreach (int port in (int[])[0, 1])
        {
            if (isUp[port] == place.Links.IsUp(place.Ports[port]) || Now >= Run.Engine.Duration)
                continue;
            isUp[port] = !isUp[port];
            // A link that comes back may close the ring, so it stays blocked until that is known.
            Block(BothAreUp ? port : null);
            LinkChanged(isUp[port]);
        }
    }

    protected abstract void Receive(int port, MrpPdu frame);

    protected abstract void LinkChanged(bool isUp);

    /// <summary>Blocks one port or none, and lets any other that is up forward.</summary>
    protected void Block(int? port)
    {
        Blocked = port;
        // The port that closes comes first, so that both are never open for an instant.
        foreach (int each in (ReadOnlySpan<int>)[port ?? 0, 1 - (port ?? 0)])
            place.States.Set(place.Ports[each], !isUp[each] ? PortStatus.Down : each == port ? PortStatus.Blocked : PortStatus.Forwarding);
    }

    protected void Flush() => Array.ForEach(place.Ports, place.States.Flush);

    /// <summary>Sends a frame of this node's own on each port that is up.</summary>
    protected void Send(MrpKind kind, long interval = 0)
    {
        for (int port = 0; port < 2; port++)
            Relay(port, new MrpPdu(kind, node, port, sequence++, Now, interval, IsClosed: Blocked is not null));
    }

    protected void Relay(int port, MrpPdu frame)
    {
        if (isUp[port])
            channels.Send(place.Ports[port], frame);
    }

    protected SimTimer NewTimer(Action expired) => new(Run.Engine, () =>
    {
        if (Now < Run.Engine.Duration)
            expired();
    });
}
