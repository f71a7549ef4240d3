using System.Globalization;

namespace TrainNetLab.Dependability.Tests;

public sealed class PrismTests : IDisposable
{
    private const string Labels = "0=\"init\" 1=\"deadlock\" 2=\"down\"\n0: 2\n1: 0\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_published_result_of_the_public_models_is_met()
    {
        var poll = MarkovChain.Load(Outside.File("markov/poll2.tra"));
        var cluster = MarkovChain.Load(Outside.File("markov/cluster2.tra"));
        var ours = new Dictionary<string, double>
        {
            ["steady P(idle1)"] = poll.Steady("idle1"),
            ["P(reach not idle1 by t=1)"] = poll.Reach("not idle1", by: 1.Hours()),
            ["mean time in (not idle1, not serve1) before serve1"] = poll.RewardUntil("not idle1 and not serve1", "serve1"),
            ["steady P(premium)"] = cluster.Steady("premium"),
            ["steady P(minimum)"] = cluster.Steady("minimum"),
            ["P(not minimum at t=20)"] = cluster.Probability("not minimum", at: 20.Hours()),
            ["E[percent_op at t=20]"] = cluster.RewardAt("percent_op", 20.Hours()),
            ["P(reach not minimum by t=100)"] = cluster.Reach("not minimum", by: 100.Hours()),
        };
        string[][] rows = [.. File.ReadLines(Outside.File("markov/expected.tsv")).Skip(1).Select(line => line.Split('\t'))];
        Assert.Equal(ours.Count, rows.Length);
        Assert.All(rows, row =>
        {
            var published = decimal.Parse(row[2], NumberStyles.Float, CultureInfo.InvariantCulture);
            double halfOfLastDigit = 0.5 * Math.Pow(10, -published.Scale);
            Digits.Agree((double)published, ours[row[1]], Math.Max(1e-8, halfOfLastDigit / (double)published));
        });
    }

    [Fact]
    public void Comments_fractions_actions_loops_and_a_start_other_than_zero_are_read()
    {
        folder.Write("m.lab", "# Labels\r\n" + Labels);
        string path = folder.Write("m.tra", "# Transitions (CTMC)\r\n2 4\r\n0 1 3 mend\r\n1 1 50\r\n1 0 1/4\r\n1 0 2.5E-1 # twice\r\n");
        Digits.Agree(2, MarkovChain.Load(path).MeanTimeTo("down"));
        Digits.Agree(2 / 60.0, MarkovChain.Load(path, timeUnit: 1.Minutes()).MeanTimeTo("down"));
    }

    [Fact]
    public void The_row_form_and_numbered_reward_files_are_read()
    {
        folder.Write("m.lab", Labels);
        folder.Write("m1.srew", "# Reward structure \"cost\"\n# State rewards\n3 1\n0 14\n");
        folder.Write("m2.srew", "3 1\n1 7\n");
        foreach (string other in new[] { "m21.srew", "m.v2.tra", "m.v2.srew", "m.v21.trew" })
            folder.Write(other, "of another model");
        var chain = MarkovChain.Load(folder.Write("m.tra", "3 3\n0 3:1:mend\n1 1/2:0 50:1\n2\n"));
        Digits.Agree(2, chain.SteadyReward("cost"));
        Digits.Agree(6, chain.SteadyReward("reward2"));
    }

    [Fact]
    public void An_exported_chain_comes_back_with_the_same_numbers()
    {
        var chain = new DispatcherCentre().Chain().WithReward("computers", ("both sound", 2), ("one fault", 1)).StartingIn("one fault");
        chain.Save(folder["centre.tra"]);
        var back = MarkovChain.Load(folder["centre.tra"]);
        Assert.StartsWith("4 6\n0 1 9.99999E-06 failure\n", File.ReadAllText(folder["centre.tra"]));
        Assert.Equal(chain.MeanTimeTo("safe-stop").Value, back.MeanTimeTo("safe_stop").Value);
        Assert.Equal(chain.SteadyReward("computers").Value, back.SteadyReward("computers").Value);
    }

    [Theory]
    [InlineData("2 2\n0 1 1\n1 0 -3\n", "m.tra:3: the transition 1 → 0 has rate -3, which is negative")]
    [InlineData("2 2\n0 1 1\n", "m.tra:2: the file is cut off: it ends after 1 of its 2")]
    [InlineData("2 2\n0 1 1\n1 0", "may be cut off")]
    [InlineData("2 3\n0 1:1\n1 2:0\n", "it ends after 2 of its 3")]
    [InlineData("2 1\n0 1 1\n1 0 1\n", "more than the 1 transitions")]
    [InlineData("2 1\n0 2 1\n", "\"2\" is not a state")]
    [InlineData("2 1\n0 1 1/0\n", "not a finite number")]
    [InlineData("", "the file is empty")]
    [InlineData("2000000000 1\n0 1 1\n", "1,000,000")]
    [InlineData("2 2 2\n0 0 1 1\n", "MDP")]
    public void A_bad_transition_file_is_refused_with_its_line(string text, string message)
    {
        folder.Write("m.lab", Labels);
        Assert.Contains(message, Assert.Throws<InputException>(() => MarkovChain.Load(folder.Write("m.tra", text))).Message);
    }

    [Theory]
    [InlineData(null, "there is no m.lab")]
    [InlineData("0=\"init\" 1=\"dea", "may be cut off")]
    [InlineData("0=\"init\"\n", "no start")]
    [InlineData("0=\"init\"\n0: 0 7\n", "m.lab:2: there is no label 7")]
    public void A_bad_label_file_is_refused(string? text, string message)
    {
        if (text is not null)
            folder.Write("m.lab", text);
        Assert.Contains(message, Assert.Throws<InputException>(() => MarkovChain.Load(folder.Write("m.tra", "2 1\n0 1 1\n"))).Message);
    }
}
