namespace TrainNetLab;

/// <summary>
/// One port of an RSTP bridge: its variables, named as in clause 17 of IEEE 802.1D-2004, and its Port Information machine. Every link
/// is point-to-point and every neighbour speaks RSTP, so there is no backup role and no protocol migration.
/// </summary>
internal sealed partial class RstpPort(RstpBridge bridge, int index, int id, long pathCost, bool isEdge)
{
    private bool proposing, proposed, agree, agreed, sync, synced, reRoot, disputed, learn, forward, newInfo, rcvdTc, tcProp;
    private int helloWhen, fdWhile, rrWhile, rcvdInfoWhile, tcWhile, txCount;

    public enum Info
    {
        Disabled,
        Aged,
        Mine,
        Received,
    }

    /// <summary>The port's index in the topology.</summary>
    public int Index => index;

    public int Id => id;

    public long PathCost => pathCost;

    public bool IsEnabled { get; set; }

    public Info InfoIs { get; private set; }

    /// <summary>The best claim on the port's link, and its age.</summary>
    public (PriorityVector Vector, int Age) Held { get; private set; }

    /// <summary>The claim that this bridge can make on the port.</summary>
    public (PriorityVector Vector, int Age) Designated { get; set; }

    public PortRole SelectedRole { get; set; }

    public PortRole Role { get; private set; }

    public bool UpdtInfo { get; set; }

    public PortStatus Status =>
        !IsEnabled ? PortStatus.Down : forward ? PortStatus.Forwarding : learn ? PortStatus.Learning : PortStatus.Blocked;

    /// <summary>Whether nothing is left to happen but its periodic BPDUs.</summary>
    public bool IsSettled => tcWhile == 0 && (forward || Role is PortRole.None or PortRole.Alternate);

    private RstpTimers Timers => bridge.Timers;

    /// <summary>A second has passed.</summary>
    public void Tick()
    {
        (helloWhen, fdWhile, rrWhile) = (Less(helloWhen), Less(fdWhile), Less(rrWhile));
        (rcvdInfoWhile, tcWhile, txCount) = (Less(rcvdInfoWhile), Less(tcWhile), Less(txCount));

        static int Less(int count) => Math.Max(0, count - 1);
    }

    /// <summary>Begins the run with no BPDUs counted, and the next periodic one so many seconds away.</summary>
    public void Begin(int secondsToHello) => (helloWhen, txCount) = (secondsToHello, 0);

    /// <summary>Takes one step of the Port Information machine, if it has one to take.</summary>
    public bool StepInformation()
    {
        if (!IsEnabled && InfoIs != Info.Disabled)
        {
            (proposing, proposed, agree, agreed, rcvdInfoWhile) = (false, false, false, false, 0);
            Become(Info.Disabled);
        }
        else if ((IsEnabled && InfoIs == Info.Disabled) || (InfoIs == Info.Received && rcvdInfoWhile == 0 && !UpdtInfo))
        {
            Become(Info.Aged);
        }
        else if (UpdtInfo && !bridge.MustReselect)
        {
            (proposing, proposed) = (false, false);
            agreed &= InfoIs == Info.Mine && !Held.Vector.IsBetterThan(Designated.Vector);
            synced &= agreed;
            (Held, UpdtInfo, InfoIs, newInfo) = (Designated, false, Info.Mine, true);
        }
        else
        {
            return false;
        }
        return true;
    }

    public void Receive(Bpdu bpdu)
    {
        if (!IsEnabled)
            return;
        var (vector, held) = (bpdu.Vector, Held.Vector);
        if (bpdu.Role != PortRole.Designated)
        {
            if (vector.IsBetterThan(held))
                return;
            (agreed, rcvdTc) = (bpdu.Agreement, rcvdTc || bpdu.TopologyChange);
            proposing &= !agreed;
            return;
        }
        // The neighbour that holds the link may also make its own claim worse.
        if (held.IsBetterThan(vector) && (vector.Bridge, vector.Port) != (held.Bridge, held.Port))
        {
            (disputed, agreed) = (disputed || bpdu.Learning, agreed && !bpdu.Learning);
            return;
        }
        if (Held != (vector, bpdu.MessageAge))
        {
            (agreed, proposing) = (false, false);
            agree &= InfoIs == Info.Received && !held.IsBetterThan(vector);
            synced &= agreed;
            Held = (vector, bpdu.MessageAge);
            Become(Info.Received);
        }
        (proposed, rcvdTc) = (proposed || bpdu.Proposal, rcvdTc || bpdu.TopologyChange);
        rcvdInfoWhile = bpdu.MessageAge + 1 <= Timers.MaxAge ? 3 * Timers.HelloTime : 0;
    }

    /// <summary>The Port Transmit machine: the BPDU that is due, if one is and the hold count allows it.</summary>
    public Bpdu? TakeBpdu(bool isRateLimited)
    {
        if (!IsEnabled)
            return null;
        if (helloWhen == 0)
            (newInfo, helloWhen) = (newInfo || Role == PortRole.Designated || (Role == PortRole.Root && tcWhile != 0), Timers.HelloTime);
        if (!newInfo || (isRateLimited && txCount >= Timers.TransmitHoldCount))
            return null;
        (newInfo, txCount, helloWhen) = (false, txCount + 1, Timers.HelloTime);
        return new Bpdu(Designated.Vector, Designated.Age, Role, Timers)
        {
            TopologyChange = tcWhile != 0,
            Proposal = proposing,
            Agreement = agree,
            Learning = learn,
            Forwarding = forward,
        };
    }

    private void Become(Info info) => (InfoIs, bridge.MustReselect) = (info, true);
}
