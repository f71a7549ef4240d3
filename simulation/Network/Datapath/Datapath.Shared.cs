using System.Numerics;

namespace TrainNetLab;

// The wiring that follows from a plan alone, which its runs share.
internal sealed partial class Datapath
{
    /// <summary>A run is short if a planned hop carries fewer frames than this, on average.</summary>
    private const int FramesOfAShortRun = 100;

    private static readonly PerPlan<int> BucketShifts = new(FindBucketShift);

    /// <summary>
    /// The order of hops bears on speed alone, and less than laying them out does in a short run. So short runs share one.
    /// </summary>
    private static readonly PerPlan<KeptLayout?> KeptLayouts = new(plan =>
        Load.FrameHops(plan.Routes, plan.Scenario.Duration) < FramesOfAShortRun * plan.Routes.Sum(route => (double)route.Hops.Length)
            ? new KeptLayout()
            : null);

    /// <summary>A width of bucket with which the calendar's wheel spans sixteen of the longest hops.</summary>
    public static int BucketShift(Plan plan) => BucketShifts[plan];

    private static int FindBucketShift(Plan plan)
    {
        long longest = plan.Routes.SelectMany(route => route.Hops.Select(hop => plan.Topology.Ports[hop.Port].Link is { } link
            ? Wire.FrameTime(link.Rate, route.FrameBytes) + link.CableDelay.Picoseconds
            : 0)).DefaultIfEmpty().Max();
        return Math.Clamp(BitOperations.Log2((ulong)longest / (Calendar.Buckets / 16)) + 1, 12, 20);
    }

    private sealed record HopLayout(Source[] Starts, Hop[] Hops, HopInfo[] Infos);

    private sealed class KeptLayout
    {
        public HopLayout? Layout { get; set; }
    }
}
