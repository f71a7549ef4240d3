using SimSharp;

namespace TrainNetLab.Wayside;

/// <summary>
/// One safety connection in one run of its network: the two ends with their cycles and failures, a stream for each direction, and
/// a campaign's injector. Scenarios, trials and campaigns of all three protocols are wired here.
/// </summary>
internal sealed class ConnectionRun
{
    /// <summary>
    /// SDTv2 samples, so a frame is seen only if it comes before the sample. A campaign samples late, to hide few faults.
    /// </summary>
    private const double SamplingPhaseInCampaigns = 0.9;

    private readonly Duplex near, far;
    private readonly Rssp2Session? session;
    private long bytes;

    public ConnectionRun(ScenarioRun network, SafetyConnection connection)
    {
        (Network, Connection, Bench) = (network, connection, connection.Bench());
        var directions = connection.Directions();
        (near, far) = (new Duplex(this, directions[0].Senders), new Duplex(this, directions[0].Receivers));
        Streams = [.. directions.Select(way =>
            way.IsBack ? new SafetyStream(this, way, far, near) : new SafetyStream(this, way, near, far))];
        session = connection.Protocol == SafetyProtocol.Rssp2 ? new Rssp2Session(this) : null;
        foreach (var stream in Streams)
        {
            stream.Start(session?.For(stream)
                ?? (connection.Protocol == SafetyProtocol.Sdt ? new SdtStream(this, stream) : new Rssp1Stream(this, stream)));
        }

        var phase = Bench.Injector is not null && connection.Protocol == SafetyProtocol.Sdt
            ? connection.Cycle * SamplingPhaseInCampaigns
            : Random(connection.Name).Uniform(connection.Cycle);
        Engine.Process(Every(Time.Zero, connection.Cycle, NearCycle));
        Engine.Process(Every(phase, connection.FarClock().TrueLength(connection.Cycle), FarCycle));
    }

    public ScenarioRun Network { get; }

    public SafetyConnection Connection { get; }

    public Bench Bench { get; }

    /// <summary>The data that flows out, then any that flows back.</summary>
    public IReadOnlyList<SafetyStream> Streams { get; }

    public Engine Engine => Network.Engine;

    public Time Now => new(Engine.Clock);

    public TraceRecorder Trace => Bench.Trace;

    private SafetyStream? Back => Streams.Count > 1 ? Streams[1] : null;

    public RandomSource Random(string owner) => (Bench.Random ?? Network.Context.Random)(owner);

    public int RouteOf(string flow) => Network.Plan.Routes.Index().First(route => route.Item.Flow.Name == flow).Index;

    public void After(Time delay, Action act)
    {
        if (delay == Time.Zero)
            act();
        else
            Engine.Wait(delay).AddCallback(_ => act());
    }

    /// <summary>Puts a frame through a faulty channel, and sends what comes out, each packet after its hold.</summary>
    public void Pass(FaultyChannel channel, byte[] frame, Action<Packet> send)
    {
        foreach (var packet in channel.Pass(Now, frame))
            After(packet.Hold, () => send(packet));
    }

    public void CountFrame(int size) => bytes += Now >= Network.Plan.Scenario.Warmup ? size : 0;

    public void Finish()
    {
        foreach (var stream in Streams)
            stream.Finish(Engine.IsAbandoned ? Now : new Time(Engine.Duration));
        session?.Dispose();
    }

    public ConnectionOutcome Outcome() =>
        new([.. Streams.Select(stream => stream.Outcome())], bytes, near.Takeovers + far.Takeovers + (session?.SwitchOvers ?? 0));

    private IEnumerable<Event> Every(Time first, Time period, Action act)
    {
        for (var next = first; ; next += period)
        {
            yield return Engine.Wait(next - Now);
            act();
        }
    }

    private void NearCycle()
    {
        var outward = Streams[0];
        Bench.Injector?.Tick(Now, [new Target(outward.Observer, [outward.Data])],
            Streams.All(stream => stream.Protocol.HasRecovered));
        if (Bench.Injector is { IsDone: true } || (Bench.IsReplay && !Trace.IsRecording))
            Engine.Abandon();
        Back?.ReceiverCycle();
        outward.SenderCycle();
    }

    private void FarCycle()
    {
        Streams[0].ReceiverCycle();
        Back?.SenderCycle();
    }
}
