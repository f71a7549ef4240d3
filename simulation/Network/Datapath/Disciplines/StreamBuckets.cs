using System.Runtime.InteropServices;

namespace TrainNetLab;

/// <summary>A token bucket in a run. It is exact, in bits times 10¹², and is worked out only when a frame comes.</summary>
internal sealed class Bucket(TokenBucket settings)
{
    private const long PerByte = 8 * Time.PerSecond;

    private readonly long rate = settings.Rate.BitsPerSecond;
    private readonly Int128 burst = Math.BigMul(settings.Burst.Bytes, PerByte);

    /// <summary>The tokens at time t are rate × t less this, up to the burst.</summary>
    private Int128 spent = Int128.MinValue;

    /// <summary>When there are tokens for a frame that arrives at a time, after all that took some before it.</summary>
    public long EligibleAt(long arrival, int bytes)
    {
        var needed = SpentWith(arrival, bytes);
        return needed <= Math.BigMul(rate, arrival) ? arrival : (long)Int128.Min((needed + rate - 1) / rate, OutputPort.LatestStart);
    }

    /// <summary>Takes a frame's tokens, even if they are still to come.</summary>
    public void Take(long arrival, int bytes) => spent = SpentWith(arrival, bytes);

    public void Fill() => spent = Int128.MinValue;

    private Int128 SpentWith(long arrival, int bytes) => Int128.Max(spent, Math.BigMul(rate, arrival) - burst) + (bytes * PerByte);
}

/// <summary>The buckets of regulated and policed flows in one run. Each is made when its first frame comes.</summary>
internal sealed class StreamBuckets
{
    private const int NoStream = -1;

    private readonly Datapath datapath;
    private readonly Topology topology;
    private readonly Dictionary<(int Stream, int Port), Bucket> shapers = [];
    private readonly Dictionary<(int Stream, int Node), Bucket> meters = [];
    private readonly Dictionary<int, uint> regulated = [];
    private readonly HashSet<int> policed = [];
    private readonly int[] streams;
    private readonly uint regulatedAnywhere;

    /// <param name="datapath">The datapath that is being wired.</param>
    /// <param name="mayStray">Whether a route's frames may come to any port.</param>
    public StreamBuckets(Datapath datapath, Func<int, bool> mayStray)
    {
        var plan = datapath.Plan;
        (this.datapath, topology, streams) = (datapath, plan.Topology, new int[plan.Routes.Length]);
        Array.Fill(streams, NoStream);
        Dictionary<string, int> firstRoutes = [];
        foreach (var (index, route) in plan.Routes.Index())
        {
            if (route.Flow is { Regulate: null, Police: null } || ShaperRules.IsWayBack(plan, index))
                continue;
            firstRoutes.TryAdd(route.Flow.Stream, index);
            streams[index] = firstRoutes[route.Flow.Stream];
            uint priority = route.Flow.Regulate is null ? 0 : 1u << route.Priority;
            regulatedAnywhere |= mayStray(index) ? priority : 0;
            foreach (var hop in route.Hops)
                regulated[hop.Port] = regulated.GetValueOrDefault(hop.Port) | priority;
            if (route.Flow.Police is not null)
                policed.UnionWith(EntrancesOf(route, mayStray(index)));
        }
        if (firstRoutes.Count > 0)
            datapath.Context.Faults.NodeChanged += Fill;
    }

    /// <summary>A bit for each priority whose queue at a port is ordered by eligibility time.</summary>
    public uint RegulatedAt(int port) => IsSwitch(topology.Ports[port].From) ? regulated.GetValueOrDefault(port) | regulatedAnywhere : 0;

    /// <summary>Whether a port's link may lead a policed frame into its first switch.</summary>
    public bool PolicesAfter(int port) => policed.Contains(port);

    /// <summary>
    /// The bucket that regulates a frame at its port, if any does. Each copy of a multicast has its own, which sees the same arrivals.
    /// </summary>
    public Bucket? ShaperOf(in Frame frame)
    {
        var (route, port, _, _) = datapath.InfoOf(frame.Hop);
        return streams[route] != NoStream && datapath.Plan.Routes[route].Flow.Regulate is { } settings
            ? CollectionsMarshal.GetValueRefOrAddDefault(shapers, (streams[route], port), out _) ??= new Bucket(settings)
            : null;
    }

    /// <summary>Meters a frame that will arrive at a switch. False if it is dropped there.</summary>
    public bool TryAdmit(in Frame frame, long arrival)
    {
        var (route, port, parent, _) = datapath.InfoOf(frame.Hop);
        if (streams[route] == NoStream || datapath.Plan.Routes[route].Flow.Police is not { } settings)
            return true;
        for (; parent is { } hop; parent = datapath.InfoOf(hop).Parent)
        {
            if (IsSwitch(topology.Ports[datapath.InfoOf(hop).Port].To))
                return true;
        }
        var meter = CollectionsMarshal.GetValueRefOrAddDefault(meters, (streams[route], topology.Ports[port].To), out _) ??= new(settings);
        if (meter.EligibleAt(arrival, frame.Bytes) > arrival)
            return false;
        meter.Take(arrival, frame.Bytes);
        return true;
    }

    private bool IsSwitch(int node) => topology.Nodes[node] is Switch;

    private IEnumerable<int> EntrancesOf(Route route, bool mayStray) =>
        from port in mayStray ? Enumerable.Range(0, topology.Ports.Length) : route.Hops.Select(hop => hop.Port)
        let sender = topology.Ports[port].From
        where IsSwitch(topology.Ports[port].To) && (sender == route.Source || !IsSwitch(sender))
        select port;

    /// <summary>A switch that crashes comes back with full buckets.</summary>
    private void Fill(int node, bool isUp)
    {
        if (isUp)
            return;
        foreach (var (_, bucket) in shapers.Where(shaper => topology.Ports[shaper.Key.Port].From == node))
            bucket.Fill();
        foreach (var (_, bucket) in meters.Where(meter => meter.Key.Node == node))
            bucket.Fill();
    }
}
