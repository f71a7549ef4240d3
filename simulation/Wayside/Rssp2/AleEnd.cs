namespace TrainNetLab.Wayside;

/// <summary>
/// One end of ALE. In class A one link is active, idle links carry keep-alives, and an end that finds the active link silent
/// switches to the other. In class D both carry every PDU. The initiator reopens what has failed. A last link is left to the
/// safety layer's time-out.
/// </summary>
internal sealed class AleEnd
{
    private readonly ConnectionRun run;
    private readonly SafetyStream outgoing;
    private readonly bool isInitiator, isClassD;
    private readonly int[] routes;
    private readonly AleLink?[] links;
    private readonly Time linkTimeout;
    private readonly string channel;
    private byte[] lastRequest = [];
    private ushort next, lastReceived;
    private int active;
    private bool isOpening;

    public AleEnd(ConnectionRun run, SafetyStream outgoing)
    {
        var connection = run.Connection;
        (this.run, this.outgoing, isInitiator) = (run, outgoing, !outgoing.Direction.IsBack);
        (isClassD, linkTimeout, channel) = (connection.ServiceClass == Rssp2Class.D, connection.ActualLinkTimeout(),
            outgoing.Direction.Channel("links"));
        routes = [.. Enumerable.Range(0, ConnectionFlows.TcpLinks(connection)).Select(link =>
            run.RouteOf(ConnectionFlows.TcpFlow(connection, link)))];
        links = new AleLink?[routes.Length];
    }

    /// <summary>Raised at the initiator when a link is ready for the connection request.</summary>
    public event Action? Ready;

    /// <summary>Raised with each PDU that is new.</summary>
    public event Action<Packet>? Delivered;

    public AleEnd Peer { get; set; } = null!;

    /// <summary>Whether a connection request has been sent or received, and the connection not closed since.</summary>
    public bool IsOpen { get; private set; }

    /// <summary>How often the active link of an open connection has changed.</summary>
    public int SwitchOvers { get; private set; }

    /// <summary>Called once a cycle, before the cycle's PDU.</summary>
    public void Tick()
    {
        if (isInitiator && !IsOpen && !isOpening)
            (isOpening, next, lastReceived) = (true, 0, ushort.MaxValue);
        if (isOpening && Array.Find(links, IsHealthy) is { } usable)
            Begin(usable);
        for (int number = 0; number < links.Length; number++)
        {
            Supervise(number);
            if (links[number] is null && isInitiator)
                links[number] = AleLink.Open(run, routes[number], number, this, Peer);
            if (IsOpen && !isClassD && links[number] is { IsEstablished: true, IsBusy: false } idle)
                Signal(idle, number == active ? AleType.KeepAliveOnActive : AleType.KeepAliveOnInactive);
            links[number]?.IsBusy = false;
        }
        TraceLinks();
    }

    public void Send(Packet packet)
    {
        var (type, addressing) = MaslPdu.TypeOf(packet.Bytes) switch
        {
            MaslType.Au1 => (AleType.ConnectionRequest, MaslPdu.RequestAddressing(isClassD)),
            MaslType.Au2 => (AleType.ConnectionConfirm, MaslPdu.ConfirmAddressing()),
            MaslType.Disconnect => (AleType.Disconnect, []),
            _ => (AleType.Data, []),
        };
        // Backwards, so that the trace shows the packet as it went on the normal link.
        for (int number = links.Length - 1; number >= 0; number--)
        {
            if (!IsOpen || links[number] is not { } link || (!isClassD && number != active))
                continue;
            byte[] bytes = new AlePacket(type, next, number == 0, [.. addressing, .. packet.Bytes]).Encode();
            run.Trace.Wrapped(packet.TraceId, bytes);
            link.Write(bytes, packet);
        }
        next++;
    }

    /// <summary>
    /// Ends the connection. A responder spares the links that may be the start of the next, unless its node has failed.
    /// </summary>
    public void Close(bool hasFailed = false)
    {
        (IsOpen, isOpening) = (false, false);
        foreach (var link in links.OfType<AleLink>().Where(link => isInitiator || hasFailed || link.HasCarried))
            Drop(link.Number);
        TraceLinks();
    }

    public void Accept(AleLink link)
    {
        Drop(link.Number);
        links[link.Number] = link;
    }

    /// <summary>Class A starts on the normal link, and settles for the redundant one only in the next cycle.</summary>
    public void Established(AleLink link)
    {
        if (isOpening && (isClassD || link.Number == 0))
            Begin(link);
        TraceLinks();
    }

    public void Receive(AleLink link, AlePacket packet, Packet note)
    {
        if (packet.Type >= AleType.SwitchToRedundant)
        {
            run.Trace.Arrived(note.TraceId, run.Now);
            if (packet.Type is AleType.SwitchToRedundant or AleType.SwitchToNormal)
                Activate(link.Number);
            return;
        }
        byte[] pdu = packet.Pdu;
        bool isRequest = packet.Type == AleType.ConnectionRequest && !isInitiator && !pdu.AsSpan().SequenceEqual(lastRequest);
        if (isRequest)
        {
            link.HasCarried = false;
            Close();
            (IsOpen, active, next, lastRequest) = (true, link.Number, 0, pdu);
        }
        link.HasCarried = true;
        if (!isRequest && (short)(packet.Sequence - lastReceived) <= 0)
            return;
        lastReceived = packet.Sequence;
        Delivered?.Invoke(note with { Bytes = pdu });
    }

    private bool IsHealthy(AleLink? link) => link is { IsEstablished: true } && run.Now - link.LastHeard <= linkTimeout;

    private void Begin(AleLink link)
    {
        (isOpening, IsOpen, active) = (false, true, link.Number);
        Ready?.Invoke();
    }

    private void Supervise(int number)
    {
        if (links[number] is not { } link || run.Now - link.LastHeard <= linkTimeout)
            return;
        var other = Array.Find(links, IsHealthy);
        if (IsOpen && link.IsEstablished && other is null)
            return;
        if (IsOpen && !isClassD && number == active && other is not null)
        {
            Activate(other.Number);
            Signal(other, other.Number == 0 ? AleType.SwitchToNormal : AleType.SwitchToRedundant);
        }
        Drop(number);
    }

    private void Activate(int number)
    {
        SwitchOvers += number == active ? 0 : 1;
        active = number;
        TraceLinks();
    }

    private void Drop(int number)
    {
        links[number]?.Close();
        links[number] = null;
    }

    /// <summary>Sends a packet of ALE's own. Keep-alives would crowd a sequence chart, so only a switch is traced.</summary>
    private void Signal(AleLink link, AleType type)
    {
        byte[] bytes = new AlePacket(type, next, link.Number == 0, []).Encode();
        var note = new Packet(bytes, run.Now);
        if (type < AleType.KeepAliveOnInactive && run.Trace.IsRecording)
        {
            string label = $"switch to the {AleLink.NameOf(link.Number)} link";
            var message = new TracedMessage(outgoing.Sender.Node, outgoing.Receiver.Node, label, run.Now, bytes);
            note = note with { TraceId = run.Trace.Sent(message with { Channel = channel }) };
        }
        link.Write(bytes, note);
    }

    private void TraceLinks()
    {
        for (int number = 0; isInitiator && run.Trace.IsRecording && number < links.Length; number++)
        {
            var (state, health) = links[number] is not { IsEstablished: true } ? ("closed", Health.Degraded)
                : isClassD || number == active ? ("active", Health.Working)
                : ("standby", Health.Neutral);
            run.Trace.State($"{AleLink.NameOf(number)} link", run.Now, state, health);
        }
    }
}
