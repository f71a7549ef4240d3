namespace TrainNetLab;

/// <summary>
/// Finds offsets at which no two claims ever overlap. Two periodic claims meet only through the greatest common divisor of their periods,
/// so no hyperperiod is laid out. Flows take the first free offset, one after another. Those that find none move forward in the order,
/// and the search starts again. Its limits count steps, not seconds, so the answer is the same on every machine.
/// </summary>
internal sealed class OffsetSearch(IReadOnlyList<Itinerary> flows, long tick, CancellationToken cancellation)
{
    private const long MostSteps = 150_000_000, MostStepsForOne = 5_000_000;
    private const int MostAttempts = 3_000;

    private long steps;

    /// <summary>The best attempt: each flow's offset, or null where it found none.</summary>
    public long?[] Run()
    {
        int[] first = [.. Enumerable.Range(0, flows.Count).OrderBy(i => flows[i].Route is not null).ThenBy(i => flows[i].Period)
            .ThenByDescending(i => flows[i].Claims.Sum(claim => claim.Length))];
        double[] places = new double[flows.Count];
        foreach (var (place, flow) in first.Index())
            places[flow] = place;
        var random = new RandomSource(0, 0, "schedule");
        long?[]? best = null;
        for (int attempt = 0; attempt < MostAttempts && steps < MostSteps; attempt++)
        {
            // Packing from zero leaves the longest gaps. Starting a few flows elsewhere gets out of a rut.
            var offsets = Attempt(first.OrderBy(flow => places[flow]), flow =>
                attempt > 8 && random.Chance(Math.Min(0.3, 3.0 / flows.Count)) ? random.Below(flows[flow].Period / tick) * tick : 0);
            if (best is null || offsets.Count(offset => offset is null) < best.Count(offset => offset is null))
                best = offsets;
            if (!offsets.Contains(null))
                break;
            foreach (var (place, flow) in first.OrderBy(flow => places[flow]).ToList().Index())
                places[flow] = offsets[flow] is null ? (place * random.Uniform()) - 0.5 : place;
        }
        return best!;
    }

    private long?[] Attempt(IEnumerable<int> order, Func<int, long> start)
    {
        long?[] offsets = new long?[flows.Count];
        Dictionary<int, List<(long Period, long From, long Length)>> taken = [];
        foreach (int index in order)
        {
            cancellation.ThrowIfCancellationRequested();
            var flow = flows[index];
            if ((offsets[index] = FirstFree(flow, taken, start(index))) is not { } offset)
                continue;
            foreach (var claim in flow.Claims)
            {
                taken.TryAdd(claim.Resource, []);
                taken[claim.Resource].Add((flow.Period, offset + claim.From, claim.Length));
            }
        }
        return offsets;
    }

    private long? FirstFree(Itinerary flow, Dictionary<int, List<(long Period, long From, long Length)>> taken, long start)
    {
        List<(long From, long Length, long Every)> bans = [];
        foreach (var claim in flow.Claims)
        {
            foreach (var other in taken.GetValueOrDefault(claim.Resource) ?? [])
            {
                long every = other.Period == flow.Period ? flow.Period : Cycles.Gcd(flow.Period, other.Period);
                bans.Add((Cycles.Mod(other.From - claim.Until + 1, every), other.Length + claim.Length - 1, every));
            }
        }
        steps += 20L * (bans.Count + 10);
        if (bans.Exists(ban => ban.Length >= ban.Every) || flow.Claims.Any(claim => claim.Length > flow.Period))
            return null;
        bans.Sort();
        long offset = start, end = start + bans.Select(ban => ban.Every).Distinct().Aggregate(1L, Cycles.Lcm),
            limit = steps + MostStepsForOne;
        for (int i = 0, passed = 0; passed < bans.Count; i = i + 1 < bans.Count ? i + 1 : 0)
        {
            long into = Cycles.Mod(offset - bans[i].From, bans[i].Every);
            (offset, passed) = into < bans[i].Length ? (offset + bans[i].Length - into, 1) : (offset, passed + 1);
            if (++steps > limit || offset >= end)
                return null;
        }
        return offset % flow.Period;
    }
}
