using static TrainNetLab.Dependability.Tests.ExplicitSamples;

namespace TrainNetLab.Dependability.Tests;

public sealed class DiscreteTimeTests : IDisposable
{
    private const string Tosses = "0 0 0.5\n0 1 0.5\n1 1 1\n";

    private readonly TempFolder folder = new();

    public DiscreteTimeTests() => folder.Write("m.lab", PrismLabels);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("m.tra", "# Transitions (DTMC)\n2 3\n" + Tosses)]
    [InlineData("m.tra", "DTMC\n0 0 1/2\n0 1 1/2\n")]
    [InlineData("m.pexp", $"# Transitions (DTMC)\n2 3\n{Tosses}\n# Labels\n{PrismLabels}")]
    [InlineData(
        "m.drn", "@type: DTMC\n@nr_states\n2\n@model\nstate 0 init\naction 0\n0 : 0.5\n1 : 0.5\nstate 1 down\naction 0\n1 : 1")]
    public void Tosses_of_a_coin_follow_the_geometric_law(string name, string text)
    {
        var coin = MarkovChain.Load(folder.Write(name, text));

        Assert.Equal(0.5, coin.Reach("down", by: 1.Steps()).Value);
        Digits.Agree(Math.Pow(2, -200), coin.Reach("down", by: 200.Steps()).Complement!.Value);
        Assert.Equal((2, "steps"), (coin.MeanTimeTo("down").Value, coin.MeanTimeTo("down").Unit));
        Assert.Equal(1.75, coin.RewardOver("init", 3.Steps()).Value);
        Assert.Equal([0, 0.5, 0.75, 0.875], coin.ReachOverTime(3.Steps(), "down")["down"]);
        Assert.Contains("whole number of steps", Assert.Throws<InputException>(() => coin.Reach("down", 1.Hours())).Message);
        Assert.Throws<InputException>(() => coin.At(1.5.Steps()));
        Assert.Throws<InputException>(() => coin.HazardRate("down", 1.Steps()));
        Assert.Throws<InputException>(() => coin.MeanTimeTo("down").Sensitivity());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1_000_003)]
    [InlineData(1e15)]
    public void Few_steps_and_very_many_meet_the_two_state_closed_form(double steps)
    {
        var chain = MarkovChain.Load(folder.Write("m.tra", "dtmc\n0 0 0.999\n0 1 0.001\n1 0 0.003\n1 1 0.997\n"));
        double settled = 1 - Math.Pow(0.996, steps);

        Digits.Agree(settled / 4, chain.Probability("down", steps.Steps()));
        Digits.Agree((steps - (settled / 0.004)) / 4, chain.RewardOver("down", steps.Steps()), 1e-9);
    }

    [Fact]
    public void A_periodic_chain_alternates_for_ever_and_spends_half_its_steps_in_each_state()
    {
        var chain = MarkovChain.LoadDiscrete(folder.WriteAll(("m.tra", "2 2\n0 1 1\n1 0 1\n"), ("m.trew", "2 1\n0 1 6\n")));
        chain.Save(folder["again.tra"]);

        Assert.Equal((0, 1), (chain.At(1e12.Steps())["down"], chain.At((1e12 + 1).Steps())["down"]));
        Assert.Equal((0.5, 3), (chain.Steady("down").Value, chain.SteadyReward("reward").Value));
        Assert.Equal(12, MarkovChain.Load(folder["again.tra"]).RewardOver("reward", 3.Steps()).Value);
    }

    [Theory]
    [InlineData("2 3\n" + Tosses)]
    [InlineData("2 2\n0 0 0.5\n0 1 0.5\n")]
    [InlineData("2 4\n0 0 0.5\n0 1 0.5\n1 0 0.333\n1 1 0.666\n")]
    public void A_file_that_could_be_either_answers_only_what_holds_for_both(string text)
    {
        string path = folder.Write("m.tra", text);
        var chain = MarkovChain.Load(path);

        Assert.Equal(2, chain.MeanTimeTo("down").Value);
        Assert.Contains("does not say", chain.MeanTimeTo("down").Answer.Note);
        Assert.Contains("DTMC", Assert.Throws<InputException>(() => chain.Reach("down", 1.Hours())).Message);
        Assert.Throws<InputException>(() => chain.OverTime(1.Hours()));
        Digits.Agree(Digits.OneMinusExp(0.5), MarkovChain.Load(path, timeUnit: 1.Hours()).Reach("down", 1.Hours()));
    }

    [Fact]
    public void Branches_to_dead_ends_could_be_either_but_a_lone_rate_of_1_is_a_rate()
    {
        Assert.Equal(ChainKind.Unstated, MarkovChain.Load(folder.Write("m.tra", "3 2\n0 1 0.25\n0 2 0.75\n")).Parts.Kind);
        Digits.Agree(Digits.OneMinusExp(1), MarkovChain.Load(folder.Write("m.tra", "2 1\n0 1 1\n")).Reach("down", 1.Hours()));
    }

    [Fact]
    public void Rates_that_add_up_to_1_are_saved_as_rates()
    {
        MarkovChain.Of(("up", "down", 1.PerHour()), ("down", "up", 1.PerHour())).Save(folder["saved.tra"]);
        var back = MarkovChain.Load(folder["saved.tra"]);

        Digits.Agree(Digits.OneMinusExp(1), back.Reach("not init", 1.Hours()));
        Assert.Contains("Only a discrete-time", Assert.Throws<InputException>(() => back.At(1.Steps())).Message);
        Assert.Contains("CTMC", Assert.Throws<InputException>(() => MarkovChain.LoadDiscrete(folder["saved.tra"])).Message);
    }
}
