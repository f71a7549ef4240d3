using System.Numerics;

namespace TrainNetLab;

// Lays a plan out in the flat arrays of the hot path.
internal sealed partial class Fabric
{
    private readonly Plan plan;
    private readonly OutputPort[] ports;
    private readonly int[] routeOfHop, destinationsBeyond;
    private readonly IFrameTap? tap;

    public Fabric(ScenarioRun run, IFrameTap? tap)
    {
        (plan, engine, ledger, this.tap, calendar) = (run.Plan, run.Engine, run.Ledger, tap, run.Engine.Calendar);
        var topology = plan.Topology;
        bridges = [.. topology.Nodes.Select(node => node is Switch device
            ? new Bridge { Service = device.ForwardingRate?.TimePerFrame().Picoseconds ?? 0, Latency = device.Latency.Picoseconds }
            : default)];
        ports = [.. topology.Ports.Select((_, port) => new OutputPort(plan, port, run.Downtime.OfPort(port), run.Random))];
        lines = new Line[ports.Length];
        sources = new Source[plan.Routes.Length];
        hops = new Hop[plan.Routes.Sum(route => route.Hops.Length)];
        (routeOfHop, destinationsBeyond, receivers) = (new int[hops.Length], new int[hops.Length], new IReceiver[hops.Length]);
        int first = 0;
        foreach (int route in InOrderOfBirth(run.Births.Offsets))
        {
            Lay(route, first);
            first += plan.Routes[route].Hops.Length;
        }
        RankArrivals();
        Cells = WifiCell.AllOf(plan, engine, this, run.Random, (port, station) => ports[port].Station = station);
        for (int port = 0; port < ports.Length; port++)
            Watch(port);
    }

    /// <summary>The Wi-Fi cell of each access point, in their order.</summary>
    public IReadOnlyList<WifiCell> Cells { get; }

    public long FrameHops => lines.Sum(line => line.Frames);

    /// <summary>A width of bucket with which the calendar's wheel spans sixteen of the longest hops.</summary>
    public static int BucketShift(Plan plan)
    {
        long longest = plan.Routes.SelectMany(route => route.Hops.Select(hop => plan.Topology.Ports[hop.Port].Link is { } link
            ? Wire.FrameTime(link.Rate, route.FrameBytes) + link.CableDelay.Picoseconds
            : 0)).DefaultIfEmpty().Max();
        return Math.Clamp(BitOperations.Log2((ulong)longest / (Calendar.Buckets / 16)) + 1, 12, 20);
    }

    /// <summary>The route to which a frame's hop belongs, and the hop's place in <see cref="Route.Hops"/>.</summary>
    public (int Route, int Hop) Place(int hop) => (routeOfHop[hop], hop - sources[routeOfHop[hop]].FirstHop);

    /// <summary>Puts a receiver at every destination of a route.</summary>
    public void Attach(int route, IReceiver receiver)
    {
        for (int hop = sources[route].FirstHop; hop < sources[route].FirstHop + plan.Routes[route].Hops.Length; hop++)
        {
            receivers[hop] = receiver;
            if (hops[hop].FirstChild == None)
                (hops[hop].Ending, hops[hop].Rank) = (receiver.Reacts ? Ending.Reaction : Ending.Receiver, Ranks.Delivery);
        }
        sources[route].Parcels = receiver as Parcels;
    }

    /// <summary>Stops a route's births, or lifts one such stop.</summary>
    public void Block(int route, bool blocked) => sources[route].Blocks += blocked ? 1 : -1;

    /// <summary>Counts the births of some routes in another series from now on. Their receivers must count the arrivals to match.</summary>
    public void CountIn(IEnumerable<int> routes, int series)
    {
        foreach (int route in routes)
            sources[route].Series = series;
    }

    /// <summary>
    /// A long train's hops exceed the cache. In the order of their use, the processor fetches them ahead. A route without a period,
    /// such as a command's, stays with the one before it.
    /// </summary>
    private int[] InOrderOfBirth(long[] offsets)
    {
        var keys = new (long Period, long Phase, int Route)[offsets.Length];
        for (int route = 0; route < keys.Length; route++)
        {
            keys[route] = plan.Routes[route].Flow.Period is { Picoseconds: var period }
                ? (period, offsets[route] % period, route)
                : keys[Math.Max(0, route - 1)] with { Route = route };
        }
        return [.. keys.Order().Select(key => key.Route)];
    }

    private void Lay(int index, int first)
    {
        var route = plan.Routes[index];
        ref var source = ref sources[index];
        source = new Source { FirstHop = None, Series = route.Series, Destinations = route.Flow.To.Length, Bytes = route.FrameBytes };
        for (int i = 0; i < route.Hops.Length; i++)
            hops[first + i].FirstChild = None;
        // Backwards, so that each list of siblings ends up in the route's order.
        for (int i = route.Hops.Length - 1; i >= 0; i--)
        {
            var (port, parent, destination) = route.Hops[i];
            ref var hop = ref hops[first + i];
            ref int eldest = ref parent is null ? ref source.FirstHop : ref hops[first + parent.Value].FirstChild;
            (hop.Sibling, eldest) = (eldest, first + i);
            (hop.Port, hop.Bytes, hop.Priority) = (port, (ushort)source.Bytes, (byte)route.Priority);
            (hop.Occupies, hop.Flight) = ports[port].TimesOf(source.Bytes);
            (hop.Ending, hop.Target) = destination is null ? (Ending.Bridge, plan.Topology.Ports[port].To) : (Ending.Count, route.Series);
            hop.Data = (ushort)Math.Min(route.Data, ushort.MaxValue);
            ports[port].Carries(route.Priority);
            routeOfHop[first + i] = index;
            destinationsBeyond[first + i] += destination is null ? 0 : 1;
            if (parent is not null)
                destinationsBeyond[first + parent.Value] += destinationsBeyond[first + i];
        }
    }

    /// <summary>Of frames that arrive together, the one that was longest on its wire set out first.</summary>
    private void RankArrivals()
    {
        long[] flights = [.. hops.Select(hop => -hop.Flight).Distinct().Order()];
        foreach (ref var hop in hops.AsSpan())
            hop.Rank = (ushort)Math.Min(ushort.MaxValue, Ranks.Arrival + Array.BinarySearch(flights, -hop.Flight));
    }
}
