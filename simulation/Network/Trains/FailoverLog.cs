namespace TrainNetLab;

/// <summary>Who drove which wagon in one run, and for how much of the counted time none or several did.</summary>
internal sealed class FailoverLog(Scenario scenario)
{
    public const string FalseTakeoversSection = "false takeovers";

    /// <summary>The sums stay exact beyond this many changes; only the timeline ends.</summary>
    private const int MostChanges = 2_000;

    private readonly List<(long Time, int Wagon, int Server, bool Drives)> changes = [];
    private readonly int[] drivers = new int[scenario.Train!.Wagons];
    private long since, undriven, contested, slowestTakeOver = -1, timelineEnd = scenario.Duration.Picoseconds;

    public long FalseTakeovers { get; private set; }

    public void Drive(long now, int wagon, int server, bool drives)
    {
        Accrue(now);
        drivers[wagon] += drives ? 1 : -1;
        if (changes.Count < MostChanges)
            changes.Add((now, wagon, server, drives));
        else
            timelineEnd = Math.Min(timelineEnd, now);
    }

    /// <summary>A server took a wagon over, so long after the outage that made it; null if there was none.</summary>
    public void TakeOver(long now, long? after)
    {
        if (now < scenario.Warmup.Picoseconds)
            return;
        slowestTakeOver = Math.Max(slowestTakeOver, after ?? -1);
        FalseTakeovers += after is null ? 1 : 0;
    }

    public void Write(BinaryWriter writer)
    {
        Accrue(scenario.Duration.Picoseconds);
        writer.WriteAll(undriven, contested, slowestTakeOver + 1, timelineEnd, changes.Count);
        foreach (var (time, wagon, server, drives) in changes)
            writer.WriteAll(time, wagon, server, drives ? 1 : 0);
    }

    private void Accrue(long now)
    {
        long span = Math.Max(0, now - Math.Max(since, scenario.Warmup.Picoseconds));
        undriven += drivers.Contains(0) ? span : 0;
        contested += drivers.Max() > 1 ? span : 0;
        since = now;
    }
}
