namespace TrainNetLab.Wayside;

/// <summary>A way to keep modules in contact when a cable fails.</summary>
public enum RedundancyProtocol
{
    /// <summary>Both copies over two networks, with only the last sequence number remembered.</summary>
    UniPrp,

    /// <summary>Parallel Redundancy Protocol: both copies over two networks.</summary>
    Prp,

    /// <summary>High-availability Seamless Redundancy: a copy each way round a ring.</summary>
    Hsr,

    /// <summary>Media Redundancy Protocol: a ring whose manager finds a break by link-down and test frames.</summary>
    Mrp,

    /// <summary>Rapid Spanning Tree Protocol on a ring, whose root is the first module.</summary>
    Rstp,

    /// <summary>Cross-network Redundancy Protocol on two networks. Timing only: it switches over after 2 s.</summary>
    Crp,

    /// <summary>Beacon Redundancy Protocol on two networks. Timing only: it switches over after 20 ms.</summary>
    Brp,

    /// <summary>Distributed Redundancy Protocol on a ring. Timing only: it switches over after 200 ms.</summary>
    Drp,

    /// <summary>Redundant Ring Protocol. Timing only: it switches over after 200 ms.</summary>
    Rrp,
}

internal static class RedundancyProtocols
{
    extension(RedundancyProtocol protocol)
    {
        public string Label => protocol == RedundancyProtocol.UniPrp ? "UniPRP" : protocol.ToString().ToUpperInvariant();

        public bool IsRing => protocol is RedundancyProtocol.Hsr or RedundancyProtocol.Mrp
            or RedundancyProtocol.Rstp or RedundancyProtocol.Drp or RedundancyProtocol.Rrp;

        /// <summary>How its flows are replicated; null if the network heals itself.</summary>
        public RedundancyMode? Replication => protocol switch
        {
            RedundancyProtocol.UniPrp => RedundancyMode.UniPrp,
            RedundancyProtocol.Prp => RedundancyMode.Prp,
            RedundancyProtocol.Hsr => RedundancyMode.Hsr,
            _ => null,
        };

        /// <summary>How the network heals itself; null if flows are replicated.</summary>
        public RecoveryProtocol? InNetwork => protocol switch
        {
            RedundancyProtocol.Mrp => RecoveryProtocol.Mrp,
            RedundancyProtocol.Rstp => RecoveryProtocol.Rstp,
            RedundancyProtocol.Crp => RecoveryProtocol.Crp,
            RedundancyProtocol.Brp => RecoveryProtocol.Brp,
            RedundancyProtocol.Drp => RecoveryProtocol.Drp,
            RedundancyProtocol.Rrp => RecoveryProtocol.Rrp,
            _ => null,
        };
    }
}
