namespace TrainNetLab.Wayside;

/// <summary>Follows one section's output, and holds it against where the trains really are.</summary>
internal sealed class SectionLog(AxleCounter counter, int section, TraceRecorder trace)
{
    private readonly Time[] timeIn = new Time[3];
    private SectionState state = SectionState.Disturbed;
    private Time since, longestFalseClear;
    private long disturbances;
    private bool startedLate;

    public IReadOnlyList<(Time From, Time Until)> TrainsInside { get; } = counter.TrainsInside(section);

    public void Set(SectionState next, Time now)
    {
        if (now >= counter.Duration || next == state)
            return;
        Close(now);
        state = next;
        disturbances += next == SectionState.Disturbed ? 1 : 0;
        Trace(now);
    }

    /// <summary>Notes what is on the track, and what the section reads.</summary>
    public void Trace(Time now)
    {
        if (!trace.IsRecording)
            return;
        bool hasTrain = TrainsInside.Any(train => train.From <= now && now < train.Until);
        trace.State($"track {section}", now, hasTrain ? "train" : "empty", hasTrain ? Health.Neutral : Health.Working);
        trace.State($"section {section}", now, state.ToString().ToLowerInvariant(), state switch
        {
            SectionState.Clear => Health.Working,
            SectionState.Occupied => Health.Neutral,
            _ => Health.Stopped,
        });
    }

    public SectionResult Finish()
    {
        Close(counter.Duration);
        return new SectionResult(
            section,
            timeIn[(int)SectionState.Clear],
            timeIn[(int)SectionState.Occupied],
            timeIn[(int)SectionState.Disturbed],
            disturbances + (startedLate ? 1 : 0),
            longestFalseClear)
        {
            StartedLate = startedLate,
        };
    }

    private void Close(Time now)
    {
        timeIn[(int)state] += now - since;
        startedLate |= since == Time.Zero && state == SectionState.Disturbed && now > counter.Timeout;
        if (state == SectionState.Clear)
        {
            longestFalseClear = TrainsInside
                .Select(train => (train.Until < now ? train.Until : now) - (train.From > since ? train.From : since))
                .Append(longestFalseClear)
                .Max();
        }
        since = now;
    }
}
