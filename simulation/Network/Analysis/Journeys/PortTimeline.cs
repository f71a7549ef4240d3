namespace TrainNetLab;

/// <summary>What one Ethernet port did in a span of one replication: its gates, its credit and its frames. Times are picoseconds.</summary>
internal sealed class PortTimeline
{
    /// <summary>More frames or windows than this cannot be told apart in a picture.</summary>
    private const int MostMarks = 2_000;

    private readonly Plan plan;
    private readonly Replay replay;
    private readonly int port;

    /// <summary>Replays a run. Without an end, the span is two of the port's cycles, or else a millisecond.</summary>
    public PortTimeline(Scenario scenario, string at, string towards, Time start, Time? end, int replication,
        CancellationToken cancellation)
    {
        plan = scenario.Plan;
        port = PortRules.Find(plan.Topology, at, towards);
        (From, Until) = (start.Picoseconds,
            end?.Picoseconds ?? start.Picoseconds + ((2 * Config.Gates?.Cycle) ?? (Time.PerSecond / 1_000)));
        if (From < 0 || Until <= From || Until > Time.Horizon)
        {
            throw new InputException(
                $"A timeline cannot run from {start} to {new Time(Until)}. Start at zero or later, and end after that.");
        }
        if (replication < 0)
            throw new InputException($"There is no replication {replication}. They are counted from 0.");
        var link = plan.Topology.Ports[port].Link!;
        long margin = Wire.TimeWithGap(link.Rate, Wire.LargestFrame), cable = link.CableDelay.Picoseconds;
        replay = new Replay(plan, replication) { Shapers = new ShaperLog(watched => watched == port, From - margin, Until + margin) };
        int seen = 0;
        var crossings = replay.Collect(
            crossing => crossing.Place.Port == port && crossing.Ready < Until && crossing.Arrival - cable > From
                && (++seen <= MostMarks ? true : throw TooMany("frames")),
            cancellation);
        Frames =
        [
            .. from crossing in crossings
               let route = plan.Routes[crossing.Route]
               select new TimelineFrame(plan.Series[route.Series].Name, route.Priority, crossing.Frame.Bytes, crossing.Ready,
                   crossing.Sent.Pieces ?? [(crossing.Start, crossing.Arrival - cable)]),
        ];
        var planned = plan.Routes.Where(route => route.Hops.Any(hop => hop.Port == port)).Select(route => route.Priority);
        Priorities = [.. planned.Union(Frames.Select(frame => frame.Priority)).OrderDescending()];
    }

    public long From { get; }

    public long Until { get; }

    public string Label => plan.Topology.Label(port);

    public PortConfig Config => plan.ConfigOf(port);

    /// <summary>The priorities that use the port, from the highest.</summary>
    public IReadOnlyList<int> Priorities { get; }

    /// <summary>The frames that waited or were sent in the span.</summary>
    public IReadOnlyList<TimelineFrame> Frames { get; }

    /// <summary>When a priority may use the link: its gate is open, and if it is preemptable, it is not held.</summary>
    public IReadOnlyList<(long From, long Until)> OpenTimes(int priority)
    {
        var open = Spans(Gate.Of(replay.Context, port, priority));
        return Config.IsExpress(priority) ? open :
        [
            .. from released in Spans(Gate.OfRelease(replay.Context, port))
               from window in open
               let both = (From: Math.Max(window.From, released.From), Until: Math.Min(window.Until, released.Until))
               where both.From < both.Until
               select both,
        ];
    }

    /// <summary>The corners of a shaped priority's credit, in bits. The first and last may lie just outside the span.</summary>
    public IEnumerable<(long Time, double Bits)> Credit(int priority)
    {
        var gate = Gate.Of(replay.Context, port, priority);
        long[] edges = [.. Spans(gate).SelectMany(window => new[] { window.From, window.Until })];
        double slope = (double)Config.IdleSlopes![priority].BitsPerSecond / Time.PerSecond;
        foreach (var span in replay.Shapers!.CreditOf(port, priority).DefaultIfEmpty(new CreditSpan(From, Until, 0, From, IsIdle: true)))
        {
            long first = Math.Clamp(From, span.From, span.Until), last = Math.Clamp(Until, span.From, span.Until);
            if (span is { IsIdle: true, Bits: > 0 } && first == span.From)
                yield return (first, span.Bits);
            foreach (long time in edges.Append(span.ZeroAt).Where(time => time > first && time < last).Order().Prepend(first).Append(last))
                yield return (time, span.IsIdle && time >= span.ZeroAt ? 0 : span.Bits + (slope * gate.OpenBetween(span.From, time)));
        }
    }

    private List<(long From, long Until)> Spans(Gate gate)
    {
        var spans = gate.Starts(From, 1).TakeWhile(span => span.From < Until).Take(MostMarks + 1).ToList();
        return spans.Count > MostMarks ? throw TooMany("windows") : spans.ConvertAll(span => (span.From, Math.Min(span.Until, Until)));
    }

    private InputException TooMany(string things) =>
        new($"Port {Label} has more than {MostMarks:N0} {things} from {new Time(From)} to {new Time(Until)}. Choose a shorter time.");
}

/// <summary>A frame in a <see cref="PortTimeline"/>: when it came to the port, and when each of its pieces was sent.</summary>
internal sealed record TimelineFrame(string Flow, int Priority, int Bytes, long Ready, IReadOnlyList<(long From, long Until)> Pieces);
