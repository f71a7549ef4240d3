namespace TrainNetLab.Host.Tests;

public sealed class SafetyCommandTests
{
    [Theory]
    [InlineData("2e93894797ec2874",
        "wayside rssp2 mac --key a345346898012abfcdbe345678bfea3212ae342145789850 --random-a 1fd3a1ce7b87e9b0 "
        + "--random-b 0f95ef4a6625a90d --data 00148ac001060f95ef4a6625a90d1fd3a1ce7b87e9b0")]
    [InlineData("6272616b652030370000000000000200ffffffff1e11a114",
        "trdp secure --smi 4711 --consist 30313233343536373839616263646566 "
        + "--topology 305419896 --counter 4294967295 --version 2 --data 6272616b65203037")]
    public async Task A_code_matches_the_outside_vector(string expected, string line)
    {
        var run = await Command.Lab(line.Split(' '));
        Assert.Equal((0, expected), (run.ExitCode, run.Output.Trim()));
    }

    [Fact]
    public async Task Without_its_mac_rssp2_fails_the_seventh_threat()
    {
        var run = await Command.Lab("wayside campaign rssp2 --without masquerade --faults 70 --replications 1 --json".Split(' '));
        var last = run.Json.GetProperty("threats")[6];
        Assert.Equal((1, "masquerade", 10),
            (run.ExitCode, last.GetProperty("threat").GetString(), last.GetProperty("undetected").GetInt32()));
    }

    [Fact]
    public async Task The_sdt_campaign_says_whose_rules_it_tests()
    {
        const string Line = "wayside campaign sdt --kind creeping-delay --faults 6 --replications 1 --json";
        var (usual, plain) = (await Command.Lab(Line.Split(' ')), await Command.Lab($"{Line} --strict false".Split(' ')));
        Assert.Equal((0, true), (usual.ExitCode, usual.Json.GetProperty("strict").GetBoolean()));
        Assert.Contains("the lab adds a check", usual.Json.GetProperty("notes")[0].GetString());
        Assert.Equal((1, false), (plain.ExitCode, plain.Json.GetProperty("strict").GetBoolean()));
        Assert.Contains("without the lab's check", plain.Json.GetProperty("notes")[0].GetString());
    }

    [Fact]
    public async Task Run_reports_each_direction_of_a_safety_connection()
    {
        using var folder = new TempFolder();
        string path = folder.Write("net.yaml", """
            format: 1
            duration: 5 s
            nodes: [{ name: a }, { name: b }]
            links: [{ from: a, to: b, rate: 100 Mbps }]
            safety: [{ name: route, protocol: rssp2, from: a, to: b }]
            faults: [{ link: [a, b], at: 2 s }]
            """);
        string samples = Path.ChangeExtension(path, "csv");
        var json = (await Command.Lab("run", path, "--json", "--samples", samples)).Json;
        Assert.Equal(
            ["route back output at a", "route output at b"],
            File.ReadLines(samples).Select(line => line.Split(','))
                .Where(row => row[1].EndsWith("output", StringComparison.Ordinal))
                .Select(row => $"{row[1]} at {row[2]}").Distinct().Order());
        Assert.False(json.GetProperty("meetsDeadlines").GetBoolean());
        Assert.Equal(
            [("route", 1), ("route back", 1)],
            json.GetProperty("safety").EnumerateArray().Select(way =>
                (way.GetProperty("name").GetString(), way.GetProperty("falseTrips").GetInt32())));
    }
}
