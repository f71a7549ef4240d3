namespace TrainNetLab.Wayside;

/// <summary>
/// SDTv2 for one direction, in TRDP's process data. Each telegram overwrites the receiver's buffer, which the sink samples once a
/// cycle. Faults strike between the two layers. Of a duplex sender only the acting system sends, each under a SID of its own.
/// </summary>
internal sealed class SdtStream : IStreamProtocol
{
    /// <summary>A campaign would else wait a thousand cycles after each wrong code.</summary>
    public const int ErrorSpacingInCampaigns = 2;

    private const int UsualComId = 1_000;

    private readonly ConnectionRun run;
    private readonly SafetyStream stream;
    private readonly SdtRules rules;
    private readonly bool checksAge;
    private readonly uint comId;
    private readonly uint[] sids, sequences;
    private readonly UdpLane[][] lanes;
    private SdtSink sink;
    private SdtAgeCheck? ageCheck;
    private byte[]? buffer;
    private (Packet Packet, Time Arrived)? unread;
    private Time? lastAccepted;
    private uint counter;

    public SdtStream(ConnectionRun run, SafetyStream stream)
    {
        var connection = run.Connection;
        (this.run, this.stream, Lifetime, checksAge) = (run, stream, connection.ActualTimeout(), connection.ChecksAge());
        comId = (uint)(connection.ComId ?? UsualComId) + (stream.Direction.IsBack ? 1u : 0);
        rules = new SdtRules((int)(Lifetime.Picoseconds / connection.Cycle.Picoseconds)) { Defences = run.Bench.Defences };
        rules = run.Bench.Injector is null ? rules : rules with { ErrorSpacing = ErrorSpacingInCampaigns };
        sids = [.. stream.Sender.Nodes.Select((_, system) =>
            SdtFrame.Sid((2 * comId) + (uint)system, new byte[SdtFrame.ConsistBytes], 0))];
        sequences = new uint[sids.Length];
        lanes = [.. sids.Select((_, system) => stream.Receiver.Nodes.Select((_, receiver) => Lane(system, receiver)).ToArray())];
        sink = new SdtSink(sids, rules);
        // A frame that came straight after the one that overtook it would overwrite that unseen, so it comes after the next.
        stream.Data = stream.NewChannel(Direction.Data, Label, Stranger, overtakenLag: connection.Cycle + new Time(1));
    }

    public bool IsLive =>
        sink.Validity != SdtValidity.Error && lastAccepted is { } last && !(checksAge && stream.ReceiverTime - last > Lifetime);

    public (string State, Health Health) State => sink.IsInStep ? ("in step", Health.Working) : ("initial", Health.Degraded);

    public Time Lifetime { get; }

    public bool HasRecovered => !sink.IsWary;

    /// <summary>The counter counts cycles, so it keeps time through a failure, and is the same in both systems.</summary>
    public void Send(byte[]? message)
    {
        int system = stream.Sender.Chosen;
        if (message is not null)
            run.Pass(stream.Data, SdtFrame.Secure(message, sids[system], counter, rules.Version), Publisher(system));
        counter++;
    }

    public void Tick()
    {
        if (unread is var (packet, arrived))
        {
            unread = null;
            stream.Take(packet, Sample, arrived);
        }
        else if (buffer is not null)
        {
            Sample();
        }
    }

    public void SenderFails(int system)
    {
    }

    public void ReceiverFails() =>
        (sink, ageCheck, buffer, unread, lastAccepted) = (new SdtSink(sids, rules), null, null, null, null);

    private static string Label(byte[] packet) => $"VDP {SdtFrame.CounterOf(packet)}";

    /// <summary>Another source's packet, with the next counter.</summary>
    private static byte[] Stranger(byte[] genuine, RandomSource random) => SdtFrame.Secure(
        FaultyChannel.Noise(genuine.Length - SdtFrame.Trailer, random), (uint)random.NextBits(), SdtFrame.CounterOf(genuine) + 1,
        SdtFrame.VersionOf(genuine));

    private Action<Packet> Publisher(int system) => packet =>
    {
        byte[] telegram = TrdpFrame.ProcessData(new TrdpHeader(TrdpType.Pd, comId, sequences[system]++), packet.Bytes);
        run.Trace.Wrapped(packet.TraceId, telegram);
        Array.ForEach(lanes[system], lane => lane.Send(packet with { Bytes = telegram }));
    };

    private UdpLane Lane(int system, int receiver) =>
        new(run, stream.Direction.Flow(Direction.Data, system, receiver), TrdpFrame.ProcessPort, packet => Store(receiver, packet));

    private void Store(int receiver, Packet packet)
    {
        if (receiver != stream.Receiver.Chosen || !TrdpFrame.TryReadProcessData(packet.Bytes, out _, out var data))
            return;
        if (unread is var (overwritten, arrived))
            run.Trace.Arrived(overwritten.TraceId, arrived, "overwritten before the next sample");
        run.Trace.Arrived(packet.TraceId, run.Now);
        (buffer, unread) = (data.ToArray(), (packet, run.Now));
    }

    private Reception Sample()
    {
        if (sink.Sample(buffer) is { } reason)
            return reason is SdtSink.Duplicate or SdtSink.Initial ? Reception.Pass(reason) : Reception.Reject(reason);
        if (checksAge && (ageCheck ??= new(run.Connection.Cycle, Lifetime)).IsTooOld(sink.Counter, stream.ReceiverTime))
        {
            lastAccepted = null;
            return Reception.Reject("too old");
        }
        lastAccepted = stream.ReceiverTime;
        return Reception.Accept(buffer.AsMemory(0, (int)run.Connection.Data.Bytes));
    }
}
