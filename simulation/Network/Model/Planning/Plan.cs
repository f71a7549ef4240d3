using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>A valid scenario with its train built and its flows routed. Every run of the scenario shares it, and none changes it.</summary>
/// <param name="Scenario">What was planned.</param>
/// <param name="Topology">The nodes and ports.</param>
/// <param name="Routes">A route for each flow, in their order; then the way back of each TCP flow.</param>
/// <param name="Series">The rows of the results.</param>
/// <param name="Train">Which routes make up the train's loops and watchdogs.</param>
/// <param name="Warnings">What can run but is probably not meant, such as an overloaded link.</param>
internal sealed record Plan(
    Scenario Scenario, Topology Topology, ImmutableArray<Route> Routes, ImmutableArray<Series> Series, TrainLayout? Train,
    IReadOnlyList<string> Warnings)
{
    public int SeriesNamed(string name) => Series.Index().First(row => row.Item.Name == name).Index;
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
internal sealed record RouteHop(int Port, int? Parent, int? Destination);

/// <summary>The way of a flow's frames.</summary>
/// <param name="Flow">The flow.</param>
/// <param name="Source">The index of the node at which the route starts.</param>
/// <param name="Hops">The links crossed.</param>
/// <param name="Series">The row of the results in which it counts.</param>
internal sealed record Route(Flow Flow, int Source, ImmutableArray<RouteHop> Hops, int Series)
{
    /// <summary>For TCP, the index of the route that leads the other way.</summary>
    public int? Reverse { get; init; }

    /// <summary>The bytes of a message that count as throughput.</summary>
    public long Data => Flow.Transport == Transport.Tcp ? Wire.TcpData : (Flow.Frame ?? Flow.Payload)?.Bytes ?? 0;

    /// <summary>How many frames a message takes. All but the last are of <see cref="FrameBytes"/>.</summary>
    public int Frames => FramesFor(Data);

    public int FrameBytes => Flow.Frame is null ? Wire.FrameFor(Flow, (int)Math.Min(Data, Wire.UdpData)) : (int)Data;

    public int LastFrameBytes => Frames == 1 ? FrameBytes : Wire.FrameFor(Flow, (int)(Data - ((Frames - 1L) * Wire.UdpData)));

    public int Priority => Flow.Priority ?? 0;

    public int FramesFor(long data) => Flow.Frame is null ? (int)Math.Max(1, (data + Wire.UdpData - 1) / Wire.UdpData) : 1;
}

/// <summary>One row of the results.</summary>
internal sealed record Series(string Name, Time? Deadline, SeriesKind Kind = SeriesKind.Messages);

internal enum SeriesKind
{
    /// <summary>Messages, or TCP segments, from birth to arrival.</summary>
    Messages,

    /// <summary>A control loop's cycles, from the sampling instant to the command's arrival.</summary>
    Loop,

    /// <summary>TCP transfers and passengers' visits, from the first SYN to the last byte.</summary>
    Transfers,
}
