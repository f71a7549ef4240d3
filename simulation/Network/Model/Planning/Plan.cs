using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>
/// A valid scenario with its parts laid out and its flows routed. Every run of the scenario shares it, and none changes it.
/// </summary>
/// <param name="Scenario">What was planned, once expanded.</param>
/// <param name="Topology">The nodes and ports.</param>
/// <param name="Routes">A route for each flow, in their order; then the way back of each TCP flow; then the protocols' own.</param>
/// <param name="Series">The rows of the results.</param>
internal sealed record Plan(Scenario Scenario, Topology Topology, ImmutableArray<Route> Routes, ImmutableArray<Series> Series)
{
    /// <summary>The scenario as its user has it.</summary>
    public required Scenario Written { get; init; }

    public required IReadOnlyList<IPlannedPart> Parts { get; init; }

    public required IReadOnlyList<ControlLoop> Loops { get; init; }

    /// <summary>The scenario's faults that take a node or a link down, then one for each node that failed before the run.</summary>
    public required IReadOnlyList<Outage> Faults { get; init; }

    /// <summary>The ports on which something is set.</summary>
    public required IReadOnlyDictionary<int, PortConfig> PortConfigs { get; init; }

    /// <summary>The nodes whose clocks may leave true time.</summary>
    public required IReadOnlyDictionary<int, ClockConfig> Clocks { get; init; }

    /// <summary>The recovery protocols; null if each flow keeps its path.</summary>
    public required RecoveryPlan? Recovery { get; init; }

    /// <summary>What can run but is probably not meant, such as an overloaded link.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The routes that only a takeover during the run would use.</summary>
    public IReadOnlySet<int> IdleRoutes { get; init; } = new HashSet<int>();

    public int SeriesNamed(string name) => Series.Index().First(row => row.Item.Name == name).Index;

    public PortConfig ConfigOf(int port) =>
        PortConfigs.Count == 0 ? PortConfig.Plain : PortConfigs.GetValueOrDefault(port, PortConfig.Plain);

    /// <summary>The control loops, with only the branches that are expected to send commands.</summary>
    public IEnumerable<ControlLoop> LoopsInUse => Loops.Select(loop => loop with
    {
        Branches =
        [
            .. loop.Branches.Where(branch => branch.Command is { } command && IsInUse(command))
                .Select(branch => branch with { Samples = [.. branch.Samples.Where(IsInUse)] }),
        ],
    });

    /// <summary>Whether a route is expected to carry traffic. Without faults, a standby flow sends only after a false alarm.</summary>
    public bool IsInUse(int route) => IdleRoutes.Contains(route)
        ? Scenario.Faults.Any(fault => !fault.IsPermanent)
        : !Routes[route].Flow.IsStandby || !Scenario.Faults.IsEmpty;
}

/// <summary>One direction of a link, or of the air between a station and its access point.</summary>
/// <param name="From">The index of the node that sends.</param>
/// <param name="To">The index of the node that receives.</param>
/// <param name="Link">The link; null for Wi-Fi.</param>
internal sealed record Port(int From, int To, Link? Link);

/// <summary>One link of a route. A route is a tree, in which a parent stands before its children.</summary>
/// <param name="Port">The index of the port that sends.</param>
/// <param name="Parent">The hop before this one; null at the source.</param>
/// <param name="Destination">Which of the flow's destinations lies at its end; null at a bridge on the way.</param>
internal readonly record struct RouteHop(int Port, int? Parent, int? Destination);

/// <summary>The way of a flow's frames through the intact network.</summary>
/// <param name="Flow">The flow.</param>
/// <param name="Source">The index of the node at which the route starts.</param>
/// <param name="Hops">The links crossed.</param>
/// <param name="Series">The row of the results in which it counts.</param>
internal sealed record Route(Flow Flow, int Source, ImmutableArray<RouteHop> Hops, int Series)
{
    /// <summary>The nodes that it leads to, in the order of the flow's.</summary>
    public required ImmutableArray<int> Destinations { get; init; }

    /// <summary>If the flow is replicated, the ports of each of its paths.</summary>
    public IReadOnlyList<List<int>>? Paths { get; init; }

    /// <summary>Whether it keeps to the ways that its flow states, whatever recovery protocols do.</summary>
    public bool IsPinned => Paths is not null || !Flow.Path.IsEmpty;

    /// <summary>For TCP, the index of the route that leads the other way.</summary>
    public int? Reverse { get; init; }

    /// <summary>The bytes of a message that count as throughput; if sizes vary, of the largest.</summary>
    public long Data => Flow.Transport == Transport.Tcp ? Wire.TcpData : (Flow.Frame ?? Flow.Payload)?.Bytes ?? 0;

    /// <summary>How many frames a message takes. All but the last are of <see cref="FrameBytes"/>.</summary>
    public int Frames => FramesFor(Data);

    public int FrameBytes => Flow.Frame is null ? Wire.FrameFor(Flow, (int)Math.Min(Data, Wire.UdpData)) : (int)Data;

    public int LastFrameBytes => LastFrameOf(Data);

    /// <summary>The frames in each period, on average, if sizes vary or the source rests.</summary>
    public double MeanFrames => Flow.Traffic is { } traffic ? FramesFor(traffic.MeanData) * traffic.Duty : Frames;

    public int Priority => Flow.Priority ?? 0;

    public int FramesFor(long data) => Flow.Frame is null ? (int)Math.Max(1, (data + Wire.UdpData - 1) / Wire.UdpData) : 1;

    public int LastFrameOf(long data) =>
        Flow.Frame is null ? Wire.FrameFor(Flow, (int)(data - ((FramesFor(data) - 1L) * Wire.UdpData))) : (int)data;

    /// <summary>Which of the route's destinations a node is, if any.</summary>
    public int? DestinationAt(int node) => Destinations.IndexOf(node) is >= 0 and var place ? place : null;

    /// <summary>The share of a server's time that the route takes, given the time for a frame of each size.</summary>
    public double Share(Time period, Func<int, long> time)
    {
        long data = Flow.Traffic?.MeanData ?? Data;
        return (((FramesFor(data) - 1.0) * time(FrameBytes)) + time(LastFrameOf(data))) / period.Picoseconds * (Flow.Traffic?.Duty ?? 1);
    }
}
