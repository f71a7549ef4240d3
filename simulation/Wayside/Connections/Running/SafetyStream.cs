using System.Buffers.Binary;

namespace TrainNetLab.Wayside;

/// <summary>
/// The two applications of one direction, whatever protocol lies between them: what is sent, accepted and acted on.
/// </summary>
internal sealed class SafetyStream
{
    /// <summary>
    /// Frames that come while a receiver is in one of these states are the effect of an earlier error, or of starting up.
    /// </summary>
    private static readonly string[] Aftermath = [Rssp1Receiver.OutOfStep, MaslEnd.NotConnected];

    private readonly ConnectionRun run;
    private readonly Tally tally;
    private readonly OutputLog log;
    private readonly DriftingClock clock;
    private readonly OrderedDictionary<string, long> errors = [];
    private readonly string receiverSubject, outputSubject;
    private long serial;
    private Time outputSent;
    private bool wasLive;

    public SafetyStream(ConnectionRun run, Direction direction, Duplex sender, Duplex receiver)
    {
        (this.run, Direction, Sender, Receiver, clock) = (run, direction, sender, receiver, direction.ReceiverClock);
        (receiverSubject, outputSubject) = (direction.Subject("receiver"), direction.Subject("output"));
        tally = run.Bench.Tally ?? new Tally(run.Connection.Protocol.Threats());
        Observer = new Observer(tally, clock.Expiry(run.Connection.ActualTimeout()));
        log = new OutputLog(run.Network, direction, receiver);
        sender.Changed += SenderChanges;
        receiver.Changed += ReceiverChanges;
    }

    /// <summary>Raised whenever the output is read, with whether it is live.</summary>
    public event Action<Time, bool>? OutputRead;

    public Direction Direction { get; }

    public Duplex Sender { get; }

    public Duplex Receiver { get; }

    public Observer Observer { get; }

    public IStreamProtocol Protocol { get; private set; } = null!;

    /// <summary>The channel of the data, which the protocol makes.</summary>
    public FaultyChannel Data { get; set; } = null!;

    /// <summary>The time on the receiver's own clock.</summary>
    public Time ReceiverTime => clock.At(run.Now);

    public void Start(IStreamProtocol protocol)
    {
        Protocol = protocol;
        Look();
    }

    /// <summary>A channel with the experiment's faults, whose outcomes this stream's observer judges.</summary>
    public FaultyChannel NewChannel(
        string kind, Func<byte[], string> label, Func<byte[], RandomSource, byte[]> stranger,
        Func<byte[], RandomSource, byte[]>? forger = null, Time overtakenLag = default)
    {
        string name = Direction.Channel(kind);
        return new(name, run.Bench.Faults, run.Random($"{run.Connection.Name} {name}"), Observer)
        {
            Trace = run.Trace,
            Label = label,
            Stranger = stranger,
            Forger = forger ?? stranger,
            OvertakenLag = overtakenLag,
        };
    }

    /// <summary>Each message holds its number, so that the observer can tell it from all others.</summary>
    public void SenderCycle()
    {
        byte[]? message = Sender.Acts ? new byte[run.Connection.Data.Bytes] : null;
        log.Due(isSent: message is not null);
        if (message is not null)
        {
            BinaryPrimitives.WriteInt64LittleEndian(message, serial++);
            Observer.Sent(run.Now, message);
        }
        Data.Ends = (Sender.Node, Receiver.Node);
        Protocol.Send(message);
    }

    public void ReceiverCycle()
    {
        if (Receiver.Acts)
            Protocol.Tick();
        Look();
        log.EndCycle(outputSent);
    }

    /// <summary>Lets the receiver judge a packet, which arrived now or at an earlier time.</summary>
    public void Take(Packet packet, Func<Reception> receive, Time? arrived = null)
    {
        Look();
        var reception = receive();
        run.Trace.Arrived(packet.TraceId, arrived ?? run.Now, reception.Rejection);
        if (reception.Error is { } error)
        {
            Complain(error, packet.Cause);
            wasLive &= Protocol.IsLive;
        }
        if (reception.Data is { } message)
        {
            outputSent = packet.Sent;
            log.Accepted(outputSent);
            Observer.Accepted(run.Now, message, packet.Cause);
            run.After(clock.Expiry(Protocol.Lifetime) + new Time(1), Look);
        }
        Look();
    }

    /// <summary>Reads the receiver's output, as its application would.</summary>
    public void Look()
    {
        var now = run.Now;
        if (wasLive)
            log.InUse(now, outputSent);
        bool isLive = Protocol.IsLive;
        if (isLive)
            Observer.Used(now);
        else if (wasLive)
            Complain(Protocol.WhySafe, null);
        wasLive = isLive;
        log.Note(now, isLive, areEndsSound: IsSound(Sender) && IsSound(Receiver));
        OutputRead?.Invoke(now, isLive);
        var (state, health) = Observer.IsReceiverDown ? ("down", Health.Stopped) : Protocol.State;
        run.Trace.State(receiverSubject, now, state, health);
        run.Trace.State(outputSubject, now, isLive ? "live" : "safe", isLive ? Health.Working : Health.Stopped);
    }

    public void Finish(Time end)
    {
        if (wasLive)
            log.InUse(end, outputSent);
        log.Finish(end);
    }

    public StreamOutcome Outcome() =>
        log.Outcome([.. errors.Select(error => new ErrorCount(error.Key, error.Value))], tally.ToVerdicts());

    /// <summary>Whether an end has acted for so long that it can be to blame for no trip.</summary>
    private bool IsSound(Duplex end) => end.Acts && !(run.Now - end.LastChange <= Observer.Timeout + run.Connection.Cycle);

    private void SenderChanges(int system, bool isDown)
    {
        if (Sender.Nodes.Count > 1)
        {
            TraceDuplex();
        }
        else if (!Direction.HasTwin)
        {
            run.Trace.StateFromStart("sender", "up", Health.Working);
            run.Trace.State("sender", run.Now, isDown ? "down" : "up", isDown ? Health.Stopped : Health.Working);
        }
        if (isDown)
            Protocol.SenderFails(system);
    }

    private void TraceDuplex()
    {
        foreach (var (system, node) in Sender.Nodes.Index())
        {
            run.Trace.StateFromStart(node, system == 0 ? "active" : "standby", system == 0 ? Health.Working : Health.Neutral);
            var (state, health) = !Sender.IsUp(system) ? ("down", Health.Stopped)
                : system == Sender.Chosen ? ("active", Health.Working)
                : ("standby", Health.Neutral);
            run.Trace.State(node, run.Now, state, health);
        }
    }

    private void ReceiverChanges(int system, bool isDown)
    {
        if (system != Receiver.Chosen)
            return;
        Look();
        Observer.IsReceiverDown = isDown;
        if (isDown)
        {
            Protocol.ReceiverFails();
            wasLive = false;
        }
        Look();
    }

    private void Complain(string error, Injection? cause)
    {
        Observer.Alarm(run.Now, cause);
        if (!Aftermath.Contains(error))
            errors[error] = errors.GetValueOrDefault(error) + 1;
    }
}
