namespace TrainNetLab;

/// <summary>What the shapers of some ports did in a span of a replayed run.</summary>
internal sealed class ShaperLog(Func<int, bool> watchesPort, long from, long until)
{
    private readonly List<(int Port, int Priority, CreditSpan Span)> credit = [];
    private readonly Dictionary<(int Hop, long Ready), long> eligibility = [];

    public IEnumerable<CreditSpan> CreditOf(int port, int priority) =>
        credit.Where(entry => (entry.Port, entry.Priority) == (port, priority)).Select(entry => entry.Span);

    /// <summary>When a frame became eligible at its port; null if it is not regulated there.</summary>
    public long? EligibilityOf(Crossing crossing) =>
        eligibility.TryGetValue((crossing.Frame.Hop, crossing.Ready), out long time) ? time : null;

    public void Add(int port, int priority, CreditSpan span)
    {
        if (span.Until >= from && span.From <= until && watchesPort(port))
            credit.Add((port, priority, span));
    }

    public void Add(int port, in PortFrame frame, long eligible)
    {
        if (eligible >= from && frame.Ready <= until && watchesPort(port))
            eligibility[(frame.Frame.Hop, frame.Ready)] = eligible;
    }
}
