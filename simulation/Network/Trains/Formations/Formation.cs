using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>
/// A train of today, after IEC 61375: consists of cars, an Ethernet network in each, a backbone between them, and TRDP on top. Every
/// default is an assumption, unless its description names a source. The first consist leads.
/// </summary>
public sealed partial record Formation : IWritten
{
    /// <summary>How many consists there are.</summary>
    public int Consists { get; init; } = 2;

    /// <summary>How many cars each consist has.</summary>
    public int Cars { get; init; } = 3;

    /// <summary>For unlike consists, the cars of each, from the first on. The rest have <see cref="Cars"/>.</summary>
    public ImmutableArray<int> MakeUp { get; init; } = [];

    /// <summary>The shape of each consist's network.</summary>
    public ConsistNetwork Network { get; init; }

    /// <summary>What guards its loops: MRP or RSTP. By default MRP on a ring, and RSTP on a ladder. Two planes have no loop.</summary>
    public RecoveryProtocol? Protocol { get; init; }

    /// <summary>For MRP, the recovery time that chooses its timers: 500, 200, 30 or 10 ms. By default 200 ms.</summary>
    public Time? Promise { get; init; }

    /// <summary>Sends each telegram over two disjoint paths, by FRER or PRP. By default two planes use PRP, and the others none.</summary>
    public RedundancyMode? Replication { get; init; }

    /// <summary>The rate between a consist's switches, and to its backbone nodes, its recorder and its gateway.</summary>
    public BitRate TrunkRate { get; init; } = 1.Gbps();

    /// <summary>The rate between a switch and any other device.</summary>
    public BitRate LinkRate { get; init; } = 100.Mbps();

    /// <summary>The cable from one car to the next.</summary>
    public Length CarLength { get; init; } = 26.Metres();

    /// <summary>A cable within a car.</summary>
    public Length LinkLength { get; init; } = 15.Metres();

    /// <summary>The latency of each switch and backbone node.</summary>
    public Time SwitchLatency { get; init; } = 5.Microseconds();

    /// <summary>The room at each output port of those, and of an access point; null for no limit.</summary>
    public Size? Buffer { get; init; }

    /// <summary>The control units of each consist.</summary>
    public ControlUnits Control { get; init; } = new();

    /// <summary>The brake controllers.</summary>
    public CarDevices Brakes { get; init; } = new();

    /// <summary>The traction controllers.</summary>
    public CarDevices Traction { get; init; } = new();

    /// <summary>The door controllers.</summary>
    public CarDevices Doors { get; init; } = new();

    /// <summary>The air conditioning units.</summary>
    public CarDevices AirConditioning { get; init; } = new();

    /// <summary>The displays of passenger information.</summary>
    public CarDevices PassengerInformation { get; init; } = new();

    /// <summary>The cameras.</summary>
    public CarCameras Cameras { get; init; } = new();

    /// <summary>The passengers' Wi-Fi.</summary>
    public CarWifi Wifi { get; init; } = new();

    /// <summary>The backbone, and the timers of its inauguration.</summary>
    public Backbone Backbone { get; init; } = new();

    /// <summary>Couplings, uncouplings and inhibitions during the run.</summary>
    public ImmutableArray<FormationChange> Changes { get; init; } = [];

    Origin IWritten.Origin { get; init; }

    internal RecoveryProtocol ProtocolInForce =>
        Protocol ?? (Network == ConsistNetwork.Ring ? RecoveryProtocol.Mrp : RecoveryProtocol.Rstp);

    internal RedundancyMode? ReplicationInForce => Replication ?? (Network == ConsistNetwork.Planes ? RedundancyMode.Prp : null);

    /// <summary>The cars of a consist, which is counted from 0.</summary>
    internal int CarsOf(int consist) => consist < MakeUp.Length ? MakeUp[consist] : Cars;
}

/// <summary>The shape of a consist's network.</summary>
public enum ConsistNetwork
{
    /// <summary>A switch in each car, in a ring. Each device has one port.</summary>
    Ring,

    /// <summary>
    /// Two lines of switches, with a rung in each car. Control devices listen on both, and send on the first that is up.
    /// </summary>
    Ladder,

    /// <summary>Two lines of switches that do not meet. Control devices have a port on each, and send on both.</summary>
    Planes,
}
