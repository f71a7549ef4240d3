namespace TrainNetLab;

/// <summary>A scenario part, some of whose bridges join networks and pass only certain frames from one to another.</summary>
internal interface IGatewayPart
{
    /// <summary>Makes them for one run, settled on the network as it is at time 0. They may guard ports, and declare links down.</summary>
    IGateways NewGateways(RunContext run, LinkView links, BridgePorts ports);
}

/// <summary>Such bridges in one run. They invalidate a node's answers when they would filter them otherwise.</summary>
internal interface IGateways
{
    /// <summary>Removes the exits that a frame may not take.</summary>
    void Filter(in Ingress ingress, Forwarding answer);
}
