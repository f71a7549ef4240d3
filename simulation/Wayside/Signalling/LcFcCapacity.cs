namespace TrainNetLab.Wayside;

/// <summary>
/// The paper's two measurements. It runs a system as usual for the delays; then it offers one PON more than it can carry, down from
/// the LC and up from one FC, and counts what arrives.
/// </summary>
public sealed record LcFcCapacity() : Experiment<LcFcCapacityResult>("LC/FC capacity")
{
    private const int Rounds = 100;
    private const double MostFrames = 2e6;

    /// <summary>The system to measure.</summary>
    public LcFcSystem System { get; init; } = new();

    private LcFcSystem Subject => System with { Seed = Seeds.Of(System, this) };

    /// <summary>Whole rounds, so that the FC has as many turns in the window wherever they fall.</summary>
    private Time Window => System.Pon.Round * (long)Rounds;

    private Time FrameTime => System.Pon.Rate.TimeFor(TimeSlot.WireBytes(System.Payload.Bytes));

    internal override void Check()
    {
        Require.Complete(this);
        System.Check();
        if (Window / FrameTime > MostFrames)
            throw new InputException($"A round of {System.Pon.Round} is too long to saturate. Give a smaller Slot or more Upstream.");
        Seeds.NoteCorrection(System, this);
    }

    internal override RunOutput Run(int replication, CancellationToken cancellation) => JsonRuns.Measure(() =>
    {
        var usual = new LcFcRun(Subject, replication).Run(cancellation).Devices;
        var (down, up) = Saturate(replication, cancellation);
        return new CapacityOutcome(
            down / Window.TotalSeconds, up / Window.TotalSeconds, usual.Max(d => d.LongestDown), usual.Max(d => d.LongestUp));
    });

    internal override IResultBuilder<LcFcCapacityResult> NewResult() =>
        JsonRuns.Merge<CapacityOutcome, LcFcCapacityResult>((runs, totals) => new LcFcCapacityResult(this, runs, totals));

    internal override Table Compare(IReadOnlyList<LcFcCapacityResult> results) => Table.Of(
        "Capacity and delay of each system",
        results,
        ("System", result => result.Name),
        ("Capacity down (kbps)", result => result.Down),
        ("Capacity up (kbps)", result => result.Up),
        ("Max down (ms)", result => result.MaxCommandDelay),
        ("Max up (ms)", result => result.MaxFeedbackDelay)) with
    {
        Notes = [.. TableNotes.Warnings(results, result => result.Name, result => result.Warnings)],
    };

    /// <summary>The frames that arrive in a window, which opens once the first have had time to cross.</summary>
    private (long Down, long Up) Saturate(int replication, CancellationToken cancellation)
    {
        const LcFcPath Path = LcFcPath.A;
        var opens = (System.Pon.Round * 2L) + 10.Milliseconds();
        var (end, packet) = (opens + Window, new Packet(new byte[System.Payload.Bytes], Time.Zero));
        var slot = new TimeSlot(System.Pon, 0, Time.Zero);
        long down = 0, up = 0, burst = (System.Pon.Slot.Bytes / TimeSlot.WireBytes(System.Payload.Bytes)) + 1;
        LcFcNetwork.Of(Subject with { Devices = 1, Duration = end, Maintenance = [] })
            .WithProcess(LcFcNetwork.Lc(Path), lc =>
                lc.Every(Time.Zero, FrameTime * 0.9, end, () => lc.Send(LcFcNetwork.Commands(Path), packet)))
            .WithProcess(LcFcNetwork.Fc(1, Path), fc =>
                fc.Every(Time.Zero, System.Pon.Round / burst, end, () => fc.Send(LcFcNetwork.Feedback(1, Path), packet, slot)))
            .WithProcess(LcFcNetwork.Fc(1, Path), fc => fc.Listen(_ => down += fc.Now >= opens && fc.Now < end ? 1 : 0))
            .WithProcess(LcFcNetwork.Lc(Path), lc => lc.Listen(_ => up += lc.Now >= opens && lc.Now < end ? 1 : 0))
            .Run(replication, cancellation);
        return (down, up);
    }
}

internal sealed record CapacityOutcome(double FramesDownASecond, double FramesUpASecond, Time LongestDown, Time LongestUp);
