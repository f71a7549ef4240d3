namespace TrainNetLab.Wayside;

/// <summary>One replication of an <see cref="Rssp1Connection"/>. With an injector, it runs until that is done.</summary>
internal sealed class Rssp1Run(Rssp1Connection connection, int replication, Injector? injector = null)
{
    public const string DataFlow = $"{Name} {Direction.Data}", RequestFlow = $"{Name} {Direction.Requests}";

    private const string Name = "RSSP-1";

    public Rssp1Outcome Run(CancellationToken cancellation)
    {
        var (cycle, end) = (connection.Settings.Cycle, connection.Duration);
        var trace = new TraceRecorder(isOn: replication == 0 && injector is null);
        var network = new ScenarioRun(connection.Wired().Plan, replication);
        var run = new ConnectionRun(network, Described(trace));
        var stream = run.Streams[0];
        var meter = new OutputMeter(cycle, end);
        long senderFailures = 0, receiverFailures = 0;
        stream.OutputRead += (now, isLive) => meter.Note(now, isSafe: !isLive);
        stream.Sender.Changed += (_, isDown) => senderFailures += isDown ? 1 : 0;
        stream.Receiver.Changed += (_, isDown) => receiverFailures += isDown ? 1 : 0;

        byte[] networkBytes = network.Run(cancellation).Fingerprinted().ToArray();
        run.Finish();

        var (outcome, protocol) = (stream.Outcome(), (Rssp1Stream)stream.Protocol);
        var counts = new Rssp1Counts(
            outcome.Sent, outcome.Accepted, protocol.Asked, protocol.Answered, protocol.Resynchronisations,
                outcome.OldestAtDelivery);
        return new(counts, meter.Finish(), outcome.Errors, outcome.Verdicts, trace.ToTrace(name: "", end), networkBytes)
        {
            OldestInUse = outcome.OldestInUse == counts.UsualOldestInUse(cycle) ? null : outcome.OldestInUse,
            Failures = new Rssp1Failures(senderFailures, receiverFailures, outcome.Unsent),
        };
    }

    private SafetyConnection Described(TraceRecorder trace) => new(Name, SafetyProtocol.Rssp1, connection.From, connection.To)
    {
        Cycle = connection.Settings.Cycle,
        Timeout = connection.Settings.Timeout,
        AnswerTimeout = connection.Settings.AnswerTimeout,
        Window = connection.Settings.Window,
        Strict = connection.Settings.Strict,
        Data = connection.Data,
        Bench = new Bench
        {
            Faults = connection.Faults,
            Defences = connection.Settings.Defences,
            Injector = injector,
            Trace = trace,
            Random = owner => new RandomSource(connection.Seed, replication, owner),
            FirstCycle = connection.FirstCycle,
            DriftPpm = connection.DriftPpm,
        },
    };
}
