namespace TrainNetLab;

/// <summary>What a run's backbone did, and the measures that follow from it. <see cref="FormationTotals"/> reads what it writes.</summary>
internal sealed class BackboneLog(RunContext run) : IPartRun
{
    /// <summary>The measures stay exact beyond this many events; only the timeline ends.</summary>
    public const int MostLogged = 10_000;

    private readonly List<(long Time, int Index, BackboneEventKind Kind, ulong Detail)> events = [];
    private readonly Dictionary<int, long> stoppedAt = [];
    private readonly Dictionary<int, int> inaugurations = [];
    private TrafficStops? stops;
    private long slowest = -1;
    private long? longestStop;

    /// <summary>The backbone has settled, and the run begins.</summary>
    public BackboneLog Start(TrafficStops traffic)
    {
        stops = traffic;
        return this;
    }

    /// <summary>Notes an event. Its detail is a set of consists, or a port.</summary>
    public void Add(BackboneNode node, BackboneEventKind kind, ulong detail = 0)
    {
        var (now, place) = (run.Engine.Clock, node.Place.Index);
        if (stops is null)
            return;
        if (events.Count < MostLogged)
            events.Add((now, place, kind, detail));
        if (kind == BackboneEventKind.StopsRouting && now >= run.Plan.Scenario.Warmup.Picoseconds)
            stoppedAt[place] = now;
        if (kind == BackboneEventKind.PowerOff)
            stoppedAt.Remove(place);
        if (kind == BackboneEventKind.Inaugurated && stoppedAt.Remove(place, out long since))
            (inaugurations[place], slowest) = (inaugurations.GetValueOrDefault(place) + 1, Math.Max(slowest, now - since));
    }

    public void Finish() => longestStop = stops!.Finish();

    public void Write(BinaryWriter writer)
    {
        writer.WriteAll(inaugurations.Values.DefaultIfEmpty().Max(), slowest + 1, (longestStop ?? -1) + 1, stoppedAt.Count, events.Count);
        foreach (var (time, place, kind, detail) in events)
            writer.WriteAll(time, place, (long)kind, (long)detail);
    }

    public void WriteSections(BinaryWriter writer)
    {
    }
}
