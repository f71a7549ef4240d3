namespace TrainNetLab;

/// <summary>Equal frames that are born together, at most once a period.</summary>
/// <param name="Name">The flow that they belong to.</param>
/// <param name="Frames">How many are born together; infinite for traffic with no limit of its own.</param>
/// <param name="Period">The least time between births, in picoseconds.</param>
/// <param name="Bytes">The size of each frame.</param>
internal sealed record Burst(string Name, double Frames, double Period, double Bytes)
{
    /// <summary>For how many periods the arrival curve is the exact staircase. From there on it is the token bucket over it.</summary>
    public int ExactPeriods { get; init; } = 16;

    /// <summary>The fixed time from birth to the first server: the latency of a switch that sends.</summary>
    public double Lead { get; init; }

    /// <summary>Why the traffic has no limit, as a clause: "it is TCP".</summary>
    public string? WhyUnlimited { get; init; }
}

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
        EarliestArrival = after.Select(visit => visit.EarliestArrival + visit.LeastDelay + visit.Onward).DefaultIfEmpty().Max();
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

    /// <summary>The fixed time from departure to the next arrival: a cable, or a switch's latency.</summary>
    public double Onward { get; init; }

    /// <summary>The visit to the link over which the frames came, which caps their rate.</summary>
    public Visit? Line { get; init; }

    /// <summary>The visit to a forwarding engine between that link and this server.</summary>
    public Visit? Engine { get; init; }

    /// <summary>The longest time from arrival to departure found so far.</summary>
    public double Delay { get; set; }

    /// <summary>The latest arrival found so far, counted from the first birth.</summary>
    public double LatestArrival { get; private set; }

    public double EarliestArrival { get; }

    /// <summary>The latest that a frame reaches whatever comes next, counted from the first birth.</summary>
    public double LatestEnd => LatestArrival + Delay + Onward;

    /// <summary>The longest time from the frame's own birth to whatever comes next. A command is born at its server.</summary>
    public double SinceBirth => Traffic.Lead + Way().Sum(visit => visit.Delay + visit.Onward);

    public double Jitter => Math.Max(0, LatestArrival - EarliestArrival);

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
        var known = (LatestArrival, Bottleneck);
        LatestArrival = After.Max(before => before.LatestEnd);
        Bottleneck = IsUnlimited ? LineCap : null;
        if (Bottleneck is { } near && Line!.Bottleneck is { } far && far.Line.Cost > Line.Cost && double.IsFinite(Line.Delay))
            Bottleneck = new(far.Line, far.Least + Line.LeastDelay + near.Least, far.Most + Line.MostDelay + near.Most);
        return known != (LatestArrival, Bottleneck);
    }

    /// <summary>The most frames that arrive in a window, both ends included.</summary>
    public double FramesIn(double window) =>
        IsUnlimited ? double.PositiveInfinity : Traffic.Frames * (Math.Floor((window + Jitter) / Traffic.Period) + 1);

    /// <summary>This visit's arrival curve, which is its source's, brought forward by the jitter so far.</summary>
    public IEnumerable<ArrivalCurve.Change> Arrivals()
    {
        double period = Traffic.Period, step = Traffic.Frames * Cost, lead = Jitter % period;
        yield return new(0, step * (Math.Round((Jitter - lead) / period) + 1), 0);
        for (int k = 1; k <= Traffic.ExactPeriods; k++)
            yield return new((k * period) - lead, step, 0);
        yield return new(Traffic.ExactPeriods * period, step * lead / period, step / period);
    }
}
