namespace TrainNetLab;

/// <summary>A line that spaced some frames out, and the least and most time since they left it, in which they may bunch again.</summary>
internal readonly record struct Cap(Visit Line, double Least, double Most);

/// <summary>One traffic's passage through one server. A multicast's visits form a tree. Times are picoseconds.</summary>
internal sealed class Visit
{
    /// <param name="traffic">What passes.</param>
    /// <param name="server">Where it passes.</param>
    /// <param name="cost">How long one frame keeps the server busy.</param>
    /// <param name="after">The visits whose last to end brings the frame here: the hop before, or a command's samples.</param>
    public Visit(Burst traffic, QueueServer server, double cost, params Visit[] after)
    {
        (Traffic, Server, Cost, After) = (traffic, server, cost, after);
        EarliestArrival = after.Select(visit => visit.EarliestEnd).DefaultIfEmpty().Max();
        (EarliestStart, Due) = (EarliestArrival, traffic.Timing is null ? double.PositiveInfinity : 0);
        server.Visits.Add(this);
        foreach (var visit in after)
            visit.Server.Next.Add(server);
    }

    public Burst Traffic { get; }

    public QueueServer Server { get; }

    public double Cost { get; }

    public IReadOnlyList<Visit> After { get; }

    /// <summary>Its priority, which the server turns into a rank.</summary>
    public int Priority { get; init; }

    /// <summary>The end of the cost that the frame does not wait for: the gap after it.</summary>
    public double Rest { get; init; }

    /// <summary>The least time from arrival to departure.</summary>
    public double LeastDelay { get; init; }

    /// <summary>The cost of the smallest frame that it stands for, which can wait longest.</summary>
    public double LeastCost => Traffic.LeastBytes is null ? Cost : LeastDelay + Rest;

    /// <summary>The fixed time from departure to the next arrival: a cable, or a switch's latency.</summary>
    public double Onward { get; init; }

    /// <summary>The visit to the link over which the frames came, which caps their rate.</summary>
    public Visit? Line { get; init; }

    /// <summary>The visit to a forwarding engine between that link and this server.</summary>
    public Visit? Engine { get; init; }

    /// <summary>The longest time from arrival to departure found so far.</summary>
    public double Delay { get; set; }

    /// <summary>The latest departure that the timetable has found so far, counted from birth.</summary>
    public double Due { get; set; }

    /// <summary>The bucket that regulates the frames here. They then count as arriving when they become eligible.</summary>
    public StreamMeter? Regulator { get; init; }

    /// <summary>How much later than their latest arrival the regulator can make frames eligible. Only a flow's first one can.</summary>
    public double Hold { get; init; }

    /// <summary>The visits that bring the frames of other sizes which drain the same regulator.</summary>
    public IReadOnlyList<Visit> HeldWith { get; set; } = [];

    /// <summary>The bucket that polices the frames at the far end of this link.</summary>
    public StreamMeter? Policer { get; init; }

    public bool MayBePoliced => Policer?.MayRunDry() ?? false;

    /// <summary>The last bucket that the frames passed; null if there is none.</summary>
    public Metered? Metered
    {
        get => Regulator is null ? field : Regulator.IsReplicated ? null : new(Regulator, 0, Server.Passage);
        private set;
    }

    /// <summary>The latest arrival found so far, counted from the first birth.</summary>
    public double LatestArrival { get => field + Hold; private set; }

    public double EarliestArrival { get; }

    /// <summary>The earliest that its service starts. The timetable may know of a wait, before any later visit is made.</summary>
    public double EarliestStart { get; set; }

    public double EarliestEnd => EarliestStart + LeastDelay + Onward;

    /// <summary>The latest that a frame reaches whatever comes next, counted from the first birth.</summary>
    public double LatestEnd => Math.Min(LatestArrival + Delay, Due) + Onward;

    /// <summary>The longest time from the frame's own birth to whatever comes next. A command is born at its server.</summary>
    public double SinceBirth =>
        Traffic.Lead + (Way().Last().After.Count == 0 ? LatestEnd : Way().Sum(visit => visit.Delay + visit.Onward));

    public double Jitter => Math.Max(0, LatestArrival - EarliestArrival) + Traffic.Jitter;

    public bool IsUnlimited => double.IsInfinity(Traffic.Frames) || double.IsInfinity(LatestArrival);

    /// <summary>The cap that the line puts on the frames; null where they are born.</summary>
    public Cap? LineCap => Line is null ? null
        : Engine is null ? new(Line, Line.Onward, Line.Onward)
        : new(Line, Line.Onward + Engine.LeastDelay + Engine.Onward, Line.Onward + Engine.MostDelay + Engine.Onward);

    /// <summary>For traffic with no limit, the slowest line so far since which its delay is bounded.</summary>
    public Cap? Bottleneck { get; private set; }

    /// <summary>The longest delay, even before any has been found.</summary>
    private double MostDelay => Math.Max(Delay, LeastDelay);

    /// <summary>This visit and the same frame's earlier ones, backwards.</summary>
    public IEnumerable<Visit> Way()
    {
        for (var visit = this; visit is not null; visit = visit.Engine ?? visit.Line)
            yield return visit;
    }

    /// <summary>Takes over what was found at the visits before this one, and tells whether that is news.</summary>
    public bool Inherit()
    {
        var known = (LatestArrival, Bottleneck, Metered);
        LatestArrival = After.Concat(HeldWith).Max(before => before.LatestEnd);
        Metered = (Engine ?? Line) switch
        {
            { Policer: { IsReplicated: false } policer } => new(policer, 0, 0),
            { Metered: var (meter, least, most) } last => new(meter, least + last.LeastDelay, most + last.MostDelay),
            _ => null,
        };
        Bottleneck = IsUnlimited && Regulator is null ? LineCap : null;
        if (Bottleneck is { } near && Line!.Bottleneck is { } far && far.Line.Cost > Line.Cost && double.IsFinite(Line.Delay))
            Bottleneck = new(far.Line, far.Least + Line.LeastDelay + near.Least, far.Most + Line.MostDelay + near.Most);
        return known != (LatestArrival, Bottleneck, Metered);
    }

    /// <summary>The most frames that arrive in a window, both ends included.</summary>
    public double FramesIn(double window) => Traffic.Frames == 0 ? 0
        : IsUnlimited ? double.PositiveInfinity
        : Traffic.Frames * (Math.Floor((window + Jitter + Traffic.Slack) / Traffic.Period) + 1);

    /// <summary>This visit's arrival curve, which is its source's, brought forward by the jitter so far.</summary>
    public IEnumerable<ArrivalCurve.Change> Arrivals() => Staircase(Cost, Jitter);

    /// <summary>The source's arrival curve, for some cost of a frame and some jitter.</summary>
    public IEnumerable<ArrivalCurve.Change> Staircase(double cost, double jitter) => (Traffic.Peaks ?? []).Aggregate(
        Steps(cost, jitter + Traffic.Slack),
        (curve, peak) => ArrivalCurve.Of([.. curve]).CappedBy(cost * (peak.Depth + (peak.Rate * jitter)), cost * peak.Rate));

    private IEnumerable<ArrivalCurve.Change> Steps(double cost, double jitter)
    {
        double period = Traffic.Period, step = Traffic.Frames * cost, lead = jitter % period;
        yield return new(0, step * (Math.Round((jitter - lead) / period) + 1), 0);
        for (int k = 1; k <= Traffic.ExactPeriods; k++)
            yield return new((k * period) - lead, step, 0);
        yield return new(Traffic.ExactPeriods * period, step * lead / period, step / period);
    }
}
