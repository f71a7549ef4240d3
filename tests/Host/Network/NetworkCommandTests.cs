using System.Text.Json;

namespace TrainNetLab.Host.Tests;

public sealed class NetworkCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("active", "2", 10, 16, "4/8/4")]
    [InlineData("passive", "2", 11, 18, "1/4/13")]
    [InlineData("active", "3", 20, 64, "24/24/8")]
    public async Task States_gives_the_unique_states_with_their_counts(string design, string wagons, int unique, int all,
        string entertained)
    {
        var run = await Command.Lab("states", "--supervisor", design, "--wagons", wagons, "--duration", "32ms", "--replications", "2",
            "--json");
        var states = run.Json.GetProperty("states").EnumerateArray().ToList();
        Assert.Equal((unique, all), (states.Count, states.Sum(Count)));
        Assert.Equal(entertained, string.Join('/', ((int[])[2, 1, 0])
            .Select(n => states.Where(state => state.GetProperty("entertainedWagons").GetInt32() == n).Sum(Count))));
        Assert.All(states, state => Assert.Equal(0, state.GetProperty("controlDropped").GetInt32()));
        Assert.All(states.SelectMany(state => state.GetProperty("groups").EnumerateArray()), group =>
        {
            Assert.InRange(group.GetProperty("maxDelayUs").GetProperty("mean").GetDouble(), 3.5, 1000);
            Assert.True(group.GetProperty("maxDelayUs").GetProperty("halfWidth").GetDouble() >= 0);
        });

        static int Count(JsonElement state) => state.GetProperty("count").GetInt32();
    }

    [Fact]
    public async Task Run_gives_the_fingerprint_of_the_library_and_null_where_nothing_arrived()
    {
        string file = Write("""
              - { name: f, from: a, to: b, payload: 32 B, period: 1 ms, arrivals: poisson }
              - { name: never, from: b, to: a, payload: 32 B, period: 1 ms, offset: 5 s }
            """);
        var run = await Command.Lab("run", file, "--duration", "100 ms", "--seed", "7", "--replications", "3", "--json");
        var expected = await (Scenario.Load(file) with { Duration = 100.Milliseconds(), Seed = 7 })
            .RunAsync(3, TestContext.Current.CancellationToken);
        var flows = run.Json.GetProperty("flows");
        Assert.Equal(expected.Fingerprint, run.Json.GetProperty("fingerprint").GetString());
        Assert.Equal(0.688, flows[0].GetProperty("delayUs").GetProperty("min").GetDouble());
        Assert.Equal(JsonValueKind.Null, flows[1].GetProperty("delayUs").ValueKind);
        Assert.Contains("Flow never starts at 5 s", run.Error);
    }

    [Theory]
    [InlineData("period: 1 ms", "soon", "--duration")]
    [InlineData("period: 1 ms", "0 s", "--duration: scenario x has duration 0")]
    [InlineData("period: 0 ms", "1 s", "x.yaml:5:")]
    [InlineData("period: 1 ns", "1 s", "Most wait at a→b")]
    public async Task Bad_input_exits_with_2_and_a_message_but_no_stack_trace(string period, string duration, string words)
    {
        var run = await Command.Lab("run", Write($"  - {{ name: f, from: a, to: b, payload: 32 B, {period} }}"), "--duration", duration,
            "--json");
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(words, run.Error);
        Assert.DoesNotContain("   at ", run.Error);
    }

    [Theory]
    [InlineData("states --seed x", "--seed \"x\" is not a whole number")]
    [InlineData("states --wagons 2.5", "--wagons \"2.5\" is not a whole number")]
    [InlineData("stats", "There is no command \"stats\". Did you mean \"states\"?")]
    [InlineData("notebook frob", "Use one of: run, verify, export, pack.")]
    public async Task A_mistyped_command_line_gets_the_cure(string line, string words)
    {
        var run = await Command.Lab(line.Split(' '));
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(words, run.Error);
    }

    private string Write(string flows)
    {
        File.WriteAllText(folder["x.yaml"],
            $"format: 1\nnodes: [{{ name: a }}, {{ name: b }}]\nlinks: [{{ from: a, to: b, rate: 1 Gbps }}]\nflows:\n{flows}");
        return folder["x.yaml"];
    }
}
