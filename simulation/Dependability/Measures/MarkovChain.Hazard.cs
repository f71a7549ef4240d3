namespace TrainNetLab.Dependability;

// The hazard rate, and its SIL band.
public partial class MarkovChain
{
    /// <summary>How likely the chain may be to drop out of the race before a reader is told.</summary>
    private const double NotableLoss = 0.1;

    private static readonly Correction HazardIsFinite =
        new(1, "A hazard rate is computed even where survival over the mission is too unlikely for a double, "
            + "not given as infinite.");

    /// <summary>
    /// The mean rate an hour of first reaching a label during a mission, −ln(reliability) / time, and its SIL band.
    /// </summary>
    public ChainMeasure HazardRate(string label, Duration over)
    {
        bool[] target = Parts.Pick(label);
        if (Parts.IsDiscrete)
        {
            throw new InputException(
                $"A hazard rate is a rate an hour, and {Name} counts steps. Ask for Reach(label, by) instead.");
        }
        if (Span(over) == 0)
            throw new InputException("A hazard rate is a mean over some time. Give a mission, such as 20.Years().");
        return Ask($"Mean rate of {label} over {over}", "/h", Remarks.OnTarget(Parts, label, target), chain =>
        {
            if (chain.RaceTo(target) is not { } race)
                return new Answer(0, ByStructure);
            var end = race.After(over.TotalHours);
            var rate = new Rate(Hazard(race, end, over.TotalHours) / over.TotalHours);
            string? diluted = end.Values[Race.Lost] < NotableLoss ? null
                : $"With probability {LongUnits.Short(end.Values[Race.Lost])} the chain is by then where \"{label}\" is "
                    + "out of reach, as after a safe stop. That time lowers the mean: the rate while it runs is higher.";
            string band = rate.Sil > 0 ? $"As a hazard rate, this meets SIL {rate.Sil}." : "This meets no SIL band.";
            return new Answer(rate.EventsPerHour, end.Method) { Note = Remarks.Join(band, diluted) };
        });
    }

    /// <summary>−ln of the probability that the race is not won.</summary>
    private static double Hazard(Race race, Solution end, double hours)
    {
        var reach = Share(end, race.HasWon);
        // For a small probability p, −ln(1 − p) is summed as a series, since 1 − p has lost its digits.
        if (reach.Value < 0.01)
            return reach.Value * Enumerable.Range(1, 9).Reverse().Aggregate(0.0, (sum, k) => (sum * reach.Value) + (1.0 / k));
        // Below these, the solvers keep no digits.
        if (reach.Complement >= (end.Method == Leaps.Name ? 1e-40 : 1e-250) || race.Start.Skip(1).All(share => share == 0))
            return -PortableMath.Log(reach.Complement!.Value);
        HazardIsFinite.Note();
        return Survival.Hazard(race.Matrix, race.Start, Race.Won, hours);
    }
}
