namespace TrainNetLab;

/// <summary>UniPRP's duplicate discard at one receiver, for one sender. It remembers only the last number.</summary>
internal sealed class UniPrpDiscard(int window)
{
    public const int DefaultWindow = 64;

    private ulong? last;

    public enum Verdict
    {
        Deliver,
        Duplicate,

        /// <summary>The number lies beyond the window, so the sender must have restarted. The frame is discarded.</summary>
        Restart,
    }

    public Verdict Judge(ulong sequence)
    {
        var verdict = !(sequence <= last) ? Verdict.Deliver : last - sequence > (ulong)window ? Verdict.Restart : Verdict.Duplicate;
        last = verdict == Verdict.Duplicate ? last : sequence;
        return verdict;
    }
}
