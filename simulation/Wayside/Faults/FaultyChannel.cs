namespace TrainNetLab.Wayside;

/// <summary>
/// Stands between a sender and its network, and does to each frame what the first fault that strikes it says. It knows no
/// protocol and no simulator: the caller sends the packets that come out, each after its hold.
/// </summary>
internal sealed class FaultyChannel
{
    private readonly List<Armed> armed;
    private readonly RandomSource random;
    private readonly Observer observer;
    private Packet? overtaken;

    // Of two faults at once, the second strikes what the first lets through.
    private FaultyChannel? next;

    /// <summary>Arms those of an experiment's faults that name this channel, or none.</summary>
    public FaultyChannel(string name, IEnumerable<Fault> faults, RandomSource random, Observer observer)
    {
        (Name, this.random, this.observer) = (name, random, observer);
        armed = [.. faults.Where(fault => fault.Strikes(name)).Select(fault => new Armed(fault))];
    }

    public string Name { get; }

    /// <inheritdoc cref="Packet.Device"/>
    public int Device { get; init; }

    /// <summary>The lifelines between which its frames are drawn.</summary>
    public (string From, string To) Ends { get; set; } = ("sender", "receiver");

    public TraceRecorder Trace { get; init; } = TraceRecorder.Off;

    /// <summary>Names a frame in the trace. It is called only while the trace is recording.</summary>
    public Func<byte[], string> Label { get; init; } = _ => "frame";

    /// <summary>Makes a well-formed frame of another connection, given a genuine one. The default is random bytes.</summary>
    public Func<byte[], RandomSource, byte[]> Stranger { get; init; } = (frame, random) => Noise(frame.Length, random);

    /// <summary>Makes an attacker's frame, to take the place of a genuine one. The default is random bytes.</summary>
    public Func<byte[], RandomSource, byte[]> Forger { get; init; } = (frame, random) => Noise(frame.Length, random);

    /// <summary>How long after the frame that overtook it a held frame goes on.</summary>
    public Time OvertakenLag { get; init; }

    /// <summary>Whether no fault is waiting for a frame, and no frame for the next.</summary>
    public bool IsIdle => armed.Count == 0 && overtaken is null && next?.IsIdle != false;

    public static byte[] Noise(int length, RandomSource random)
    {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++)
            bytes[i] = (byte)random.NextBits();
        return bytes;
    }

    /// <summary>Adds a fault. Channels that are given the same injection count as one fault with a common cause.</summary>
    public void Arm(Injection injection)
    {
        // A corruption comes last, since a stranger is modelled on a sound frame.
        var (first, second) = injection is { Fault.Threat: Threat.Corruption, Companion: { } other }
            ? (other, injection.Fault)
            : (injection.Fault, injection.Companion);
        armed.Add(new Armed(first) { Injection = injection });
        if (second is null)
            return;
        next ??= new(Name, [], random, observer) { Stranger = Stranger, Forger = Forger, OvertakenLag = OvertakenLag };
        next.armed.Add(new Armed(second) { Injection = injection });
    }

    /// <summary>The packets that go on, in order, when a frame is sent.</summary>
    public List<Packet> Pass(Time now, byte[] frame) => Pass(now, new Packet(frame, now) { Device = Device });

    private List<Packet> Pass(Time now, Packet packet)
    {
        var waiting = overtaken;
        overtaken = null;
        List<Packet> packets = Strike(now, packet, mayHold: waiting is null) ?? [Traced(packet, packet.Bytes)];
        if (waiting is not null)
        {
            waiting.Cause!.Extend(now + waiting.Hold + OvertakenLag);
            packets.Add(waiting with { Hold = waiting.Hold + OvertakenLag });
        }
        return next is null ? packets : PassOn(now, packets);
    }

    private List<Packet> PassOn(Time now, List<Packet> packets) => [.. packets.SelectMany(packet => next!.Pass(now, packet))];

    private List<Packet>? Strike(Time now, Packet packet, bool mayHold)
    {
        byte[] frame = packet.Bytes;
        for (int i = 0; i < armed.Count; i++)
        {
            var (state, fault) = (armed[i], armed[i].Fault);
            if (now >= fault.End)
            {
                armed.RemoveAt(i--);
                continue;
            }
            if (now < fault.Start || (fault.Threat == Threat.Reordering && !mayHold))
                continue;
            if (fault.Chance < 1 && !random.Chance(fault.Chance))
                continue;
            if ((fault.Threat == Threat.Corruption ? BitFlipper.Corrupt(frame, fault, random) : frame) is not { } bytes)
                continue;
            var lag = new Time((long)Int128.Min(
                fault.Lag.Picoseconds + ((Int128)fault.Growth.Picoseconds * state.Struck), Time.Horizon - now.Picoseconds));
            if (++state.Struck == fault.Frames)
                armed.RemoveAt(i);
            var injection = fault.IsRandom ? new Injection(fault) : state.Injection ??= observer.InjectionOf(fault);
            observer.Injected(injection, now + packet.Hold + lag);
            return Apply(fault.Threat, packet, packet with { Bytes = bytes, Cause = injection, Hold = packet.Hold + lag });
        }
        return null;
    }

    private List<Packet> Apply(Threat threat, Packet sound, Packet struck)
    {
        byte[] frame = sound.Bytes;
        switch (threat)
        {
            case Threat.Repetition:
                return [Traced(sound, frame), Traced(struck, frame)];
            case Threat.Insertion:
                byte[] stranger = Stranger(frame, random);
                return [Traced(sound, frame), Traced(struck with { Bytes = stranger }, stranger)];
            case Threat.Masquerade:
                return [Traced(struck with { Bytes = Forger(frame, random) }, frame)];
            case Threat.Deletion:
                Traced(struck, frame);
                return [];
            case Threat.Reordering:
                overtaken = Traced(struck, frame);
                return [];
            default:
                return [Traced(struck, frame)];
        }
    }

    private Packet Traced(Packet packet, byte[] labelled) => Trace.IsRecording
        ? packet with
        {
            TraceId = Trace.Sent(new TracedMessage(Ends.From, Ends.To, Label(labelled), packet.Sent, packet.Bytes)
            {
                Channel = Name,
                Fault = packet.Cause?.Fault.Threat,
            }),
        }
        : packet;

    private sealed record Armed(Fault Fault)
    {
        public long Struck { get; set; }

        public Injection? Injection { get; set; }
    }
}
