namespace TrainNetLab;

/// <summary>
/// What round robin leaves to one priority while it has frames waiting. In each round, every other priority sends at most its quantum
/// and this one at least its own. So work ahead of a frame takes at most <paramref name="Stretch"/> times as long, after a latency.
/// </summary>
/// <param name="Round">The most time that the others take in one round.</param>
/// <param name="Latency">The others' time before the first turn, and what deficits carry over.</param>
/// <param name="Stretch">The length of a round over this priority's part of it.</param>
internal readonly record struct RoundRobinService(double Round, double Latency, double Stretch)
{
    public static RoundRobinService Of(RoundRobinShares shares, IReadOnlyList<Visit> own, IEnumerable<Visit> others)
    {
        double round = 0, carried = 0, quantum = shares.Quanta[own[0].Priority];
        foreach (var other in others.GroupBy(visit => visit.Priority))
        {
            double costOfUnit = other.Max(CostOfUnit);
            round += costOfUnit * shares.Quanta[other.Key];
            carried += costOfUnit * other.Max(Deficit);
        }
        return new(round, (round * (1 + (own.Max(Deficit) / quantum))) + carried, 1 + (round / (quantum * own.Min(CostOfUnit))));

        double CostOfUnit(Visit visit) => shares.CountsBytes ? visit.Cost / visit.Traffic.Bytes : visit.Cost;

        double Deficit(Visit visit) => shares.CountsBytes ? visit.Traffic.Bytes : 0;
    }
}
