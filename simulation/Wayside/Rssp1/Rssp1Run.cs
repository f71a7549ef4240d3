using System.Buffers.Binary;

namespace TrainNetLab.Wayside;

/// <summary>One replication of an <see cref="Rssp1Connection"/>. With an injector, it runs until that is done.</summary>
internal sealed class Rssp1Run
{
    public const string DataFlow = "RSSP-1 data", RequestFlow = "RSSP-1 requests";

    private static readonly Rssp1Station Sending = new(1, new(0x11223344, 0x55667788), new(0x01020304, 0x05060708));
    private static readonly Rssp1Station Receiving = new(2, new(0x0A1B2C3D, 0x4E5F6071));

    private readonly Rssp1Connection connection;
    private readonly int replication;
    private readonly Injector? injector;
    private readonly Rssp1Receiver receiver;
    private readonly DriftingClock clock;
    private readonly FaultyChannel data, requests;
    private readonly RandomSource random;
    private readonly Tally tally = new();
    private readonly Observer observer;
    private readonly TraceRecorder trace;
    private readonly OutputMeter meter;
    private readonly OrderedDictionary<string, long> errors = [];
    private Rssp1Sender sender;
    private long sent, unsent, accepted, asked, answered, senderFailures, receiverFailures;
    private Time outputSent, oldestAtDelivery, oldestInUse;
    private bool wasLive;

    public Rssp1Run(Rssp1Connection connection, int replication, Injector? injector = null)
    {
        (this.connection, this.replication, this.injector) = (connection, replication, injector);
        sender = NewSender();
        receiver = new Rssp1Receiver(Receiving, Sending, connection.Settings, connection.FirstCycle);
        clock = new DriftingClock(connection.DriftPpm);
        random = new RandomSource(connection.Seed, replication, "RSSP-1");
        observer = new Observer(tally, clock.Expiry(connection.Settings.Timeout));
        trace = new TraceRecorder(isOn: replication == 0 && injector is null);
        meter = new OutputMeter(Cycle, connection.Duration);
        data = Channel(Rssp1Connection.DataChannel, connection.From, connection.To);
        requests = Channel(Rssp1Connection.RequestChannel, connection.To, connection.From);
    }

    private Time Cycle => connection.Settings.Cycle;

    public Rssp1Outcome Run(CancellationToken cancellation)
    {
        var (phase, end) = (random.Uniform(Cycle), connection.Duration);
        Look(Time.Zero);
        byte[] network = connection.Wired()
            .WithProcess(connection.From, node => node.FollowOutages(isDown => SenderChanges(node.Now, isDown)))
            .WithProcess(connection.To, node => node.FollowOutages(isDown => ReceiverChanges(node.Now, isDown)))
            .WithProcess(connection.From, node => node.Every(Time.Zero, Cycle, end, () => SendData(node)))
            .WithProcess(connection.From, node => node.Listen(packet => Answer(node, packet)))
            .WithProcess(connection.To, node => node.Every(phase, clock.TrueLength(Cycle), end, () => Tick(node)))
            .WithProcess(connection.To, node => node.Listen(packet => Receive(node, packet)))
            .Run(replication, cancellation).Fingerprinted().ToArray();
        AgeOutput(end);
        var counts = new Rssp1Counts(sent, accepted, asked, answered, receiver.Resynchronisations, oldestAtDelivery);
        return new Rssp1Outcome(
            counts,
            meter.Finish(),
            [.. errors.Select(error => new ErrorCount(error.Key, error.Value))],
            tally.ToVerdicts(),
            trace.ToTrace(name: "", end),
            network)
        {
            OldestInUse = oldestInUse == counts.UsualOldestInUse(Cycle) ? null : oldestInUse,
            Failures = new Rssp1Failures(senderFailures, receiverFailures, unsent),
        };
    }

    /// <summary>Another connection's frame, hard to tell: next in sequence, and half the time with the right addresses.</summary>
    private static byte[] Stranger(byte[] genuine, RandomSource random)
    {
        var frame = Rssp1Frame.Decode(genuine).Frame!;
        var sid = new Rssp1Words((uint)random.NextBits(), (uint)random.NextBits());
        var station = new Rssp1Station(random.Chance(0.5) ? frame.Source : (ushort)99, sid);
        int length = frame is RsdFrame rsd ? rsd.Data.Length : sizeof(long);
        return new Rssp1Sender(station, frame.Destination, frame.Cycle + 1).Send(FaultyChannel.Noise(length, random));
    }

    private FaultyChannel Channel(string name, string from, string to) =>
        new(name, connection.Faults, new RandomSource(connection.Seed, replication, $"RSSP-1 {name}"), observer)
        {
            Ends = (from, to),
            Trace = trace,
            Label = frame => $"{Rssp1Frame.Decode(frame).Frame}",
            Stranger = Stranger,
        };

    private Rssp1Sender NewSender() => new(Sending, Receiving.Address, connection.FirstCycle);

    /// <summary>A sender that has failed starts again from its first cycle.</summary>
    private void SenderChanges(Time now, bool isDown)
    {
        trace.StateFromStart("sender", "up", Health.Working);
        trace.State("sender", now, isDown ? "down" : "up", isDown ? Health.Stopped : Health.Working);
        if (isDown)
            (sender, senderFailures) = (NewSender(), senderFailures + 1);
    }

    /// <summary>A receiver that has failed has no output, and starts again out of step.</summary>
    private void ReceiverChanges(Time now, bool isDown)
    {
        Look(now);
        observer.IsReceiverDown = isDown;
        if (isDown)
        {
            receiver.Reset();
            (wasLive, receiverFailures) = (false, receiverFailures + 1);
        }
        Look(now);
    }

    private void SendData(NodeContext node)
    {
        injector?.Tick(node.Now, [new Target(observer, [data])]);
        if (injector is { IsDone: true })
            node.EndRun();
        if (!node.IsUp)
        {
            unsent++;
            return;
        }
        byte[] message = new byte[connection.Data.Bytes];
        BinaryPrimitives.WriteInt64LittleEndian(message, sent++);
        observer.Sent(node.Now, message);
        node.Send(data, DataFlow, sender.Send(message));
    }

    private void Answer(NodeContext node, Packet packet)
    {
        byte[]? answer = sender.Answer(packet.Bytes);
        trace.Arrived(packet.TraceId, node.Now, answer is null ? "not a sound SSE" : null);
        if (answer is null)
        {
            observer.Alarm(node.Now, packet.Cause);
            return;
        }
        answered++;
        node.Send(data, DataFlow, answer);
    }

    private void Tick(NodeContext node)
    {
        if (!node.IsUp)
            return;
        byte[]? request = receiver.Tick(clock.At(node.Now));
        Look(node.Now);
        if (request is null)
            return;
        asked++;
        node.Send(requests, RequestFlow, request);
    }

    private void Receive(NodeContext node, Packet packet)
    {
        var now = node.Now;
        Look(now);
        var reception = receiver.Receive(packet.Bytes, clock.At(now));
        trace.Arrived(packet.TraceId, now, reception.Rejection);
        if (reception.Error is { } error)
            Complain(now, error, packet.Cause);
        if (reception.Data is { } message)
        {
            accepted++;
            outputSent = packet.Sent;
            oldestAtDelivery = now - outputSent > oldestAtDelivery ? now - outputSent : oldestAtDelivery;
            observer.Accepted(now, message, packet.Cause);
            node.After(observer.Timeout + new Time(1), () => Look(node.Now));
        }
        wasLive &= receiver.IsInStep;
        Look(now);
    }

    /// <summary>Reads the receiver's output, as its application would.</summary>
    private void Look(Time now)
    {
        AgeOutput(now);
        bool isLive = receiver.OutputAt(clock.At(now)) is not null;
        if (isLive)
            observer.Used(now);
        else if (wasLive)
            Complain(now, "time-out", null);
        wasLive = isLive;
        meter.Note(now, isSafe: !isLive);
        var (state, health) = observer.IsReceiverDown ? ("down", Health.Stopped)
            : receiver.IsInStep ? ("in step", Health.Working)
            : ("out of step", Health.Degraded);
        trace.State("receiver", now, state, health);
        trace.State("output", now, isLive ? "live" : "safe", isLive ? Health.Working : Health.Stopped);
    }

    private void AgeOutput(Time now)
    {
        if (wasLive && now - outputSent > oldestInUse)
            oldestInUse = now - outputSent;
    }

    private void Complain(Time now, string error, Injection? cause)
    {
        observer.Alarm(now, cause);
        // Frames that come while it is out of step are the effect of an earlier error, or of starting up.
        if (error != Rssp1Receiver.OutOfStep)
            errors[error] = errors.GetValueOrDefault(error) + 1;
    }
}
