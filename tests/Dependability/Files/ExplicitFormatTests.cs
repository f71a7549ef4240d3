using static TrainNetLab.Dependability.Tests.ExplicitSamples;

namespace TrainNetLab.Dependability.Tests;

public sealed class ExplicitFormatTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<string> Formats => [.. Pumps.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void Each_tools_export_of_a_pump_meets_the_closed_forms(string format)
    {
        var pump = MarkovChain.Load(folder.WriteAll(Pumps[format]));
        double downAtOne = Digits.OneMinusExp(4) / 4, downtime = (1 - downAtOne) / 4;

        Digits.Agree(0.25, pump.Steady("down"));
        Digits.Agree(77, pump.SteadyReward("cost"));
        Digits.Agree(8 * downAtOne, pump.RewardAt("cost", 1.Hours()));
        Digits.Agree((8 + 300) * downtime, pump.RewardOver("cost", 1.Hours()));
        Digits.Agree((8 / 3.0) + 100, pump.StartingIn(pump.States[1]).RewardUntil("cost", "init"));
        Assert.Contains("left out", pump.RewardAt("cost", 1.Hours()).Answer.Note);
    }

    [Fact]
    public void Rewards_on_transitions_alone_are_earned_and_follow_the_rates()
    {
        var chain = MarkovChain.Load(folder.WriteAll(
            ("m.tra", "2 2\n0 1 0.1\n1 0 1 repair\n"), ("m.lab", PrismLabels), ("m.srew", "# Reward structure \"cost\"\n2 0\n"),
            ("m.trew", "2 1\n1 0 100\n")));

        Digits.Agree(100 / 11.0, chain.SteadyReward("cost"));
        Digits.Agree(100 * 0.1 * 2 / 2.1, chain.SteadyReward("cost").Sensitivity()["repair"].Doubled);
        Assert.Equal(0, chain.WithReward("cost").SteadyReward("cost").Value);
    }

    [Fact]
    public void A_total_is_the_same_in_any_unit_of_time()
    {
        string path = folder.Write("m.pexp", Combined);

        Digits.Agree(
            MarkovChain.Load(path).RewardOver("cost", 5.Hours()), MarkovChain.Load(path, 1.Seconds())
                .RewardOver("cost", 5.Seconds()));
    }

    [Fact]
    public void Loops_and_parallel_transitions_earn_their_own_rewards_and_survive_saving()
    {
        var chain = MarkovChain.Load(folder.WriteAll(
            ("m.tra", "2 4\n0 0 5 tick\n0 1 1\n1 0 1 cheap\n1 0 2 dear\n"), ("m.lab", PrismLabels),
            ("m.trew", "2 3\n0 0 2\n1 0 0\n1 0 40\n")));
        chain.Save(folder["again.tra"]);

        Digits.Agree((0.75 * 5 * 2) + (0.25 * 2 * 40), chain.SteadyReward("reward"));
        Assert.Equal(chain.Fingerprint, MarkovChain.Load(folder["again.tra"]).Fingerprint);
        Assert.Contains("Save a .tra", Assert.Throws<InputException>(() => chain.Save(folder["again.yaml"])).Message);
    }

    [Theory]
    [InlineData("m.trew", "2 1\n1 0 40\n", "does not say which")]
    [InlineData("m.reward.srew", "2 1\n1 2\n", "with different values")]
    public void A_reward_in_doubt_is_refused_and_the_rest_is_answered(string name, string text, string cause)
    {
        var chain = MarkovChain.Load(folder.WriteAll(
            ("m.tra", "2 3\n0 1 1\n1 0 1 cheap\n1 0 2 dear\n"), ("m.lab", PrismLabels), ("m.srew", "2 1\n1 1\n"), (name, text)));

        Digits.Agree(0.25, chain.Steady("down"));
        Assert.Contains(cause, Assert.Throws<InputException>(() => chain.SteadyReward("reward")).Message);
    }

    [Fact]
    public void A_DRN_reward_without_a_name_keeps_its_place()
    {
        string text =
            Drn.Replace("cost ", " cost ").Replace("[0]", "[0, 0]").Replace("[8]", "[4, 8]").Replace("[100]", "[0, 100]");
        var chain = MarkovChain.Load(folder.Write("model.txt", text));

        Digits.Agree(1, chain.SteadyReward("reward1"));
        Digits.Agree(77, chain.SteadyReward("cost"));
        Digits.Agree(0.75, chain.Steady("in service"));
    }

    [Fact]
    public void Transition_rewards_that_PRISM_cannot_write_in_DRN_are_refused()
    {
        string text = Drn.Replace("storm", "prism").Replace("!3", "!4").Replace("0 : 3", "0 : 3\n\t\t1 : 1");
        var chain = MarkovChain.Load(folder.Write("m.drn", text));

        Assert.Contains("only the first", Assert.Throws<InputException>(() => chain.SteadyReward("cost")).Message);
    }

    [Theory]
    [InlineData("m.tra", "mdp\n0 0 1 1\n", "decision process (MDP)")]
    [InlineData("m.tra", "MA\n0 0 1 1\n", "Markov automaton")]
    [InlineData("m.tra", "2 2 2 1\n- - 0 - 0\n", "POMDP")]
    [InlineData("m.tra", "2 1\n0 1 [0.4,0.6]\n", "interval")]
    [InlineData("m.tra", "STATES 2\nTRANSITIONS 1\n1 2 1\n", "MRMC")]
    [InlineData("m.tra", "R = sparse(2,2);\nR(1,2)=1;\n", "Matlab")]
    [InlineData("m.tra", "dtmc\n0 1 0.5\n1 1 1\n", "state 0 add up to 0.5")]
    [InlineData("m.tra", "dtmc\n0 1 2\n", "from 0 to 1")]
    [InlineData("m.tra", "ctmc\n", "no transitions")]
    [InlineData("m.pexp", "# Transitions (MDP)\n2 2 2\n", "decision process (MDP)")]
    [InlineData("m.pexp", "# Transitions (LTS)\n2 2 2\n", "labelled transition system")]
    [InlineData("m.pexp", "# Transitions (IDTMC)\n2 2\n", "interval model")]
    [InlineData("m.pexp", "# Transitions (CTMC)\n2 1\n0 1 1\n", "no section \"# Labels\"")]
    [InlineData("m.pexp", Combined + "\n# Reward structure \"more\"\n", "cut off")]
    [InlineData("m.pexp", Combined + "0 1 1\n", "m.pexp:25: there are more than the 1 rewards")]
    [InlineData("m.drn", "@type: Markov Automaton\n", "Markov automaton")]
    [InlineData("m.drn", "@type: SMG\n", "stochastic game")]
    [InlineData("m.drn", "@type: DTMC\n@parameters\np q\n", "parametric")]
    [InlineData("m.drn", "@type: DTMC\n@value_type: double-interval\n", "interval")]
    [InlineData("m.drn", Drn + "\taction 1 [0]\n", "choice of actions")]
    [InlineData("m.drn", Drn + "\t\t1 : 1\n", "add up to 4, not to 3")]
    [InlineData("m.sm", "ctmc\nmodule pump\n", "modelling language")]
    [InlineData("m.jani", "{}", "JANI")]
    [InlineData("m.umb", "", "UMB")]
    [InlineData("m.drn.gz", "", "compressed")]
    [InlineData("m.trew", "2 0\n", "Name the .tra")]
    public void Another_kind_of_model_or_a_damaged_one_is_refused_by_name(string name, string text, string cause)
    {
        string path = folder.WriteAll((name, text), ("m.lab", PrismLabels));

        Assert.Contains(cause, Assert.Throws<InputException>(() => MarkovChain.Load(path)).Message);
    }

    [Fact]
    public void A_DRN_file_cut_at_any_line_is_refused()
    {
        string[] lines = Drn.TrimEnd().Split('\n');

        Assert.All(Enumerable.Range(0, lines.Length), count =>
            Assert.Throws<InputException>(() => MarkovChain.Load(folder.Write("m.drn", string.Join('\n', lines[..count])))));
    }
}
