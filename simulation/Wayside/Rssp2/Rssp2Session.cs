namespace TrainNetLab.Wayside;

/// <summary>RSSP-2 between a connection's two ends. Faults strike between MASL and ALE, where TCP cannot hide them.</summary>
internal sealed class Rssp2Session : IDisposable
{
    private readonly Host initiator, responder;

    public Rssp2Session(ConnectionRun run)
    {
        var (outward, back) = (run.Streams[0], run.Streams[1]);
        (initiator, responder) = (new Host(run, outward, back), new Host(run, back, outward));
        (initiator.Ale.Peer, responder.Ale.Peer) = (responder.Ale, initiator.Ale);
    }

    public int SwitchOvers => initiator.Ale.SwitchOvers;

    public IStreamProtocol For(SafetyStream stream) =>
        stream.Direction.IsBack ? new Way(responder, initiator) : new Way(initiator, responder);

    public void Dispose()
    {
        initiator.End.Dispose();
        responder.End.Dispose();
    }

    /// <summary>Another connection's message: next in sequence, with other data, and a MAC under other keys.</summary>
    private static byte[] Stranger(byte[] genuine, RandomSource random) => Imitate(genuine, random, step: 1);

    /// <summary>
    /// An attacker's message: all as it should be but the data, with the best MAC that can be had without the key, a guess.
    /// </summary>
    private static byte[] Forger(byte[] genuine, RandomSource random) => Imitate(genuine, random, step: 0);

    private static byte[] Imitate(byte[] genuine, RandomSource random, int step)
    {
        if (Rssp2Frame.SaiOf(genuine) is not { IsData: true } message)
            return [genuine[0], .. FaultyChannel.Noise(genuine.Length - 1, random)];
        byte[] data = FaultyChannel.Noise(message.Body.Length, random);
        var imitation = message with { Sequence = (ushort)(message.Sequence + step), Body = data };
        return [genuine[0], .. imitation.Encode(), .. FaultyChannel.Noise(MaslPdu.MacBytes, random)];
    }

    /// <summary>One end's three layers, between the stream that it sends and the one that it receives.</summary>
    private sealed class Host
    {
        // The responder's clock is set an hour ahead, so that the offset is something to be found.
        private readonly Time epoch;
        private readonly SafetyStream incoming;

        public Host(ConnectionRun run, SafetyStream outgoing, SafetyStream incoming)
        {
            bool isInitiator = !outgoing.Direction.IsBack;
            (this.incoming, epoch, Ale) = (incoming, isInitiator ? Time.Zero : 1.Hours(), new AleEnd(run, outgoing));
            outgoing.Data = outgoing.NewChannel(Direction.Data, Rssp2Frame.Label, Stranger, Forger);
            outgoing.Data.Ends = (outgoing.Sender.Node, outgoing.Receiver.Node);
            End = new Rssp2End(run.Connection, isInitiator, run.Random($"{outgoing.Direction.Name} random numbers"),
                pdu => run.Pass(outgoing.Data, pdu, Ale.Send));
            End.Released += () => Ale.Close();
            Ale.Ready += () => End.Open(Now);
            Ale.Delivered += packet => incoming.Take(packet, () => End.Receive(packet.Bytes, Now));
        }

        public AleEnd Ale { get; }

        public Rssp2End End { get; }

        public Time Now => epoch + incoming.ReceiverTime;
    }

    private sealed class Way(Host sender, Host receiver) : IStreamProtocol
    {
        public bool IsLive => receiver.End.IsLive(receiver.Now);

        public (string State, Health Health) State => receiver.End.State;

        public Time Lifetime => receiver.End.Lifetime;

        public string WhySafe => receiver.End.WhySafe;

        public bool HasRecovered => IsLive;

        public void Send(byte[]? message)
        {
            if (message is not null)
                sender.End.Send(message);
        }

        public void Tick()
        {
            receiver.End.Tick(receiver.Now);
            receiver.Ale.Tick();
        }

        // Each end is also a receiver, and hears of its failure as that.
        public void SenderFails(int system)
        {
        }

        public void ReceiverFails()
        {
            receiver.End.Dispose();
            receiver.Ale.Close(hasFailed: true);
        }
    }
}
