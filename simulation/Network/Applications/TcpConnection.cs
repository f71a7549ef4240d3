using SimSharp;

namespace TrainNetLab;

/// <summary>One end of a TCP connection between processes: a stream of bytes each way, complete and in order.</summary>
public sealed class TcpConnection
{
    private readonly NodeContext node;
    private readonly TcpSocket socket;
    private readonly WaitList waiting;

    // Null once too much has been left unread. As with messages, that is an error only if the process comes to read.
    private ByteQueue? unread = new();

    internal TcpConnection(NodeContext node, TcpSocket socket, string peer)
    {
        (this.node, this.socket, Peer, waiting) = (node, socket, peer, new WaitList(node));
        socket.DataArrived = Keep;
        socket.Changed += waiting.Check;
    }

    /// <summary>The flow that carries it.</summary>
    public string Flow => socket.Route.Flow.Name;

    /// <summary>The node at the other end.</summary>
    public string Peer { get; }

    /// <summary>Whether the handshake is complete at this end. Bytes that are sent earlier wait for it.</summary>
    public bool IsEstablished => socket.End.IsEstablished;

    /// <summary>How many bytes have arrived and not been taken.</summary>
    public int Available => Unread.Count;

    private ByteQueue Unread => unread ?? throw new InputException(
        $"The process at {node.Name} reads from {Flow} after letting over {new Size(Limits.Message)} pile up. Let it call Receive sooner.");

    /// <summary>Adds bytes to the stream. They leave as TCP's windows allow.</summary>
    public void Send(ReadOnlySpan<byte> data)
    {
        if (data.Length > Limits.Message - socket.Unacknowledged)
        {
            throw new InputException($"{node.Name} has over {new Size(Limits.Message)} still to send on {Flow} at {node.Now}. "
                + "Send less at a time, and yield WaitUntilAcknowledged() in between.");
        }
        socket.Write(data);
    }

    /// <summary>Takes the bytes that have arrived, or the first <paramref name="most"/> of them.</summary>
    public byte[] Receive(int most = int.MaxValue)
    {
        if (most < 0)
            throw new InputException($"{node.Name} asks {Flow} for {most} bytes. Ask for zero or more.");
        byte[] data = Unread.Slice(Unread.Offset, Math.Min(most, Available)).ToArray();
        Unread.Remove(data.Length);
        if (data.Length > 0)
            node.NoteProgress();
        return data;
    }

    /// <summary>An event to yield, which comes as soon as so many bytes are <see cref="Available"/>, or else after the time-out.</summary>
    public Event WaitForData(int bytes = 1, Time? timeout = null) => waiting.Until(() => Available >= bytes, timeout);

    /// <summary>
    /// An event to yield, which comes once the handshake and all bytes sent are acknowledged, or else after the time-out.
    /// </summary>
    public Event WaitUntilAcknowledged(Time? timeout = null) => waiting.Until(() => IsEstablished && socket.Unacknowledged == 0, timeout);

    private void Keep(ReadOnlySpan<byte> data)
    {
        if (unread?.Count + data.Length > Limits.Message)
            unread = null;
        unread?.Append(data);
    }
}
