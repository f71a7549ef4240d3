namespace TrainNetLab.Dependability.Tests;

public sealed class DegenerateChainTests
{
    private static readonly MarkovChain Fork = MarkovChain
        .Of(("up", "stopped", 3.PerHour()), ("up", "wrecked", 1.PerHour()), ("up", "island", Rate.Zero))
        .WithLabel("empty")
        .WithReward("far", ("island", 5));

    [Theory]
    [InlineData("empty", "holds in no state")]
    [InlineData("not empty", "holds in every state")]
    [InlineData("island", "No state of \"island\" can be reached")]
    public void Every_measure_says_when_its_label_decides_the_answer(string label, string remark)
    {
        IResult[] results =
        [
            Fork.Steady(label), Fork.Reach(label), Fork.Reach(label, 1.Hours()), Fork.Probability(label, 1.Hours()),
            Fork.MeanTimeTo(label), Fork.HazardRate(label, 1.Hours()), Fork.SteadyReward(label),
            Fork.RewardOver(label, 1.Hours()), Fork.OverTime(1.Hours(), label), Fork.ReachOverTime(1.Hours(), label),
        ];

        Assert.All(results, result => Assert.Contains(remark, Notes(result)));
        Assert.DoesNotContain("meets SIL", Notes(Fork.HazardRate(label, 1.Hours())));
    }

    [Fact]
    public void A_long_run_says_that_it_is_a_mixture_or_a_dead_end()
    {
        Digits.Agree(0.25, Fork.Steady("wrecked"));
        Assert.Contains("one of 2 closed classes", Notes(Fork.Steady("wrecked")));
        Assert.Contains("one of 2 closed classes", Notes(Fork.Steady()));
        Assert.Contains("ends in state dwon", Notes(MarkovChain.Of(("up", "dwon", 1.PerHour())).Steady("up")));
    }

    [Fact]
    public void A_chain_that_never_moves_a_reward_never_earned_and_a_start_in_the_target_are_named()
    {
        Assert.Contains("stays where it starts", Notes(MarkovChain.Of(("up", "down", Rate.Zero)).Steady("up")));
        Assert.Contains("is 0 in every state", Notes(Fork.SteadyReward("far")));
        Assert.Contains("holds at the start", Notes(Fork.MeanTimeTo("up")));
    }

    [Fact]
    public void An_ordinary_answer_has_no_remark() =>
        Assert.Null(MarkovChain.Of(("up", "down", 1.PerHour()), ("down", "up", 2.PerHour())).Steady("up").Answer.Note);

    [Fact]
    public void A_hazard_rate_is_right_where_survival_is_too_unlikely_for_a_double()
    {
        // One of two units survives with probability 2 exp(−λt) − exp(−2λt).
        var pair = MarkovChain.Of(("two", "one", 2.PerHour()), ("one", "none", 1.PerHour()));

        Digits.Agree(1 - (Math.Log(2) / 175_200), pair.HazardRate("none", 20.Years()));
    }

    [Fact]
    public void A_SIL_band_that_comes_of_stopping_early_or_of_no_hazard_says_so()
    {
        var idle = new RedundantComputers(1, 1) { FailureRate = 1.PerHour(), Coverage = 0.9999 };
        var compared = RedundantComputers.Compare(20.Years(), idle, new RedundantComputers(2, 3));

        Assert.Contains("lowers the mean", Notes(idle.Chain().HazardRate("catastrophic", 20.Years())));
        Assert.Contains("stopped for much of the mission", Notes(compared));
        Assert.Null(compared.Tables[0].Rows[1][^1]);
        Assert.Equal(0, (-1).PerHour().Sil);
    }

    [Fact]
    public void A_list_of_names_that_is_cut_short_says_how_many_more_there_are()
    {
        var line = MarkovChain.Generate(0, state => state < 2_015 ? [(state + 1, 1.PerHour())] : []);

        Assert.EndsWith("15, and 2,000 more.", Assert.Throws<InputException>(() => line.StartingIn("nowhere")).Message);
    }

    private static string Notes(IResult result) => string.Join(' ', result.Tables[0].Notes);
}
