namespace TrainNetLab;

/// <summary>Merges what <see cref="BridgePorts.Write"/> wrote in each run.</summary>
internal sealed class RecoveryTotals(Plan plan) : ISectionBuilder
{
    private readonly Topology topology = plan.Topology;
    private readonly IReadOnlyList<string> notes = plan.Recovery!.Notes;
    private readonly IReadOnlyList<string> overloads = [.. Overloads(plan)];
    private readonly List<double> changes = [], lastChanges = [];
    private (List<PortChange> Changes, Time? End)? timeline;

    public void Add(BinaryReader run)
    {
        var (count, last, end) = (run.Next(), new Time(run.Next()), run.Next());
        changes.Add(count);
        lastChanges.Add(count == 0 ? double.NaN : last.TotalMilliseconds);
        List<PortChange> log = [];
        for (long left = run.Next(); left > 0; left--)
        {
            var (at, port, status, role) = (new Time(run.Next()), (int)run.Next(), (PortStatus)run.Next(), (PortRole)run.Next());
            if (timeline is null)
                log.Add(new PortChange(topology, port, at, status, role));
        }
        timeline ??= (log, end == Calendar.Never ? null : new Time(end));
    }

    public void Add(RunSections sections)
    {
    }

    public IResultSection Build(IReadOnlyList<FlowResult> rows, IReadOnlyList<PortCounts> ports, double seconds) => new RecoveryResult
    {
        Timeline = timeline?.Changes ?? [],
        TimelineEnd = timeline?.End,
        Changes = new Estimate(changes),
        LastChange = new Estimate(lastChanges, "ms"),
        OwnFrames = rows.Where(row => row.Kind == SeriesKind.Control).ToDictionary(row => row.Name, row => row.Sent),
        Notes = notes,
        Overloads = overloads,
    };

    /// <summary>The planner knows only the paths of the intact network, and not even those where bridges learn.</summary>
    private static IEnumerable<string> Overloads(Plan plan)
    {
        var lasting = plan.Faults.Where(fault => fault is { Lasts: null, MeanDowntime: null } && fault.At < plan.Scenario.Duration)
            .ToList();
        var atStart = lasting.FindAll(fault => fault.IsPermanent);
        var first = plan.Recovery!.Learns || atStart.Count > 0 ? Settled(atStart).ToList() : [];
        var last = lasting.Count > atStart.Count ? Settled(lasting) : [];
        return first.Except(plan.Warnings)
            .Concat(last.Except(first).Except(plan.Warnings).Select(warning => $"After the faults: {warning}"));

        IEnumerable<string> Settled(List<Outage> faults)
        {
            var settled = SettledPlan.Of(plan, faults);
            return Load.Overloads(settled).Concat(ShaperWarnings.OfQueues(settled));
        }
    }
}
