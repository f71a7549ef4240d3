namespace TrainNetLab;

/// <summary>The line of nodes that joins the consists, after IEC 61375-2-5, and the timers of its inauguration.</summary>
public sealed record Backbone : IWritten
{
    /// <summary>The backbone nodes of each consist: 1, or 2 that stand in for each other.</summary>
    public int Nodes { get; init; } = 2;

    /// <summary>The aggregated cables from each node to the next: 1, 2 or 4.</summary>
    public int Cables { get; init; } = 2;

    /// <summary>The rate of each cable.</summary>
    public BitRate Rate { get; init; } = 100.Mbps();

    /// <summary>Whether a relay bridges a node that has no power.</summary>
    public bool Bypass { get; init; } = true;

    /// <summary>How long the line is broken at a node that loses or regains its power.</summary>
    public Time RelayTime { get; init; } = 50.Milliseconds();

    /// <summary>The time between HELLO frames on each cable. The default is Westermo's.</summary>
    public Time Hello { get; init; } = 100.Milliseconds();

    /// <summary>The silence after which a node sends fast HELLOs, which ask for an answer. The default is Westermo's.</summary>
    public Time HelloTimeout { get; init; } = 130.Milliseconds();

    /// <summary>The time between fast HELLOs. The default is Westermo's.</summary>
    public Time FastHello { get; init; } = 15.Milliseconds();

    /// <summary>The further silence after which the cable is down. The default is Westermo's.</summary>
    public Time FastTimeout { get; init; } = 45.Milliseconds();

    /// <summary>The time between the TOPOLOGY frames that each node sends to all others.</summary>
    public Time Topology { get; init; } = 100.Milliseconds();

    /// <summary>The silence after which a node counts as gone. A node that starts listens for as long.</summary>
    public Time TopologyTimeout { get; init; } = 400.Milliseconds();

    /// <summary>The time from all nodes' agreement until a node routes again.</summary>
    public Time Configuration { get; init; } = 200.Milliseconds();

    /// <summary>The cycle of the telegram that tells a consist's devices the topology counter. The default is TCNOpen's.</summary>
    public Time StatusCycle { get; init; } = 1.Seconds();

    /// <summary>The size of a HELLO frame.</summary>
    public Size HelloFrame { get; init; } = 128.Bytes();

    /// <summary>The size of a TOPOLOGY frame.</summary>
    public Size TopologyFrame { get; init; } = 256.Bytes();

    /// <summary>The priority of those frames and of that telegram.</summary>
    public int Priority { get; init; } = 7;

    Origin IWritten.Origin { get; init; }
}
