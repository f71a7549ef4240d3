namespace TrainNetLab.Dependability.Tests;

public sealed class MeasuredRateTests
{
    /// <summary>Garwood's tables give 4.795 to 18.39 for a count of ten, and up to 3.689 for none.</summary>
    [Fact]
    public void The_interval_is_garwood_s_unless_the_replications_differ_by_more()
    {
        var (even, bunched) = (Measured(5, 5), Measured(0, 10));
        Assert.Equal((5, 4.795, 18.39), (even.PerHour, Math.Round(2 * even.Low, 3), Math.Round(2 * even.High, 2)));
        Assert.Equal((0, 68.5), (bunched.Low, Math.Round(bunched.High, 1))); // Student's t is 12.71 for two.
        Assert.Equal(3.689, Measured(0).High, 1e-3);
    }

    [Fact]
    public void A_measure_s_range_follows_from_the_ends_of_the_intervals()
    {
        var (trips, recoveries) = (Measured(10), MeasuredRate.Of("recoveries", [(10, 1.Minutes())]));
        var safe = MarkovChain.Of(("live", "safe", 2 * (Rate)trips), ("safe", "live", recoveries)).Steady("safe");
        Assert.Equal(20.0 / 620, safe.Value, 1e-12);
        Assert.Equal(2 * trips.Low / ((2 * trips.Low) + recoveries.High), safe.Range!.Value.Low, 1e-12);
        Assert.Equal(2 * trips.High / ((2 * trips.High) + recoveries.Low), safe.Range.Value.High, 1e-12);
        Assert.Null(MarkovChain.Of(("live", "safe", 1.PerHour())).Steady("safe").Range);
    }

    [Fact]
    public void What_was_never_seen_is_not_taken_for_impossible()
    {
        var chain = MarkovChain.Generate(0, state => state == 0 ? new[] { (1, (Rate)Measured(0)) } : [])
            .WithLabel("hazard", state => state == 1);
        var hazard = chain.HazardRate("hazard", 1.Hours());
        Assert.Equal((0, 3.689), (hazard.Value, Math.Round(hazard.Range!.Value.High, 3)));
        Assert.Contains("no trips were seen", $"{hazard.Tables[0]}");
        Assert.Contains("At its upper end: This meets no SIL band", $"{hazard.Tables[0]}");
        Assert.Equal((0.271, double.PositiveInfinity),
            (Math.Round(chain.MeanTimeTo("hazard").Range!.Value.Low, 3), chain.MeanTimeTo("hazard").Value));
        Assert.Throws<InputException>(() => (Rate)MeasuredRate.Of("recoveries", [(0, Time.Zero)]));
    }

    private static MeasuredRate Measured(params int[] inAnHour) =>
        MeasuredRate.Of("trips", [.. inAnHour.Select(count => ((long)count, 1.Hours()))]);
}
