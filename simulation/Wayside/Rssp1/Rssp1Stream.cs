namespace TrainNetLab.Wayside;

/// <summary>
/// RSSP-1 for one direction. Systems A and B of a duplex sender have SIDs of their own, and both send each cycle. The receiver
/// follows whichever says that it is active, and keeps the old one's data until it is in step with the new one, or until its
/// time-out.
/// </summary>
internal sealed class Rssp1Stream : IStreamProtocol
{
    private const ushort Port = 49152;

    private static readonly Rssp1Station Near = new(1, new(0x11223344, 0x55667788), new(0x01020304, 0x05060708));
    private static readonly Rssp1Station Far = new(2, new(0x0A1B2C3D, 0x4E5F6071));
    private static readonly Rssp1Words SystemB = new(0x0F0F0F0F, 0x0F0F0F0F);

    private readonly ConnectionRun run;
    private readonly SafetyStream stream;
    private readonly Rssp1Station sending, receiving;
    private readonly Rssp1Sender[] senders;
    private readonly Rssp1Receiver[] receivers;
    private readonly FaultyChannel requests, standby;
    private readonly (UdpLane Data, UdpLane Requests, UdpLane Answers)[][] lanes;
    private int heard, inUse;

    public Rssp1Stream(ConnectionRun run, SafetyStream stream)
    {
        (this.run, this.stream, Lifetime) = (run, stream, run.Connection.ActualTimeout());
        (sending, receiving) = stream.Direction.IsBack ? (Far, Near) : (Near, Far);
        int[] systems = [.. Enumerable.Range(0, stream.Sender.Nodes.Count)];
        senders = Array.ConvertAll(systems, NewSender);
        receivers = Array.ConvertAll(systems, system =>
            new Rssp1Receiver(receiving, StationOf(system), run.Connection.Rssp1Settings(), run.Bench.FirstCycle));
        lanes = Array.ConvertAll(systems, system =>
            stream.Receiver.Nodes.Select((_, receiver) => Lanes(system, receiver)).ToArray());
        stream.Data = stream.NewChannel(Direction.Data, Label, Stranger);
        requests = stream.NewChannel(Direction.Requests, Label, Stranger);
        standby = new FaultyChannel(stream.Direction.Channel("standby"), [], run.Random("standby"), stream.Observer)
        {
            Trace = run.Trace,
            Label = frame => $"{Label(frame)}, standby",
        };
    }

    public bool IsLive => receivers[inUse].OutputAt(stream.ReceiverTime) is not null;

    public (string State, Health Health) State =>
        receivers[heard].IsInStep ? ("in step", Health.Working) : (Rssp1Receiver.OutOfStep, Health.Degraded);

    public Time Lifetime { get; }

    public long Asked { get; private set; }

    public long Answered { get; private set; }

    public int Resynchronisations => receivers.Sum(receiver => receiver.Resynchronisations);

    public void Send(byte[]? message)
    {
        foreach (var (system, sender) in senders.Index().Where(one => stream.Sender.IsUp(one.Index)))
        {
            sender.IsStandby = system != stream.Sender.Chosen;
            var channel = sender.IsStandby ? standby : stream.Data;
            channel.Ends = (stream.Sender.Nodes[system], stream.Receiver.Node);
            run.Pass(channel, sender.Send(message ?? new byte[run.Connection.Data.Bytes]),
                packet => Array.ForEach(lanes[system], lane => lane.Data.Send(packet)));
        }
    }

    public void Tick()
    {
        byte[]? request = receivers[heard].Tick(stream.ReceiverTime);
        stream.Look();
        if (request is null)
            return;
        Asked++;
        requests.Ends = (stream.Receiver.Node, stream.Sender.Nodes[heard]);
        run.Pass(requests, request, lanes[heard][stream.Receiver.Chosen].Requests.Send);
    }

    public void SenderFails(int system) => senders[system] = NewSender(system);

    public void ReceiverFails() => Array.ForEach(receivers, receiver => receiver.Reset());

    private static string Label(byte[] frame) => $"{Rssp1Frame.Decode(frame).Frame}";

    /// <summary>Another connection's frame, hard to tell: next in sequence, and half the time with the right addresses.</summary>
    private static byte[] Stranger(byte[] genuine, RandomSource random)
    {
        var frame = Rssp1Frame.Decode(genuine).Frame!;
        var sid = new Rssp1Words((uint)random.NextBits(), (uint)random.NextBits());
        var station = new Rssp1Station(random.Chance(0.5) ? frame.Source : (ushort)99, sid);
        int length = frame is RsdFrame rsd ? rsd.Data.Length : sizeof(long);
        return new Rssp1Sender(station, frame.Destination, frame.Cycle + 1).Send(FaultyChannel.Noise(length, random));
    }

    private Rssp1Station StationOf(int system) => system == 0 ? sending : sending with { Sid = sending.Sid ^ SystemB };

    private Rssp1Sender NewSender(int system) =>
        new(StationOf(system), receiving.Address, run.Bench.FirstCycle) { IsSystemB = system == 1 };

    /// <summary>An <see cref="Rssp1Connection"/> has no flow for answers, and sends them with the data.</summary>
    private (UdpLane, UdpLane, UdpLane) Lanes(int system, int receiver)
    {
        var data = new UdpLane(run, Flow(Direction.Data), Port, Arrive);
        bool hasAnswers = run.Network.Plan.Routes.Any(route => route.Flow.Name == Flow(Direction.Answers));
        return (
            data,
            new UdpLane(run, Flow(Direction.Requests), Port, packet => Answer(system, receiver, packet)),
            hasAnswers ? new UdpLane(run, Flow(Direction.Answers), Port, Arrive) : data);

        string Flow(string kind) => stream.Direction.Flow(kind, system, receiver);

        void Arrive(Packet packet)
        {
            if (receiver == stream.Receiver.Chosen)
                stream.Take(packet, () => Receive(system, packet.Bytes));
        }
    }

    private Reception Receive(int system, byte[] frame)
    {
        if (system != heard && Rssp1Frame.Decode(frame).Frame is RsdFrame { IsStandby: false })
            heard = system;
        var reception = receivers[system].Receive(frame, stream.ReceiverTime);
        if (reception.Data is not null && system != inUse)
        {
            // A late frame of the old system must not follow the new one's.
            receivers[inUse].Reset();
            inUse = system;
        }
        return reception;
    }

    private void Answer(int system, int receiver, Packet packet)
    {
        byte[]? answer = senders[system].Answer(packet.Bytes);
        run.Trace.Arrived(packet.TraceId, run.Now, answer is null ? "not a sound SSE" : null);
        if (answer is null)
        {
            stream.Observer.Alarm(run.Now, packet.Cause);
            return;
        }
        Answered++;
        stream.Data.Ends = (stream.Sender.Nodes[system], stream.Receiver.Nodes[receiver]);
        run.Pass(stream.Data, answer, lanes[system][receiver].Answers.Send);
    }
}
