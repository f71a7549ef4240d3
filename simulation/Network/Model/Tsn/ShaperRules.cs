namespace TrainNetLab;

/// <summary>What gates, shapers and token buckets must satisfy, alone and with the frames that cross them.</summary>
internal static class ShaperRules
{
    public const int MostGateEntries = 100_000;

    /// <summary>The longest rest of a frame that cannot be cut.</summary>
    private const int LongestUncut = Wire.SmallestPiece + Wire.SmallestFrame - 1;

    public static void CheckValues(Review.Part part, PortSettings entry)
    {
        foreach (var slope in entry.IdleSlopes?.Values ?? [])
            part.Rate(nameof(entry.IdleSlopes), slope);
        part.NotNegative(nameof(entry.GateOffset), entry.GateOffset);
        var gates = entry.Gates ?? [];
        part.Require(gates.Length <= MostGateEntries, nameof(entry.Gates),
            $"has {gates.Length:N0} gate entries. Give at most {MostGateEntries:N0}.");
        part.Require(gates.Sum(gate => gate.For.TotalSeconds) <= Limits.Latency.TotalSeconds, nameof(entry.Gates),
            "has gates whose cycle is longer than an hour. Shorten the entries.");
        foreach (var (index, gate) in gates.Index().Where(gate => gate.Item.For <= Time.Zero))
            part.Review.Of(gate, $"gate entry {index + 1} of {part.Label}").Positive(nameof(gate.For), gate.For);
    }

    /// <summary>Checks what all entries come to at one port.</summary>
    public static void CheckPort(Review review, Topology topology, int port, PortConfig config)
    {
        var rate = topology.Ports[port].Link!.Rate;
        foreach (var (priority, slope) in config.IdleSlopes?.Where(pair => pair.Value.BitsPerSecond > rate.BitsPerSecond) ?? [])
        {
            review.Of(config.SlopesEntry!, $"port {topology.Label(port)}").Add(nameof(PortSettings.IdleSlopes),
                $"has the idle slope {slope} for priority {priority}, above its link's {rate}. Lower the slope, or raise the rate.");
        }
        if (config.Express == 0 && config.Gates?.Entries.FirstOrDefault(entry => entry.Hold) is { } holding)
        {
            review.Of(holding, $"port {topology.Label(port)}").Add(nameof(holding.Hold),
                "has a gate entry with hold, but preempts nothing. Give it express priorities, such as \"express: [7]\".");
        }
    }

    /// <summary>Checks each flow's buckets, and that its frames can pass each port on its way.</summary>
    public static void CheckRoutes(Plan plan, Review review)
    {
        Dictionary<(int Port, int Priority), (Route Route, int Bytes)> largest = [];
        foreach (var (index, route) in plan.Routes.Index())
        {
            if (!IsWayBack(plan, index) && route.Flow.Imitates is null)
                CheckBuckets(plan, review.Of(route.Flow, $"flow {route.Flow.Name}"), route);
            int bytes = IsWayBack(plan, index) && !route.Flow.IsTwoWay ? Wire.SmallestFrame : route.FrameBytes;
            foreach (var hop in route.Hops.Where(hop => plan.IsInUse(index) && plan.ConfigOf(hop.Port).Gates is not null))
            {
                if (bytes > largest.GetValueOrDefault((hop.Port, route.Priority)).Bytes)
                    largest[(hop.Port, route.Priority)] = (route, bytes);
            }
        }
        foreach (var ((port, priority), (route, bytes)) in largest)
        {
            if (WhyStuck(plan, port, priority, bytes, plan.Series[route.Series].Name) is { } why)
                review.Of(plan.ConfigOf(port).GatesEntry!, $"port {plan.Topology.Label(port)}").Add(nameof(PortSettings.Gates), why);
        }
    }

    /// <summary>Whether a route carries a TCP flow's acknowledgements, which its buckets leave alone.</summary>
    public static bool IsWayBack(Plan plan, int route) => plan.Routes[route].Reverse < route;

    /// <summary>
    /// The time that a frame needs between two holds to get on. Without stated holds, one that cannot be cut has its gate.
    /// </summary>
    public static long ReleaseNeeded(PortConfig config, BitRate rate, int priority, int bytes) =>
        config.IsExpress(priority) || (bytes <= LongestUncut && !config.Gates!.HasHolds) ? 0
        : Wire.TimeWithGap(rate, Math.Min(bytes, LongestUncut));

    private static string? WhyStuck(Plan plan, int port, int priority, int bytes, string flow)
    {
        var (config, rate) = (plan.ConfigOf(port), plan.Topology.Ports[port].Link!.Rate);
        long needed = Wire.FrameTime(rate, bytes), longest = config.Gates![priority].Longest, released = config.Gates.Released.Longest;
        if (longest == 0)
            return $"never opens the gate of priority {priority}, which flow {flow} needs. Add {priority} to an entry's \"open\".";
        if (longest < needed)
        {
            return $"opens the gate of priority {priority} for {new Time(longest)} at most, and a frame of flow {flow} fits no "
                + $"such window: its {new Size(bytes)} and preamble take {new Time(needed)}. "
                + "Lengthen a window to that, or send smaller frames.";
        }
        long release = ReleaseNeeded(config, rate, priority, bytes);
        return released >= release ? null
            : $"holds preemptable frames for all but {new Time(released)} at a time, so those of flow {flow} cannot get on. "
                + $"Leave {new Time(release)} between two holds.";
    }

    private static void CheckBuckets(Plan plan, Review.Part part, Route route)
    {
        Check(nameof(Flow.Regulate), route.Flow.Regulate);
        Check(nameof(Flow.Police), route.Flow.Police);
        if (route.Flow.Regulate is null)
            return;
        foreach (var hop in route.Hops.Where(hop => plan.ConfigOf(hop.Port).Discipline is not null))
        {
            part.Require(plan.Topology.Nodes[plan.Topology.Ports[hop.Port].From] is not Switch, nameof(Flow.Regulate),
                $"is regulated at port {plan.Topology.Label(hop.Port)}, which has a queue discipline of your own. Keep one of them.");
        }

        void Check(string property, TokenBucket? bucket)
        {
            if (bucket is null)
                return;
            var own = part.Review.Of(bucket, $"\"{Keys.Of(property)}\" of {part.Label}");
            own.Rate(nameof(bucket.Rate), bucket.Rate);
            if (own.Range(nameof(bucket.Burst), bucket.Burst, 1, Limits.Transfer))
            {
                own.Require(bucket.Burst.Bytes >= route.FrameBytes, nameof(bucket.Burst),
                    $"has the burst {bucket.Burst}, which never holds "
                    + $"enough tokens for a frame of {new Size(route.FrameBytes)}. Give at least that.");
            }
        }
    }
}
