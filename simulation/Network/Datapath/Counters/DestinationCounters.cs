using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// Counts what each series' messages do at each of its destinations: gaps, order, copies and losses. Each such pair is a sink.
/// </summary>
internal sealed class DestinationCounters
{
    public const string BucketsSection = "destinations' buckets", LateSection = "destinations' late";

    private const long NoArrival = long.MaxValue / 2;

    private static readonly PerPlan<(Sink[], int[], int[])> Layouts = new(Lay);

    private readonly Plan plan;
    private readonly Sink[] sinks;
    private readonly Totals[] totals;
    private readonly int[] firstOfRoute, ofRoutes;

    public DestinationCounters(Plan plan)
    {
        this.plan = plan;
        (var fresh, firstOfRoute, ofRoutes) = Layouts[plan];
        (sinks, totals) = ([.. fresh], new Totals[fresh.Length]);
        Array.Fill(totals, new Totals { Delays = TimeBin.Empty, Buckets = new(), LatestCutOff = -1 });
    }

    /// <summary>Each sink, in the order in which they are written, and the sink of each destination of each route in turn.</summary>
    public static (List<(int Series, string Node)> All, int[] OfRoutes) SinksOf(Plan plan)
    {
        List<(int, string)> all = [];
        List<int> ofRoutes = [];
        Dictionary<(int Series, string Node), int> numbers = [];
        foreach (var (index, route) in plan.Routes.Index())
        {
            foreach (string node in route.Reverse < index ? [route.Flow.From] : (route.Flow.Variant?.Written ?? route.Flow).To)
            {
                if (numbers.TryAdd((route.Series, node), all.Count))
                    all.Add((route.Series, node));
                ofRoutes.Add(numbers[(route.Series, node)]);
            }
        }
        return (all, [.. ofRoutes]);
    }

    public int SinkOf(int route, int destination) => ofRoutes[firstOfRoute[route] + destination];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SeriesOf(int sink) => sinks[sink].Series;

    /// <summary>A counted message has arrived.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrived(int index, long born, long arrival)
    {
        ref var sink = ref sinks[index];
        sink.LongestGap = Math.Max(sink.LongestGap, arrival - sink.LastArrival + 1);
        sink.LastArrival = arrival;
        if (born < sink.LatestBorn || sink.HasOwnDelays)
            NoteMore(index, born, arrival);
        else
            sink.LatestBorn = born;
    }

    public void Lost(int sink, long born, DropCause cause)
    {
        totals[sink].Dropped++;
        if (cause is DropCause.Outage or DropCause.NoPath or DropCause.StaleTopology)
            CutOff(sink, born);
    }

    /// <summary>An outage has kept a message from its destination.</summary>
    public void CutOff(int sink, long born) => totals[sink].LatestCutOff = Math.Max(totals[sink].LatestCutOff, born);

    public void Duplicated(int sink) => totals[sink].Duplicated++;

    /// <summary>
    /// Writes each sink of the scenario's own flows, and then each shared series' longest gap. A gap of 0 stands for none.
    /// </summary>
    public void Write(BinaryWriter writer)
    {
        long[] shared = new long[plan.Series.Length];
        var numbers = new NumberWriter(writer, stackalloc byte[1024]);
        for (int index = 0; index < sinks.Length; index++)
        {
            var (sink, total) = (sinks[index], totals[index]);
            if (plan.Series[sink.Series].IsShared)
            {
                shared[sink.Series] = Math.Max(shared[sink.Series], sink.LongestGap);
                continue;
            }
            bool isCutOff = sink.LastArrival != NoArrival && total.LatestCutOff > sink.LatestBorn;
            long silence = isCutOff ? Math.Max(0, plan.Scenario.Duration.Picoseconds - sink.LastArrival) : 0;
            numbers.WriteAll(sink.LongestGap, silence, total.Dropped, total.Duplicated, total.OutOfOrder);
            total.Delays.Write(ref numbers);
        }
        numbers.Flush();
        writer.WriteAll([.. shared.Where((_, series) => plan.Series[series].IsShared)]);
    }

    /// <summary>Writes more of each destination of a multicast. The rows count the sinks of the scenario's own flows.</summary>
    public void WriteSections(BinaryWriter writer)
    {
        List<SectionCell> buckets = [], late = [];
        for (int index = 0, row = -1; index < sinks.Length; index++)
        {
            row += plan.Series[sinks[index].Series].IsShared ? 0 : 1;
            if (!sinks[index].HasOwnDelays)
                continue;
            var used = totals[index].Buckets.Used(out int lowest);
            for (int place = 0; place < used.Length; place++)
            {
                if (used[place] > 0)
                    buckets.Add(new(row, lowest + place, used[place]));
            }
            if (totals[index].Late > 0)
                late.Add(new(row, 0, totals[index].Late));
        }
        writer.WriteCells(BucketsSection, buckets);
        writer.WriteCells(LateSection, late);
    }

    private static (Sink[] Sinks, int[] FirstOfRoute, int[] OfRoutes) Lay(Plan plan)
    {
        var (all, ofRoutes) = SinksOf(plan);
        var counts = all.CountBy(sink => sink.Series).ToDictionary();
        Sink[] sinks = [.. all.Select(sink => new Sink
        {
            Series = sink.Series,
            LastArrival = NoArrival,
            HasOwnDelays = !plan.Series[sink.Series].IsShared && counts[sink.Series] > 1,
        })];
        int[] firstOfRoute = new int[plan.Routes.Length];
        for (int route = 1; route < firstOfRoute.Length; route++)
            firstOfRoute[route] = firstOfRoute[route - 1] + plan.Routes[route - 1].Destinations.Length;
        return (sinks, firstOfRoute, ofRoutes);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void NoteMore(int index, long born, long arrival)
    {
        ref var sink = ref sinks[index];
        totals[index].OutOfOrder += born < sink.LatestBorn ? 1 : 0;
        sink.LatestBorn = Math.Max(sink.LatestBorn, born);
        if (!sink.HasOwnDelays)
            return;
        ref var total = ref totals[index];
        total.Delays.Add(arrival - born);
        total.Buckets.Add(arrival - born);
        total.Late += arrival - born > plan.Series[sink.Series].Deadline?.Picoseconds ? 1 : 0;
    }

    /// <summary>What every arrival touches.</summary>
    private struct Sink
    {
        /// <summary>The longest gap is kept a picosecond too long, so that 0 can stand for none.</summary>
        public long LastArrival, LongestGap, LatestBorn;

        public int Series;

        /// <summary>Whether its series has other destinations, so that the series' delays are not its own.</summary>
        public bool HasOwnDelays;
    }

    private struct Totals
    {
        public TimeBin Delays;
        public BucketCounts Buckets;
        public long Dropped, Duplicated, OutOfOrder, Late;

        /// <summary>When the latest message was born that an outage lost.</summary>
        public long LatestCutOff;
    }
}
