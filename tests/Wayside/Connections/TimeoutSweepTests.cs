namespace TrainNetLab.Wayside.Tests;

public sealed class TimeoutSweepTests
{
    /// <summary>
    /// After each frame that arrives, the next n are all lost with probability pⁿ, which is a trip. Until the next frame or the
    /// trip, the output is live for the sum of pᵏ over k below n, in cycles, and with RSSP-1 half a cycle more if it trips.
    /// </summary>
    [Theory]
    [InlineData(SafetyProtocol.Rssp1, 0.5)]
    [InlineData(SafetyProtocol.Sdt, 0)]
    public async Task False_trips_under_random_loss_follow_the_closed_form(SafetyProtocol protocol, double extraCycle)
    {
        const double Loss = 0.25;
        var (usual, cycle) = (SafetyTrial.Of(protocol), 10.Milliseconds());
        var trial = usual with
        {
            Connection = usual.Connection with { Cycle = cycle, Data = 8.Bytes() },
            Network = usual.Network with
            {
                Duration = 40.Seconds(),
                Links = [usual.Network.Links[0] with { LossRate = Loss }, usual.Network.Links[1]],
            },
        };
        int[] counts = [2, 3, 40];
        var sweep = await TimeoutSweep.RunAsync(trial, counts.Select(n => cycle * (n + extraCycle)), 4,
            TestContext.Current.CancellationToken);
        foreach (var (n, point) in counts.Zip(sweep.Points))
        {
            double trips = Math.Pow(Loss, n), liveCycles = ((1 - trips) / (1 - Loss)) + (trips * extraCycle);
            Assert.InRange(trips / liveCycles * (1.Hours() / cycle), point.FalseTripRate.Low, point.FalseTripRate.High);
            Assert.InRange((point.TimeToFallSafe!.Value - point.Timeout) / cycle, 0, 1.01);
        }
        Assert.InRange(sweep.Points[0].FalseTripRate.High / sweep.Points[0].FalseTripRate.Low, 1, 1.5);
    }

    [Fact]
    public async Task A_connection_that_never_works_has_no_rate_and_no_time()
    {
        var dead = TwoNetworks.With("protocol: rssp1", Outage.Of("a")).Trial("c");
        var sweep = await TimeoutSweep.RunAsync(dead, [1.Seconds()], cancellation: TestContext.Current.CancellationToken);
        Assert.Equal((null, double.NaN), (sweep[1.Seconds()].TimeToFallSafe, sweep[1.Seconds()].FalseTripRate.High));
        Assert.Contains("accepted no data", $"{sweep}");
    }

    [Fact]
    public async Task A_campaign_that_finds_nothing_bounds_the_hazard_rate()
    {
        var rate = (await TwoNetworks.Run(new Rssp1Campaign { Faults = 100 })).UndetectedRate(new FailureRate(2));
        Assert.Equal((0, 0), (rate.PerHour, rate.Low));
        Assert.Equal(2 * 0.0362, rate.High, 1e-4); // Clopper and Pearson's interval for none in 100.
    }
}
