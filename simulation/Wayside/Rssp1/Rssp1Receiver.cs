namespace TrainNetLab.Wayside;

/// <summary>
/// The receiving end of an RSSP-1 connection. Call <see cref="Tick"/> once a cycle and <see cref="Receive"/> for each frame,
/// with the time on the receiver's own clock. It starts out of step, and its output is safe whenever it is out of step.
/// </summary>
public sealed class Rssp1Receiver
{
    internal const string OutOfStep = "out of step";

    private readonly Rssp1Station station, sender;
    private readonly Rssp1Settings settings;
    private uint ownCycle, lastCycle;
    private Rssp1Words ownStamp, lastStamp;
    private (SseFrame Frame, Time Sent)? request;
    private Time lastGood, due;
    private byte[]? output;

    /// <summary>Makes a receiver whose first tick begins its cycle <paramref name="firstCycle"/>.</summary>
    public Rssp1Receiver(Rssp1Station station, Rssp1Station sender, Rssp1Settings? settings = null, uint firstCycle = 0)
    {
        (this.station, this.sender, this.settings) = (Require.NotNull(station), Require.NotNull(sender), settings ?? new Rssp1Settings());
        Require.Complete(this.settings);
        Require.None(this.settings.Problems());
        (ownCycle, ownStamp) = (firstCycle - 1, Rssp1Codes.Step(station.Sid, firstCycle - 1L));
    }

    /// <summary>Whether it knew the sender's time stamp after the last tick or frame.</summary>
    public bool IsInStep { get; private set; }

    /// <summary>How often it has fallen out of step.</summary>
    public int Resynchronisations { get; private set; }

    private Defences Defences => settings.Defences;

    /// <summary>The data on which the application may act; null if it must take its safe state.</summary>
    public byte[]? OutputAt(Time now) => HasTimedOut(now) ? null : output;

    /// <summary>Begins the receiver's next cycle. Returns an SSE to send, if it is out of step and awaits no answer.</summary>
    public byte[]? Tick(Time now)
    {
        (ownCycle, ownStamp) = (ownCycle + 1, Rssp1Codes.Step(ownStamp, 1));
        if (HasTimedOut(now))
            LoseStep();
        if (IsInStep || now - request?.Sent <= settings.AnswerTimeout)
            return null;
        request = (new SseFrame(station.Address, sender.Address, ownCycle, station.Sid ^ ownStamp), now);
        return request.Value.Frame.Encode();
    }

    /// <summary>Judges a frame.</summary>
    public Reception Receive(ReadOnlySpan<byte> frame, Time now)
    {
        bool hasTimedOut = HasTimedOut(now);
        if (hasTimedOut)
            LoseStep();
        var decoded = Rssp1Frame.Decode(frame, Defences.CodeMask(before: 64));
        return decoded.Frame switch
        {
            null => Drop(decoded.Reason!),
            var other when Defences.Identity && (other.Source, other.Destination) != (sender.Address, station.Address) =>
                Drop("wrong address"),
            { IsStandby: true } => Reception.Pass("from the standby system"),
            SsrFrame answer => Synchronise(now, answer),
            RsdFrame when !IsInStep => Reception.Reject(hasTimedOut ? "time-out" : OutOfStep),
            RsdFrame data => Check(now, data),
            _ => Reception.Pass("an SSE, which is for a sender"),
        };
    }

    /// <summary>Forgets the sender's time stamp and any question that it has asked, as when its node fails.</summary>
    internal void Reset()
    {
        LoseStep();
        request = null;
    }

    private Reception Synchronise(Time now, SsrFrame answer)
    {
        if (request is not var (asked, sent) || answer.RequestCycle != asked.Cycle)
            return Drop("SSR not asked for");
        if (Defences.Timeliness && now - sent > settings.AnswerTimeout)
            return Drop("SSR too late");
        (lastCycle, lastStamp) = (answer.Cycle, answer.Initial ^ asked.Enquiry ^ sender.Sid ^ sender.DataVersion);
        // Times count from the question, not from the answer: only then is a delayed answer unable to make old data look new.
        (lastGood, due, request, IsInStep) = (sent, sent, null, true);
        return Reception.Pass("now in step");
    }

    private Reception Check(Time now, RsdFrame frame)
    {
        // The signed difference stays right when the counter wraps.
        int gap = (int)(frame.Cycle - lastCycle);
        if (Defences.Sequence && gap <= 0)
            return Drop(gap == 0 ? "repeated cycle" : "old cycle");
        if (Defences.Sequence && gap >= (settings.Strict ? 2 : settings.Window))
            return Resynchronise($"{gap - 1} missing");
        var stamp = Rssp1Codes.Step(lastStamp, gap);
        var wrong = frame.Svc ^ Rssp1Codes.Svc(frame.Data.Span, sender.Sid, stamp);
        // The SID and the time stamp are folded into the SVC, so a receiver that ignores identity cannot check it.
        if (Defences.Identity && ((wrong.Channel1 & Defences.CodeMask()) | (wrong.Channel2 & Defences.CodeMask(before: 32))) != 0)
            return Resynchronise("wrong SVC");
        if (settings.Strict && Defences.Timeliness && !AgreesWithClock(now, gap))
            return Resynchronise("cycle and clock disagree");
        var reception = Reception.Accept(frame.Data, Defences.Sequence && gap > 1 ? $"{gap - 1} missing" : null);
        (lastCycle, lastStamp, lastGood, output) = (frame.Cycle, stamp, now, reception.Data);
        return reception;
    }

    /// <summary>A frame is due within the cycle before <see cref="due"/>, and has one more cycle of grace on either side.</summary>
    private bool AgreesWithClock(Time now, int gap)
    {
        double cyclesLate = ((now - due) / settings.Cycle) - gap;
        if (cyclesLate is < -2 or > 1)
            return false;
        due += settings.Cycle * gap;
        return true;
    }

    private bool HasTimedOut(Time now) => IsInStep && Defences.Timeliness && now - lastGood > settings.Timeout;

    private Reception Drop(string reason) => settings.Strict ? Resynchronise(reason) : Reception.Reject(reason);

    private Reception Resynchronise(string reason)
    {
        LoseStep();
        return Reception.Reject(reason);
    }

    private void LoseStep()
    {
        Resynchronisations += IsInStep ? 1 : 0;
        (IsInStep, output) = (false, null);
    }
}
