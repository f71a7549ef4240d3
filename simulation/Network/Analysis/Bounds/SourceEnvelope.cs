using System.Numerics;

namespace TrainNetLab;

/// <summary>
/// The most that a source with varying sizes or times can send. Its worst pattern of messages is cut into frames, and those are sorted into
/// a few classes by size. Each class counts at its largest size, and keeps to a long-run rate and to token buckets at higher rates.
/// </summary>
internal static class SourceEnvelope
{
    /// <summary>Up to this many sizes are each a class. Beyond that, a class is a doubling.</summary>
    private const int MostExactSizes = 4;

    private const int MostPeaks = 20;

    /// <summary>A depth is raised by this many frames, so that rounding cannot put a step too late.</summary>
    private const double Margin = 1e-6;

    public static int SmallestFrame(Route route) => route.Flow.Traffic is not { LeastData: var least } || least == route.Data
        ? route.LastFrameBytes
        : route.LastFrameOf(route.Frames > 1 ? 0 : least);

    /// <summary>The traffic of a route whose gaps have a least value, and whose sizes a largest.</summary>
    public static List<Burst> Of(Route route, string name, ClockError clock)
    {
        var timing = route.Flow.Traffic!.Request ?? route.Flow;
        var (times, cycle) = Pattern(timing);
        var frames = times.Zip(Sizes(route, times.Length)).SelectMany(message => FramesOf(route, message.First, message.Second)).ToList();
        bool isExact = frames.Select(frame => frame.Most).Distinct().Take(MostExactSizes + 1).Count() <= MostExactSizes;
        List<Burst> bursts = [];
        foreach (var size in frames.GroupBy(frame => isExact ? frame.Most : BitOperations.Log2((uint)frame.Most)))
        {
            var (least, most) = (size.Min(frame => frame.Least), size.Max(frame => frame.Most));
            var burst = Rested(Envelope(name, most, [.. size], cycle, repeats: timing.Trace is not { Repeat: null }), timing.Traffic!);
            burst = burst with
            {
                Period = burst.Period / clock.Speed,
                Slack = burst.Slack / clock.Speed,
                Jitter = (timing.Jitter.Picoseconds / clock.Speed) + clock.Bunching,
                Peaks = [.. burst.Peaks!.Select(peak => (peak.Depth, peak.Rate * clock.Speed))],
            };
            bursts.Add(least == most ? burst : burst with { LeastBytes = least });
            // It brings no work, but shows each server the size that costs most for its bytes.
            if (least < most)
                bursts.Add(new Burst(name, 0, burst.Period, least) { Peaks = [], ExactPeriods = 0 });
        }
        return bursts;
    }

    /// <summary>When messages are due, at the closest, and the time after which that comes again.</summary>
    private static (long[] Times, double Cycle) Pattern(Flow flow)
    {
        if (flow.Trace is { } trace)
        {
            long span = (trace.Times[^1] - trace.Times[0]).Picoseconds;
            return ([.. trace.Times.Select(time => time.Picoseconds)], trace.Repeat?.Picoseconds ?? Math.Max(span, Time.PerSecond));
        }
        long gap = flow.Traffic!.Gaps?.Least ?? flow.Period!.Value.Picoseconds;
        int count = flow.Video?.Group.Length ?? 1;
        return ([.. Enumerable.Range(0, count).Select(place => place * gap)], (double)count * gap);
    }

    private static IEnumerable<(long Least, long Most)> Sizes(Route route, int count) => route.Flow switch
    {
        { Video: { } video } => video.Pictures(),
        { Trace.Sizes: [_, ..] sizes } => sizes.Select(size => (size.Bytes, size.Bytes)),
        var flow => Enumerable.Repeat((flow.Traffic!.LeastData, route.Data), count),
    };

    private static IEnumerable<Born> FramesOf(Route route, long time, (long Least, long Most) data)
    {
        int count = route.FramesFor(data.Most), last = route.LastFrameOf(data.Most);
        if (data.Least < data.Most)
            return [new(time, count, route.LastFrameOf(count > 1 ? 0 : data.Least), count > 1 ? route.FrameBytes : last)];
        return count == 1
            ? [new(time, 1, last, last)]
            : [new(time, count - 1, route.FrameBytes, route.FrameBytes), new(time, 1, last, last)];
    }

    private static Burst Envelope(string name, int bytes, List<Born> frames, double cycle, bool repeats)
    {
        double total = frames.Sum(born => (double)born.Count), rate = total / cycle;
        if (frames[0].Time == frames[^1].Time)
            return new(name, total, cycle, bytes) { Peaks = [] };
        List<(double Depth, double Rate)> buckets = [(Depth(frames, rate, repeats ? cycle : null), rate)];
        double shallowest = Depth(frames, 1, repeats ? cycle : null);
        while (buckets.Count <= MostPeaks && buckets[^1].Depth > shallowest + Margin)
            buckets.Add((Depth(frames, rate *= 2, repeats ? cycle : null), rate));
        return Bucket(name, bytes, buckets[0]) with { Peaks = buckets[1..] };
    }

    /// <summary>
    /// The fullest that a queue of these frames gets, if it drains at some rate. At the mean rate or above, two cycles show it.
    /// </summary>
    private static double Depth(List<Born> frames, double rate, double? cycle)
    {
        double level = 0, depth = 0;
        for (int i = 0; i < frames.Count * (cycle is null ? 1 : 2); i++)
        {
            var born = frames[i % frames.Count];
            double gap = i == 0 ? 0 : born.Time - frames[(i - 1) % frames.Count].Time + (i == frames.Count ? cycle!.Value : 0);
            level = Math.Max(0, level - (rate * gap)) + born.Count;
            depth = Math.Max(depth, level);
        }
        return depth + Margin;
    }

    /// <summary>
    /// A source with a longest burst and a shortest rest is on for no more than a share of any window, and the rest of one burst.
    /// </summary>
    private static Burst Rested(Burst burst, PlannedTraffic traffic)
    {
        if (traffic.Bursts is not ({ Most: < Time.Horizon and var on }, { Least: > 0 and var off }))
            return burst;
        double rate = burst.Frames / burst.Period, depth = burst.Frames + (rate * burst.Slack), share = on / ((double)on + off);
        return Bucket(burst.Name, burst.Bytes, (depth + (rate * on * (1 - share)) + Margin, rate * share)) with
        {
            Peaks = [(depth, rate), .. burst.Peaks!],
        };
    }

    private static Burst Bucket(string name, double bytes, (double Depth, double Rate) bucket) =>
        new(name, 1, 1 / bucket.Rate, bytes) { Slack = (bucket.Depth - 1) / bucket.Rate };

    /// <summary>Frames that are born together, and the range of their sizes.</summary>
    private readonly record struct Born(long Time, int Count, int Least, int Most);
}
