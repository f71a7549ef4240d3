namespace TrainNetLab;

/// <summary>What each route's source can send, as the calculus sees it.</summary>
internal sealed class Senders(Plan plan)
{
    /// <summary>The longest message whose frames are followed one by one through a timetable.</summary>
    public const int MostTimedFrames = 1024;

    private readonly HashSet<string> programmed = [.. plan.Scenario.Processes.Select(process => process.Node)];
    private readonly Dictionary<int, List<Burst>> envelopes = [];

    /// <summary>The way back of a TCP transfer carries only ACKs. An application's connection has data both ways.</summary>
    public bool CarriesData(int route) =>
        plan.Routes[route] is var way && (way.Reverse is null || way.Reverse > route || way.Flow.IsTwoWay);

    /// <summary>
    /// Whether it is a scenario's own flow, that waits for no request. Of a service's, only the first servers' variant is.
    /// </summary>
    public static bool KeepsOwnTime(Flow flow) => flow is { Series: null, Driven: false, ReplyTo: null };

    /// <summary>How far apart the clocks can be that timed frames and gates follow.</summary>
    public ClockSpread Spread() => ClockSpread.Of(plan, plan.Routes.Where(IsTimed).Select(route => route.Source)
        .Concat(plan.PortConfigs.Where(port => port.Value.Gates is not null).Select(port => plan.Topology.Ports[port.Key].From)));

    /// <summary>Of frames of unknown size, the smallest costs an engine most, and the largest blocks a port longest.</summary>
    public IEnumerable<Burst> TrafficOf(int index, Time? period)
    {
        var route = plan.Routes[index];
        var flow = route.Flow;
        string name = flow.Series ?? flow.Name;
        if (flow.Transport == Transport.Tcp)
            return Unlimited("is TCP", Wire.SmallestFrame, CarriesData(index) ? route.FrameBytes : Wire.SmallestFrame);
        if (flow.Series is null && programmed.Contains(flow.From))
        {
            return Unlimited($"is open to a process at {flow.From}",
                Wire.SmallestFrame, flow.Frame is null ? Wire.FrameFor(flow, Wire.UdpData) : Wire.LargestFrame);
        }
        string? whyUnlimited = flow.Arrivals == Arrivals.Poisson ? "has Poisson arrivals"
            : (flow.Traffic?.Request ?? flow).Traffic?.Gaps?.Least == 0 ? "draws its gaps with no min"
            : flow.Payloads is { Max: null, Values: [] } ? "draws its payloads with no max"
            : null;
        if (whyUnlimited is not null)
            return Unlimited(whyUnlimited, SourceEnvelope.SmallestFrame(route), route.FrameBytes);
        // A command follows its samples, not its server's clock.
        var clock = flow.Period is null || flow.ReplyTo is not null || !MessageTimes.FollowsClock(flow)
            ? default
            : ClockError.Of(plan, route.Source);
        if (flow.Traffic is not null)
            return envelopes.GetValueOrDefault(index) ?? (envelopes[index] = SourceEnvelope.Of(route, name, clock));
        var full = new Burst(name, route.Frames, period!.Value.Picoseconds / clock.Speed, route.FrameBytes) { Jitter = clock.Bunching };
        var last = full with { Frames = 1, Bytes = route.LastFrameBytes };
        return IsTimed(route)
            ? Enumerable.Range(0, route.Frames).Select(place => last with
            {
                Bytes = place == route.Frames - 1 ? last.Bytes : full.Bytes,
                Timing = new(index, place, flow.Offset.Picoseconds, period.Value.Picoseconds, route.Priority),
            })
            : last.Bytes == full.Bytes ? [full] : [full with { Frames = route.Frames - 1 }, last];

        IEnumerable<Burst> Unlimited(string why, params int[] sizes) =>
            sizes.Distinct().Select(bytes => new Burst(name, double.PositiveInfinity, 1, bytes) { WhyUnlimited = why });
    }

    private bool IsTimed(Route route) => route.Frames <= MostTimedFrames
        && route.Flow is { Period: not null, Arrivals: Arrivals.Periodic, RandomOffset: false, Regulate: null, Paths: null, Traffic: null }
        && KeepsOwnTime(route.Flow)
        && route.Hops.All(hop => plan.Topology.Ports[hop.Port].Link is not null)
        && route.Hops.Any(hop => plan.ConfigOf(hop.Port).Gates is not null);
}
