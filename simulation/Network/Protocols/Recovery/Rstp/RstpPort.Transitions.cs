namespace TrainNetLab;

// The Port Role Transitions and Topology Change machines. Each method takes one step, and says whether it had one to take.
internal sealed partial class RstpPort
{
    private TopologyState topologyState;
    private bool beganToForward;

    private enum TopologyState
    {
        Inactive,
        Learning,
        Active,
    }

    /// <summary>Between RSTP bridges, a port without an agreement waits a hello time in each state.</summary>
    private int ForwardDelay => Timers.HelloTime;

    private bool AllSynced => bridge.Ports.All(port =>
        port.Role == port.SelectedRole && !port.UpdtInfo && (port.synced || port.Role == PortRole.Root || port == this));

    private bool ReRooted => bridge.Ports.All(port => port == this || port.rrWhile == 0);

    public bool StepRole()
    {
        if (UpdtInfo)
            return false;
        if (Role == SelectedRole)
            return Role switch { PortRole.Root => StepRoot(), PortRole.Designated => StepDesignated(), _ => StepBlocked() };
        Role = SelectedRole;
        if (Role is PortRole.None or PortRole.Alternate)
            (learn, forward) = (false, false);
        return true;
    }

    public bool StepTopologyChange()
    {
        bool isInTree = Role is PortRole.Root or PortRole.Designated;
        if (topologyState == TopologyState.Inactive ? learn
            : topologyState == TopologyState.Learning ? rcvdTc || tcProp
            : !isInTree)
        {
            (topologyState, rcvdTc, tcProp) = (TopologyState.Learning, false, false);
        }
        else if (topologyState != TopologyState.Inactive && isInTree && forward && beganToForward && !isEdge)
        {
            // The standard's machine misses a port that stays in the tree, blocks, and forwards again. Addresses would stay wrong.
            beganToForward = false;
            StartTcWhile();
            TellOthers(port => port.tcProp = true);
            (topologyState, newInfo) = (TopologyState.Active, true);
        }
        else if (topologyState == TopologyState.Learning && !isInTree && !learn)
        {
            bridge.Flush(this);
            (topologyState, tcWhile) = (TopologyState.Inactive, 0);
        }
        else if (topologyState == TopologyState.Active && rcvdTc)
        {
            TellOthers(port => port.tcProp = true);
            rcvdTc = false;
        }
        else if (topologyState == TopologyState.Active && tcProp)
        {
            StartTcWhile();
            bridge.Flush(this);
            tcProp = false;
        }
        else
        {
            return false;
        }
        return true;
    }

    private bool StepRoot()
    {
        if (AnswerProposal())
            return true;
        bool mayAdvance = fdWhile == 0 || ReRooted;
        if (!forward && !reRoot)
        {
            reRoot = true;
            TellOthers(port => port.reRoot = true);
        }
        else if (rrWhile != Timers.ForwardDelay)
        {
            rrWhile = Timers.ForwardDelay;
        }
        else if (reRoot && forward)
        {
            reRoot = false;
        }
        else if (mayAdvance && !forward)
        {
            Advance();
        }
        else
        {
            return false;
        }
        return true;
    }

    private bool StepDesignated()
    {
        if (!forward && !agreed && !proposing && !isEdge)
            (proposing, newInfo) = (true, true);
        else if (synced ? sync : !learn || agreed || isEdge)
            (rrWhile, synced, sync) = (0, true, false);
        else if (rrWhile == 0 && reRoot)
            reRoot = false;
        else if (((sync && !synced) || (reRoot && rrWhile != 0) || disputed) && !isEdge && learn)
            (learn, forward, disputed, fdWhile) = (false, false, false, ForwardDelay);
        else if ((fdWhile == 0 || agreed || isEdge) && (rrWhile == 0 || !reRoot) && !sync && !forward)
            agreed |= Advance();
        else
            return false;
        return true;
    }

    /// <summary>An alternate port, or one that is down.</summary>
    private bool StepBlocked()
    {
        int wait = Role == PortRole.None ? Timers.MaxAge : ForwardDelay;
        if (fdWhile == wait && !sync && !reRoot && synced && rrWhile == 0)
            return Role == PortRole.Alternate && AnswerProposal();
        (fdWhile, synced, rrWhile, sync, reRoot) = (wait, true, 0, false, false);
        return true;
    }

    /// <summary>A bridge agrees to a proposal once each of its other ports is blocked or has an agreement of its own.</summary>
    private bool AnswerProposal()
    {
        if (proposed && !agree)
        {
            (sync, proposed) = (true, false);
            TellOthers(port => port.sync = true);
        }
        else if (agree ? proposed : AllSynced)
        {
            (proposed, sync, agree, newInfo) = (false, false, true, true);
        }
        else
        {
            return false;
        }
        return true;
    }

    /// <summary>From blocked to learning, or from learning to forwarding. True if it now forwards.</summary>
    private bool Advance()
    {
        (forward, fdWhile) = (learn, learn ? 0 : ForwardDelay);
        (learn, beganToForward) = (true, forward);
        return forward;
    }

    private void StartTcWhile()
    {
        if (tcWhile == 0)
            (tcWhile, newInfo) = (Timers.HelloTime + 1, true);
    }

    private void TellOthers(Action<RstpPort> tell)
    {
        foreach (var port in bridge.Ports.Where(port => port != this))
            tell(port);
    }
}
