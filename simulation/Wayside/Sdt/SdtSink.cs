namespace TrainNetLab.Wayside;

/// <summary>What an SDTv2 sink says of a sample.</summary>
internal enum SdtValidity
{
    /// <summary>It is new and sound.</summary>
    Fresh,

    /// <summary>It is not to be used, but the last fresh data still may be.</summary>
    Invalid,

    /// <summary>Safe communication is lost.</summary>
    Error,
}

/// <summary>How an SDTv2 sink judges, in cycles. It samples once in each cycle of its source.</summary>
/// <param name="Timeout">The cycles without fresh data that lose safe communication; also the largest step and lag of the
/// counter.</param>
internal sealed record SdtRules(int Timeout)
{
    /// <summary>For so long after a change of source, another change is an error.</summary>
    public int Guard { get; init; } = 30;

    /// <summary>Two wrong codes within so many fresh packets show a bad channel, which is then distrusted for as long.</summary>
    public int ErrorSpacing { get; init; } = 1_000;

    /// <summary>How often the latency monitor takes the counter as it finds it.</summary>
    public int LatencyInterval { get; init; } = 100;

    public byte Version { get; init; } = 1;

    public Defences Defences { get; init; } = Defences.All;
}

/// <summary>The receiving end of SDTv2, which gives the verdicts of TCNOpen's. Call <see cref="Sample"/> once a cycle.</summary>
/// <param name="sids">The source's SID, and that of any redundant source.</param>
/// <param name="rules">How it judges.</param>
internal sealed class SdtSink(IReadOnlyList<uint> sids, SdtRules rules)
{
    public const string WrongCode = "wrong safety code", Duplicate = "duplicate", Initial = "initial packet";

    private const string Late = "counter and clock disagree";

    private (uint Counter, int Cycles)? latencyStart;
    private uint signature, refusedSignature, wrongSignature;
    private int source, sinceFresh, guardLeft, spacingLeft;
    private bool hasBadChannel, hasRivalSources;

    public SdtValidity Validity { get; private set; } = SdtValidity.Error;

    /// <summary>Whether it has had an initial packet, from whose counter it judges the next.</summary>
    public bool IsInStep { get; private set; }

    public uint Counter { get; private set; }

    /// <summary>Whether a wrong code is still remembered, so that another would condemn the channel.</summary>
    public bool IsWary => spacingLeft > 0;

    private bool HasTimedOut => rules.Defences.Timeliness && sinceFresh >= rules.Timeout;

    private SdtValidity Held => Validity == SdtValidity.Error ? SdtValidity.Error : SdtValidity.Invalid;

    /// <summary>Judges what the buffer holds, new or not. Returns why it is not fresh; null if it is.</summary>
    public string? Sample(ReadOnlySpan<byte> packet)
    {
        (sinceFresh, guardLeft) = (sinceFresh + 1, Math.Max(0, guardLeft - 1));
        string? reason = !SdtFrame.HasSoundSize(packet) ? "wrong size"
            : CheckSource(packet)
                ?? (SdtFrame.VersionOf(packet) != rules.Version ? "wrong version" : CheckCounter(SdtFrame.CounterOf(packet)));
        (Validity, reason) = reason switch
        {
            null => JudgeSound(),
            WrongCode => (JudgeWrongCode(), reason),
            _ => (JudgeRefused(reason), reason),
        };
        return reason;
    }

    /// <summary>The SID is folded into the code, so a sink that ignores identity cannot check it.</summary>
    private string? CheckSource(ReadOnlySpan<byte> packet)
    {
        uint mask = rules.Defences.Identity ? rules.Defences.CodeMask() : 0, code = SdtFrame.CodeOf(packet);
        signature = SdtFrame.CodeFor(packet, sids[source]);
        if (((signature ^ code) & mask) == 0)
            return null;
        if (sids.Count == 1 || ((SdtFrame.CodeFor(packet, sids[1 - source]) ^ code) & mask) != 0)
            return WrongCode;
        bool isTooSoon = guardLeft > 0;
        (source, guardLeft, spacingLeft, hasRivalSources) = (1 - source, rules.Guard, 0, hasRivalSources || isTooSoon);
        LoseStep();
        return isTooSoon ? "two sources" : null;
    }

    private string? CheckCounter(uint counter)
    {
        if (IsInStep ? counter == Counter : signature == refusedSignature)
            return Duplicate;
        if (IsInStep && rules.Defences.Sequence && counter - Counter > rules.Timeout)
            return "out of sequence";
        Counter = counter;
        return null;
    }

    private (SdtValidity, string?) JudgeSound()
    {
        string? reason = "two sources";
        if (HasOneSource())
        {
            hasBadChannel &= spacingLeft > 0;
            spacingLeft = Math.Max(0, spacingLeft - 1);
            bool isLate = IsLate();
            refusedSignature = isLate ? signature : refusedSignature;
            reason = hasBadChannel ? "too many wrong codes" : isLate ? Late : null;
        }
        if (reason == Late)
            return (HasTimedOut ? LoseStep() : Held, reason);
        if (!IsInStep)
        {
            (IsInStep, sinceFresh) = (true, 1);
            return (HasTimedOut ? SdtValidity.Error : Held, Initial);
        }
        sinceFresh = 0;
        return (reason is null ? SdtValidity.Fresh : SdtValidity.Error, reason);
    }

    private SdtValidity JudgeRefused(string reason)
    {
        if (reason == Duplicate)
        {
            refusedSignature = signature;
            if (HasOneSource())
                IsLate();
        }
        return HasTimedOut && !hasRivalSources ? LoseStep()
            : hasBadChannel || hasRivalSources || !IsInStep ? SdtValidity.Error
            : Held;
    }

    /// <summary>The same wrong packet, sampled again, is no second error.</summary>
    private SdtValidity JudgeWrongCode()
    {
        bool isSecond = spacingLeft > 0 && signature != wrongSignature;
        if (!IsInStep)
        {
            hasBadChannel |= isSecond;
            return SdtValidity.Error;
        }
        if (isSecond || spacingLeft == 0)
            (spacingLeft, wrongSignature, hasBadChannel) = (rules.ErrorSpacing, signature, isSecond);
        return HasTimedOut ? LoseStep() : hasBadChannel ? SdtValidity.Error : Held;
    }

    /// <summary>
    /// False while two sources are rivals, and once more when the guard time has passed, at which it starts afresh.
    /// </summary>
    private bool HasOneSource()
    {
        if (!hasRivalSources)
            return true;
        if (guardLeft == 0)
        {
            hasRivalSources = false;
            LoseStep();
        }
        return false;
    }

    /// <summary>Counts a cycle of the latency monitor, and compares the counter with what it should have reached.</summary>
    private bool IsLate()
    {
        latencyStart = latencyStart is var (first, cycles) && cycles < rules.LatencyInterval ? (first, cycles + 1) : (Counter, 0);
        long lag = (int)(latencyStart.Value.Counter + (uint)latencyStart.Value.Cycles - Counter);
        return rules.Defences.Timeliness && Math.Abs(lag) >= rules.Timeout;
    }

    private SdtValidity LoseStep()
    {
        (IsInStep, latencyStart) = (false, null);
        return SdtValidity.Error;
    }
}
