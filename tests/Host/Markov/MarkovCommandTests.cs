using System.Text.Json;

namespace TrainNetLab.Host.Tests;

public sealed class MarkovCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public MarkovCommandTests()
    {
        folder.Write("m.tra", "3 3\n0 1 3\n1 0 1/2\n2 1 1\n");
        folder.Write("m.lab", "0=\"init\" 1=\"down\" 2=\"island\"\n0: 1\n1: 0\n2: 2\n");
        folder.Write("m.cost.srew", "3 1\n0 14\n");
        folder.Write("m.yaml", "format: 1\ntransitions: [{ from: up, to: down, rate: 1 per year }]\n");
        folder.Write("coin.tra", "2 3\n0 0 0.5\n0 1 0.5\n1 1 1\n");
        folder.Write("coin.lab", "0=\"init\" 1=\"heads\"\n0: 0\n1: 1\n");
        folder.Write("cut.tra", "3 3\n0 1 3\n");
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1 / 7.0, "m.tra", "--steady", "down")]
    [InlineData(2, "m.tra", "--steady", "cost")]
    [InlineData(2, "m.tra", "--mean-time-to", "down")]
    [InlineData(1 - (1 / Math.E), "m.tra", "--reach", "down", "--by", "2")]
    [InlineData(0.5, "coin.tra", "--reach", "heads", "--by", "1", "--type", "dtmc")]
    [InlineData(0, "m.tra", "--reach", "island")]
    [InlineData(1 / Math.E, "m.yaml", "--transient", "not down", "--at", "365 days")]
    public async Task A_measure_is_printed_as_JSON(double expected, string file, params string[] options)
    {
        var run = await Command.Lab(["markov", folder[file], .. options, "--json"]);
        Assert.Equal(expected, run.Json.GetProperty("value").GetDouble(), 1e-13);
    }

    [Fact]
    public async Task The_mean_time_to_an_unreachable_label_is_null_with_a_reason()
    {
        var run = await Command.Lab("markov", folder["m.tra"], "--mean-time-to", "island", "--json");
        Assert.Equal((0, JsonValueKind.Null), (run.ExitCode, run.Json.GetProperty("value").ValueKind));
        Assert.Contains("can be reached", run.Json.GetProperty("note").GetString());
    }

    [Theory]
    [InlineData("Did you mean \"down\"?", "m.tra", "--steady", "dwn")]
    [InlineData("DTMC", "coin.tra", "--reach", "heads", "--by", "1")]
    [InlineData("cut off", "cut.tra", "--steady", "down")]
    [InlineData("Ask for one measure", "m.tra", "--steady", "down", "--reach", "down")]
    [InlineData("bare number", "m.tra", "--reach", "down", "--by", "2 h")]
    [InlineData("a number and a unit", "m.yaml", "--reach", "down", "--by", "2")]
    public async Task Bad_input_exits_with_2_and_its_cure(string message, string file, params string[] options)
    {
        var run = await Command.Lab(["markov", folder[file], .. options, "--json"]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
    }
}
