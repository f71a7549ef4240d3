using System.Text.Json;

namespace TrainNetLab.Host.Tests;

public sealed class StatesCommandTests : IDisposable
{
    private const string Net = """
        format: 1
        duration: 10 ms
        nodes: [{ name: s1, kind: switch }, { name: s2, kind: switch }, { name: c1 }, { name: c2 }, { name: a }]
        links:
          - { from: s1, to: s2, rate: 1 Gbps }
          - { from: c1, to: s1, rate: 1 Gbps }
          - { from: c2, to: s2, rate: 1 Gbps }
          - { from: a, to: s2, rate: 1 Gbps }
        services: [{ name: control, servers: [c1, c2], watchdog: 1 ms, misses: 3 }]
        flows: [{ name: f, from: a, to: control, frame: 200 B, period: 1 ms, deadline: 1 ms }]

        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_file_gives_its_states_cut_sets_and_unavailability_with_flows_as_in_run()
    {
        string file = Write("""
            failures:
              up-to: 1
              parts:
                - { node: c2, rate: 1e-5 /h, repair: 24 h }
                - { link: [s1, s2], rate: 1e-6 /h, repair: 24 h }
            """);
        var json = (await Command.Lab("states", file, "--up-to", "2", "--json")).Json;
        var states = json.GetProperty("states").EnumerateArray().ToList();
        Assert.Equal([true, true, true, false], states.Select(state => state.GetProperty("meetsDeadlines").GetBoolean()));
        Assert.Equal("""[["c2","s1-s2"]]""", JsonSerializer.Serialize(json.GetProperty("cutSets")));
        double both = 24e-5 / (1 + 24e-5) * 24e-6 / (1 + 24e-6);
        Assert.Equal(1, json.GetProperty("unavailability").GetProperty("high").GetDouble() / both, 12);
        Assert.Equal(1, states[3].GetProperty("probability").GetDouble() / both, 12);
        Assert.Equal("disconnected", states[3].GetProperty("skipped").GetString());
        Assert.Equal(0, states[3].GetProperty("flows")[0].GetProperty("received").GetInt32());
        var run = (await Command.Lab("run", file, "--json", "--no-cache")).Json;
        Assert.Equal(JsonSerializer.Serialize(run.GetProperty("flows")), JsonSerializer.Serialize(states[0].GetProperty("flows")));
    }

    [Fact]
    public async Task Without_parts_the_switches_their_links_and_the_servers_fail()
    {
        var json = (await Command.Lab("states", Write(""), "--json", "--no-cache")).Json;
        Assert.Equal("""[["s2"],["c1","c2"],["c2","s1"],["c2","s1-s2"]]""", JsonSerializer.Serialize(json.GetProperty("cutSets")));
        Assert.Equal(JsonValueKind.Null, json.GetProperty("states")[0].GetProperty("probability").ValueKind);
    }

    [Fact]
    public async Task An_option_of_the_train_is_refused_beside_a_file()
    {
        var run = await Command.Lab("states", Write(""), "--wagons", "3");
        Assert.Equal(2, run.ExitCode);
        Assert.StartsWith("--wagons is for the train", run.Error, StringComparison.Ordinal);
    }

    private string Write(string more)
    {
        File.WriteAllText(folder["net.yaml"], Net + more);
        return folder["net.yaml"];
    }
}
