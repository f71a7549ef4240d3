namespace TrainNetLab.Host.Tests;

public sealed class ScheduleCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_written_scenario_runs_with_no_jitter()
    {
        var run = await Schedule("2 ms", "--priority", "7", "--clock-error", "200ns", "--shape", "5", "--to-tsnkit", folder["kit"]);

        Assert.Equal(0, run.ExitCode);
        var result = await Scenario.Load(folder["out.yaml"]).RunAsync(cancellation: TestContext.Current.CancellationToken);
        // Two links, each with 208 B at 100 Mbps.
        Assert.Equal((33_280.Nanoseconds(), Time.Zero), (result["g"].Delay!.Max, result["g"].Delay!.Jitter));
        Assert.True(File.Exists(folder["kit-GCL.csv"]));
    }

    [Fact]
    public async Task A_conflict_exits_with_1_and_writes_nothing()
    {
        var run = await Schedule("1001 us", "--priority", "7", "--json");

        var conflict = run.Json.GetProperty("conflicts")[0];
        Assert.Equal((1, "sw→b", true),
            (run.ExitCode, conflict.GetProperty("links")[0].GetString(), conflict.GetProperty("proven").GetBoolean()));
        Assert.False(File.Exists(folder["out.yaml"]));
    }

    [Fact]
    public async Task A_priority_without_flows_is_bad_input() => Assert.Equal(2, (await Schedule("2 ms", "--priority", "3")).ExitCode);

    private Task<Command> Schedule(string period, params string[] options) => Command.Lab(["schedule", folder.Write("net.yaml", $$"""
        duration: 20 ms
        nodes: [{ name: a }, { name: b }, { name: c }, { name: sw, kind: switch }]
        links: [{ from: a, to: sw, rate: 100 Mbps }, { from: b, to: sw, rate: 100 Mbps }, { from: c, to: sw, rate: 100 Mbps }]
        flows:
          - { name: f, from: a, to: b, frame: 200 B, period: 1 ms, priority: 7, deadline: 50 us }
          - { name: g, from: c, to: b, frame: 200 B, period: {{period}}, priority: 7, deadline: 50 us }
          - { name: video, from: c, to: b, frame: 1500 B, period: 333 us, priority: 5 }
        """), "--output", folder["out.yaml"], .. options]);
}
