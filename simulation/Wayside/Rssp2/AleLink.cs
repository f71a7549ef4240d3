namespace TrainNetLab.Wayside;

/// <summary>One end of one of ALE's TCP connections. It cuts the stream of bytes into packets.</summary>
internal sealed class AleLink
{
    private readonly ConnectionRun run;
    private readonly TcpSocket socket;
    private readonly ByteQueue unread = new();

    // What the observer and the trace know of each packet that is on its way to this end, in the order of the stream.
    private readonly Queue<Packet> notes = new();
    private AleLink peer = null!;
    private bool wasEstablished, isClosed;

    private AleLink(ConnectionRun run, TcpSocket socket, int number, AleEnd owner)
    {
        (this.run, this.socket, Number, LastHeard) = (run, socket, number, run.Now);
        socket.Transmitted = run.CountFrame;
        socket.DataArrived = data => Read(data, owner);
        socket.Changed += () =>
        {
            if (wasEstablished || !IsEstablished)
                return;
            (wasEstablished, LastHeard) = (true, run.Now);
            owner.Established(this);
        };
    }

    /// <summary>0 for the normal link, and 1 for the redundant one.</summary>
    public int Number { get; }

    public bool IsEstablished => socket.End.IsEstablished;

    /// <summary>When a packet last came, or else when it was established or opened.</summary>
    public Time LastHeard { get; private set; }

    /// <summary>Whether anything was written since this was last cleared.</summary>
    public bool IsBusy { get; set; }

    /// <summary>Whether a PDU has come over it, so that it belongs to a session that has begun.</summary>
    public bool HasCarried { get; set; }

    public static string NameOf(int number) => number == 0 ? "normal" : "redundant";

    /// <summary>Opens a connection, and gives the initiator's end. The responder gets its own when the SYN arrives.</summary>
    public static AleLink Open(ConnectionRun run, int route, int number, AleEnd initiator, AleEnd responder)
    {
        var (client, server) = run.Network.Tcp.Connect(route);
        run.CountFrame(Wire.FrameFor(client.Route.Flow, 0));
        AleLink near = new(run, client, number, initiator), far = new(run, server, number, responder);
        (near.peer, far.peer) = (far, near);
        server.Changed += Offer;
        return near;

        void Offer()
        {
            server.Changed -= Offer;
            far.LastHeard = run.Now;
            responder.Accept(far);
        }
    }

    public void Write(byte[] packet, Packet note)
    {
        IsBusy = true;
        peer.notes.Enqueue(note);
        socket.Write(packet);
    }

    public void Close()
    {
        isClosed = true;
        socket.Abort();
    }

    private void Read(ReadOnlySpan<byte> data, AleEnd owner)
    {
        unread.Append(data);
        while (!isClosed && run.Engine.Clock < run.Engine.Duration && unread.Count >= AlePacket.LengthField
            && AlePacket.SizeOf(unread.Slice(unread.Offset, AlePacket.LengthField)) is var size && size <= unread.Count)
        {
            var packet = AlePacket.Decode(unread.Slice(unread.Offset, size))!;
            unread.Remove(size);
            LastHeard = run.Now;
            owner.Receive(this, packet, notes.Dequeue());
        }
    }
}
