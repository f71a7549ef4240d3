namespace TrainNetLab;

/// <summary>Merges what <see cref="BackboneLog.Write"/> wrote in each run.</summary>
internal sealed class FormationTotals(Formation formation, Topology topology) : ISectionBuilder
{
    private readonly List<double> inaugurationTimes = [], stops = [];
    private List<BackboneEvent>? timeline;
    private long inaugurations, unfinished;

    public void Add(BinaryReader run)
    {
        inaugurations += run.Next();
        inaugurationTimes.Add(Milliseconds(run.Next()));
        stops.Add(Milliseconds(run.Next()));
        unfinished += run.Next();
        List<BackboneEvent> events = [];
        for (long left = run.Next(); left > 0; left--)
        {
            var (at, place, kind, detail) = (new Time(run.Next()), (int)run.Next(), (BackboneEventKind)run.Next(), (ulong)run.Next());
            if (timeline is null)
                events.Add(EventOf(at, place, kind, detail));
        }
        timeline ??= events;

        static double Milliseconds(long written) => written == 0 ? double.NaN : new Time(written - 1).TotalMilliseconds;
    }

    public void Add(RunSections sections)
    {
    }

    public IResultSection Build(IReadOnlyList<FlowResult> rows, IReadOnlyList<PortCounts> ports, double seconds) => new FormationResult
    {
        Inaugurations = inaugurations,
        InaugurationTime = new Estimate(inaugurationTimes, "ms"),
        TrafficStop = new Estimate(stops, "ms"),
        Timeline = timeline ?? [],
        IsUnfinished = unfinished > 0,
    };

    private BackboneEvent EventOf(Time at, int place, BackboneEventKind kind, ulong detail)
    {
        bool isOfCable = kind is BackboneEventKind.CableDown or BackboneEventKind.CableUp;
        return new(at, formation.BackboneNode(place), kind)
        {
            Cable = isOfCable ? topology.LinkName((int)detail) : null,
            Consists = [.. Enumerable.Range(1, formation.Consists).Where(consist => !isOfCable && (detail >> (consist - 1) & 1) != 0)],
            Counter = kind == BackboneEventKind.Inaugurated ? BackboneNode.CounterOf(detail) : null,
        };
    }
}
