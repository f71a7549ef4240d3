using SimSharp;

namespace TrainNetLab;

/// <summary>
/// One end of a connection, as an application sees it. Its stream is only a count of bytes, unless real ones are written.
/// </summary>
internal sealed class TcpSocket : ITcpHost
{
    private readonly TcpStack stack;
    private readonly Engine engine;
    private readonly SimTimer timer;
    private readonly int route;
    private ByteQueue? unacknowledged;
    private Event? reader;
    private long wanted;
    private bool isAborted;

    public TcpSocket(TcpStack stack, Datapath datapath, int route, int connection)
    {
        (this.stack, engine, this.route, Route, Connection) = (stack, datapath.Engine, route, datapath.Plan.Routes[route], connection);
        End = new TcpEnd(this, Route.Flow.Window?.Bytes ?? TcpEnd.DefaultWindow);
        timer = new SimTimer(engine, End.Wake);
    }

    public delegate void DataHandler(ReadOnlySpan<byte> data);

    /// <summary>Raised after each segment that arrives.</summary>
    public event Action? Changed;

    public TcpEnd End { get; }

    public Route Route { get; }

    public TcpSocket Peer { get; set; } = null!;

    /// <summary>Counts the run's connections.</summary>
    public int Connection { get; }

    public long Received { get; private set; }

    /// <summary>The real bytes that have been written and not yet acknowledged.</summary>
    public int Unacknowledged => unacknowledged?.Count ?? 0;

    /// <summary>Gets the real bytes of the stream, in order.</summary>
    public DataHandler? DataArrived { get; set; }

    /// <summary>Is told the size of each frame that this end sends.</summary>
    public Action<int>? Transmitted { get; set; }

    public long Now => engine.Clock;

    /// <summary>An event that comes once so many more bytes have arrived. Ask before they can have.</summary>
    public Event Read(long bytes)
    {
        wanted += bytes;
        return reader = new Event(engine);
    }

    public void Write(ReadOnlySpan<byte> data)
    {
        (unacknowledged ??= new()).Append(data);
        End.Write(data.Length);
    }

    /// <summary>Falls silent for good, and takes nothing more. The other end is not told.</summary>
    public void Abort()
    {
        isAborted = true;
        timer.Cancel();
    }

    public void Receive(in Segment segment)
    {
        if (isAborted)
            return;
        End.Receive(segment);
        unacknowledged?.Remove((int)(End.AcknowledgedBytes - unacknowledged.Offset));
        Changed?.Invoke();
    }

    void ITcpHost.Send(in Segment segment)
    {
        if (Now >= engine.Duration)
            return;
        byte[]? data = segment.Length == 0 ? null : unacknowledged?.Slice(segment.Sequence - 1, segment.Length).ToArray();
        stack.Send(route, Peer, segment, data);
        Transmitted?.Invoke(Wire.FrameFor(Route.Flow, segment.Length));
    }

    void ITcpHost.WakeAt(long time) => timer.Set(time < engine.Duration ? time : Calendar.Never);

    void ITcpHost.Deliver(long from, long until)
    {
        Received = until;
        // What is delivered has not been acknowledged yet, so the sender still holds it.
        if (Peer.unacknowledged is { } sent)
            DataArrived?.Invoke(sent.Slice(from, (int)(until - from)));
        if (until >= wanted && reader is { IsTriggered: false })
            reader.Succeed();
    }
}
