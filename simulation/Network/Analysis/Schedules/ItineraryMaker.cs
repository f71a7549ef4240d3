using Moment = (long Early, long Late);

namespace TrainNetLab;

/// <summary>
/// Lays out a flow's way. Frames go on as soon as they can, with two exceptions. After a forwarding engine that serves other traffic too,
/// and so takes a varying time, the gate holds them until the latest that they can be ready. And the last gates of a multicast hold its
/// copies so that all arrive at one instant.
/// </summary>
/// <param name="Topology">The network.</param>
/// <param name="Error">The most by which two clocks differ.</param>
/// <param name="Tick">What claims are rounded outwards to.</param>
/// <param name="Allowances">The longest time in each engine that serves other traffic too, by its node.</param>
/// <param name="Aligns">Whether the copies of a multicast must arrive together.</param>
internal sealed record ItineraryMaker(Topology Topology, long Error, long Tick, IReadOnlyDictionary<int, long> Allowances, bool Aligns)
{
    public Itinerary Make(Route route)
    {
        List<TimeClaim> claims = [];
        var atSource = Through(route.Source, new Moment[route.Frames], claims);
        var ready = new Moment[route.Hops.Length][];
        List<Leg> lasts = [];
        foreach (var (i, hop) in route.Hops.Index())
        {
            var (from, to, link) = Topology.Ports[hop.Port];
            long[] costs = [.. Enumerable.Repeat(route.FrameBytes, route.Frames - 1).Append(route.LastFrameBytes)
                .Select(bytes => Wire.TimeWithGap(link!.Rate, bytes))];
            var leg = new Leg(hop.Port, hop.Parent is { } parent ? ready[parent] : atSource, costs,
                link!.CableDelay.Picoseconds - Wire.GapTime(link.Rate));
            leg = Allowances.ContainsKey(from) ? leg with { Opens = FirstOpening(leg) } : leg;
            if (hop.Destination is null)
                ready[i] = Through(to, Serve(leg, claims), claims);
            else
                lasts.Add(leg);
        }
        if (Aligns && lasts.Select(leg => Serve(leg, [])[^1]).Distinct().Count() > 1)
        {
            long together = lasts.Max(leg => FirstOpening(leg) + leg.Costs.Sum() + leg.Onward);
            lasts = lasts.ConvertAll(leg => leg with { Opens = together - leg.Costs.Sum() - leg.Onward });
        }
        long delay = lasts.ConvertAll(leg => Serve(leg, claims)[^1].Late).Max();
        return new(route, route.Flow.Period!.Value.Picoseconds, [.. claims], delay);
    }

    /// <summary>The first time at which a gate can open so that the frames leave back to back, whenever they came.</summary>
    private long FirstOpening(Leg leg)
    {
        long opens = 0, ahead = 0;
        for (int k = 0; k < leg.Frames.Length; ahead += leg.Costs[k++])
            opens = Math.Max(opens, leg.Frames[k].Late + Error - ahead);
        return Cycles.Ceiling(opens, Tick);
    }

    private Moment[] Through(int node, Moment[] frames, List<TimeClaim> claims)
    {
        if (Topology.Nodes[node] is not Switch device)
            return frames;
        long service = device.ForwardingRate?.TimePerFrame().Picoseconds ?? 0, latency = device.Latency.Picoseconds;
        return service > 0 && !Allowances.ContainsKey(node)
            ? Serve(new Leg(~node, frames, [.. frames.Select(_ => service)], latency), claims)
            : [.. frames.Select(frame => (frame.Early + service + latency, frame.Late + Allowances.GetValueOrDefault(node) + latency))];
    }

    /// <summary>Claims a leg's port or engine, and tells when each frame reaches what comes next.</summary>
    private Moment[] Serve(Leg leg, List<TimeClaim> claims)
    {
        Moment free = (leg.Opens - Error ?? 0, leg.Opens + Error ?? 0);
        var ends = new Moment[leg.Frames.Length];
        foreach (var (k, (early, late)) in leg.Frames.Index())
        {
            free = (Math.Max(free.Early, early) + leg.Costs[k], Math.Max(free.Late, late) + leg.Costs[k]);
            ends[k] = (free.Early + leg.Onward, free.Late + leg.Onward);
        }
        long from = Cycles.Floor(leg.Frames.Min(frame => frame.Early) - Error, Tick);
        claims.Add(new TimeClaim(leg.Resource, from, leg.Opens ?? from, Cycles.Ceiling(free.Late + Error, Tick)));
        return ends;
    }

    /// <summary>
    /// A port or an engine: when frames are ready there, their costs, the time from there on, and when a holding gate opens.
    /// </summary>
    private sealed record Leg(int Resource, Moment[] Frames, long[] Costs, long Onward, long? Opens = null);
}
