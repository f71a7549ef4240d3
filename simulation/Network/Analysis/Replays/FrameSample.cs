using System.Numerics;

namespace TrainNetLab;

/// <summary>
/// Keeps a bounded number of crossings. When there are too many, the busiest flows keep one message in two, four and so on, each with
/// its whole way, so that a rare flow is still seen beside a busy one.
/// </summary>
internal sealed class FrameSample(Plan plan)
{
    public const int MostCrossings = 4_000;

    private const int DeepestLevel = 61;

    private readonly Dictionary<int, List<Crossing>> bySeries = [];
    private readonly int[] levels = new int[plan.Series.Length];
    private readonly List<Crossing> followed = [];
    private int count;

    public IEnumerable<(Crossing Crossing, bool IsFollowed)> Crossings =>
        bySeries.Values.SelectMany(some => some).Select(one => (one, false)).Concat(followed.Select(one => (one, true)));

    /// <summary>Each series that had frames, and one in how many of its messages is kept.</summary>
    public IEnumerable<(int Series, long OneIn)> Series => bySeries.Keys.Order().Select(series => (series, 1L << levels[series]));

    /// <summary>A followed crossing is always kept.</summary>
    public void Add(in Crossing crossing, bool isFollowed)
    {
        int series = plan.Routes[crossing.Route].Series;
        if (!bySeries.TryGetValue(series, out var kept))
            bySeries[series] = kept = [];
        if (isFollowed)
        {
            followed.Add(crossing);
        }
        else if (LevelOf(crossing) >= levels[series])
        {
            kept.Add(crossing);
            if ((count += WeightOf(crossing)) > MostCrossings)
                Thin();
        }
    }

    private static int WeightOf(Crossing crossing) => crossing.Sent.Pieces?.Count ?? 1;

    /// <summary>Halves the flows that hold nearly as much as the one that holds most, until there is room again.</summary>
    private void Thin()
    {
        while (count > MostCrossings * 0.9)
        {
            int most = bySeries.Values.Max(kept => kept.Sum(WeightOf));
            foreach (var (series, kept) in bySeries.Where(one => 2 * one.Value.Sum(WeightOf) > most))
            {
                levels[series]++;
                kept.RemoveAll(crossing => LevelOf(crossing) < levels[series]);
            }
            count = bySeries.Values.Sum(kept => kept.Sum(WeightOf));
        }
    }

    /// <summary>How many halvings a message survives. Those of a periodic flow stay evenly spaced, so that no false gap shows.</summary>
    private int LevelOf(Crossing crossing)
    {
        long born = crossing.Frame.Born;
        long number = plan.Routes[crossing.Route].Flow is { Period: { } period, Arrivals: Arrivals.Periodic }
            ? born / period.Picoseconds
            : (long)(unchecked((ulong)born * 0x9E3779B97F4A7C15) >> 24);
        return Math.Min(BitOperations.TrailingZeroCount(number + crossing.Route + 1), DeepestLevel);
    }
}
