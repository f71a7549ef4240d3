namespace TrainNetLab.Host.Tests;

public sealed class SamplesOptionTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_run_saves_the_chosen_flows_samples_and_reports_each_destination()
    {
        string scenario = folder.Write("x.yaml", """
            duration: 1 ms
            nodes: [{ name: a }, { name: sw, kind: switch }, { name: b }, { name: c }]
            links: [{ from: a, to: sw, rate: 1 Gbps }, { from: sw, to: b, rate: 1 Gbps }, { from: sw, to: c, rate: 100 Mbps }]
            flows:
              - { name: f, from: a, to: [b, c], frame: 117 B, period: 1 ms, offset: 5 us, deadline: 3 us }
              - { name: g, from: b, to: a, frame: 64 B, period: 1 ms }
            """);

        var run = await Command.Lab("run", scenario, "--json", "--replications", "2", "--samples", folder["s.csv"], "--samples-flow", "f");

        // 125 B take 1 µs at a gigabit.
        Assert.Equal(
            "replication,flow,destination,born_us,delay_us,fate\n"
            + "0,f,b,5,2,received\n0,f,c,5,11,received\n1,f,b,5,2,received\n1,f,c,5,11,received\n",
            File.ReadAllText(folder["s.csv"]));
        Assert.Equal([("b", 0, 2), ("c", 2, 11)], run.Json.GetProperty("destinations").EnumerateArray().Select(at => (
            at.GetProperty("node").GetString(),
            at.GetProperty("late").GetInt32(),
            at.GetProperty("delayUs").GetProperty("max").GetDouble())));
    }
}
