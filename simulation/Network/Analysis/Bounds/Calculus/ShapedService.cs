namespace TrainNetLab;

/// <summary>
/// The waits at a port with gates or credit-based shapers, for the jitters found so far and any offsets. A service is written as the
/// time that it denies to a priority, like the arrivals of a higher one. Several are valid at once, and a frame gets the best.
/// </summary>
internal sealed class ShapedService(QueueServer server)
{
    /// <summary>Every choice of rivals to write off is tried, up to this many choices.</summary>
    private const int MostChoices = 8;

    /// <summary>How many of a priority's frame sizes below its largest are tried as the guard at a window's end.</summary>
    private const int MostGuards = 2;

    /// <summary>How much more credit a frame can cost if it is cut as often as it can be.</summary>
    private const double MostCutOverhead = 1 + ((double)Wire.CutOverhead / Wire.SmallestPiece);

    private readonly Dictionary<int, List<ArrivalCurve>> unshaped = [];

    /// <summary>Each argument that bounds the wait of one priority's frames, as a function of a frame's own cost.</summary>
    public IEnumerable<Func<double, double>> Waits(List<Visit> level, bool dropping)
    {
        var own = server.Ahead(level);
        // An admitted frame finds at most a full buffer, a frame that has begun, and the debt of one more.
        double full = dropping ? server.FullBuffers(level) + (2 * level.Max(visit => visit.Cost)) : double.PositiveInfinity;
        foreach (var denied in Services(level[0].Priority))
        {
            var service = new LeftoverService(denied, 0);
            if (own?.Plus(denied).BusyPeriod(0) is { } busy)
                yield return cost => service.LongestWait(own, cost, busy);
            if (double.IsFinite(full))
                yield return cost => service.TimeFor(full - cost);
        }
    }

    /// <summary>The share of the port's time that a priority is sure of in the long run.</summary>
    public double Share(int priority) => Math.Max(0, Services(priority).Select(RateLeft).DefaultIfEmpty().Max());

    /// <summary>The most that a priority's credit and gate let it have, the rest of the traffic aside.</summary>
    public double CreditShare(int priority) => (SlopeOf(priority) ?? 1) * OpenShare(priority);

    private static double RateLeft(ArrivalCurve denied) => 1 - denied.Pieces[^1].Slope;

    /// <summary>The latency with which a service keeps up a rate.</summary>
    private static double LatencyAt(ArrivalCurve denied, double rate) =>
        new LeftoverService(denied, 0).LongestWait(ArrivalCurve.Line(0, rate), 0, double.PositiveInfinity);

    private double? SlopeOf(int priority) => server.Config.IdleSlopes?.TryGetValue(priority, out var slope) ?? false
        ? slope.BitsPerSecond * server.ByteTime / 8 / Time.PerSecond
        : null;

    private double OpenShare(int priority) => server.Config.Gates is { } gates ? (double)gates[priority].OpenTime / gates.Cycle : 1;

    /// <summary>
    /// A shaped queue is two servers in a row. Until its credit was last not positive, it sent at least what the idle slope earned while
    /// its gate was open; and since then it has been served like a queue with no shaper. So their latencies add up, at a common rate.
    /// </summary>
    private List<ArrivalCurve> Services(int priority)
    {
        if (SlopeOf(priority) is not { } slope)
            return Unshaped(priority);
        if (server.Gates.Shut(priority) is not { } shut)
            return [];
        var level = server.Level(priority);
        bool isCut = server.CanBeCut(priority), isGated = server.Config.Gates is not null;
        double earned = slope * (isGated ? 1 - server.Clock.Wander : 1) / (isCut ? MostCutOverhead : 1);
        // Each wait for credit ends on a whole picosecond of the port's clock.
        double begun = isCut ? level.Max(visit => visit.Cost) : 0, rounding = isGated ? 1 + (server.Clock.Band * 1.25) : 1;
        return
        [
            .. from denied in Unshaped(priority)
               let most = Math.Min(earned * RateLeft(shut), RateLeft(denied))
               where most > 0
               let least = Math.Min(most, Aggregate.Load(level))
               from rate in isGated ? [most, (most + least) / 2] : new[] { most }
               let latency = LatencyAt(shut, rate / earned) + LatencyAt(denied, rate) + rounding
               where double.IsFinite(latency)
               select ArrivalCurve.Line((rate * latency) + begun, 1 - rate),
        ];
    }

    /// <summary>A rival either counts by what it can send, or its windows are written off. Neither is always better.</summary>
    private List<ArrivalCurve> Unshaped(int priority)
    {
        if (unshaped.TryGetValue(priority, out var services))
            return services;
        uint rivals = server.Gates.Overlapping(priority);
        var outputs = Enumerable.Range(0, PortConfig.Priorities).Where(rival => (rivals & (1u << rival)) != 0)
            .Select(rival => (Bit: 1u << rival, Work: Output(rival, priority))).ToList();
        uint unlimited = outputs.Where(output => output.Work is null).Aggregate(0u, (mask, output) => mask | output.Bit);
        var choices = Enumerable.Range(0, 1 << PortConfig.Priorities).Select(mask => (uint)mask)
            .Where(mask => (mask & ~rivals) == 0 && (mask & unlimited) == unlimited && (mask == 0 || server.Config.Gates is not null))
            .ToList();
        return unshaped[priority] =
        [
            .. from avoided in choices.Count <= MostChoices ? choices : [unlimited, rivals]
               let denied = server.Gates.Denied(priority, avoided)
               where denied is not null
               select outputs.Where(output => (output.Bit & avoided) == 0).Aggregate(denied, (sum, output) => sum.Plus(output.Work!)),
            .. unlimited == 0 ? WithShorterGuards(priority, [.. outputs.Select(output => output.Work!)]) : [],
        ];
    }

    /// <summary>
    /// A window's end is wasted only by the frame at the head of the queue, so a rare long frame need not shorten every window. It is
    /// charged its excess once, and once more for each window in which rivals keep it from starting at all.
    /// </summary>
    private IEnumerable<ArrivalCurve> WithShorterGuards(int priority, List<ArrivalCurve> rivals)
    {
        var sizes = server.Level(priority).GroupBy(visit => visit.Cost - visit.Rest).OrderByDescending(size => size.Key).ToList();
        double delay = sizes.Max(size => size.Max(visit => visit.Delay));
        for (int longer = 1; longer < Math.Min(sizes.Count, MostGuards + 1) && double.IsFinite(delay); longer++)
        {
            double guard = sizes[longer].Key;
            var charges = sizes.Take(longer).Select(size =>
                Aggregate.Of(size)?.Widened(delay).Times((size.Key - guard) / size.First().Cost)).ToList();
            if (charges.Contains(null) || server.Gates.WithGuard(priority, (long)guard) is not var (denied, shortest))
                yield break;
            yield return rivals.Select(work => work.Times(1 + ((sizes[0].Key - guard) / shortest))).Concat(charges)
                .Aggregate(denied, (sum, work) => sum.Plus(work!));
        }
    }

    /// <summary>The most that a rival can send in a window: what can have arrived, or waited, and what its credit allows.</summary>
    private ArrivalCurve? Output(int rival, int victim)
    {
        var level = server.Level(rival);
        double delay = level.Max(visit => visit.Delay + visit.Rest);
        var output = double.IsFinite(delay) ? Aggregate.Of(level)?.Widened(delay) : null;
        if (SlopeOf(rival) is { } slope && server.RankOf(rival) > server.RankOf(victim))
        {
            // Credit is earned no faster than all the time, and no faster than in whole windows.
            double fastest = slope * (1 + server.Clock.Wander), window = server.Config.Gates?[rival].OpenTime ?? 0;
            double stepped = server.Config.Gates is null ? 0 : server.Clock.Band;
            foreach (var (rate, ahead) in (ReadOnlySpan<(double, double)>)[(fastest, stepped),
                (fastest * OpenShare(rival), stepped + window)])
            {
                double highCredit = rate * Unshaped(rival).Select(denied => LatencyAt(denied, rate)).Append(double.PositiveInfinity).Min();
                double burst = highCredit + (2 * fastest * ahead) + (Math.Max(0, 1 - slope) * level.Max(visit => visit.Cost));
                if (double.IsFinite(burst))
                    output = output is null ? ArrivalCurve.Line(burst, rate) : ArrivalCurve.Of([.. output.CappedBy(burst, rate)]);
            }
        }
        return output?.Times(server.Config.IsExpress(victim) ? 1 : server.CutFactor);
    }
}
