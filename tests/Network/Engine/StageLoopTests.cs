namespace TrainNetLab.Tests;

public class StageLoopTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Random_networks_give_the_same_bytes_in_stages_as_by_events()
    {
        var outcomes = Enumerable.Range(0, 120).Select(seed =>
        {
            var random = new Random(seed);
            var network = RandomPorts.Network(seed);
            return Compare(network with
            {
                Duration = 150.Milliseconds(),
                Warmup = random.Next(3).Milliseconds(),
                Links = [.. network.Links.Select(link => link with { LossRate = random.Next(4) == 0 ? 0.02 : 0 })],
                Flows = [.. network.Flows.Select(flow => flow with
                {
                    Payload = Math.Min(flow.Payload!.Value.Bytes, Wire.UdpData).Bytes(),
                    RandomOffset = seed % 4 > 0,
                    Arrivals = random.Next(3) == 0 ? Arrivals.Poisson : Arrivals.Periodic,
                })],
            });
        }).ToList();

        // Flows that start together tie, and so both ways are tried.
        Assert.InRange(outcomes.Count(isDone => isDone), 80, 119);
    }

    [Theory]
    [InlineData("both")]
    [InlineData("gates")]
    [InlineData("credit")]
    [InlineData("regulated")]
    [InlineData("preemption")]
    public void Shaped_networks_do_too(string name) =>
        Assert.True(Compare(Scenario.Load(Repository.File($"tests/Network/Ports/tsn/tsn-{name}.yaml")) with { Duration = 2.Seconds() }));

    [Fact]
    public void Ports_that_feed_each_other_in_a_circle_run_by_events()
    {
        var ring = Meshes.Ring(5, 10.Milliseconds());
        Flow[] flows = [.. Enumerable.Range(0, 5).Select(i => Meshes.Steady($"f{i}", $"h{i}", $"h{(i + 2) % 5}"))];

        Assert.Null(new ScenarioRun((ring with { Flows = [.. flows] }).Plan, 0).Datapath.BeginStages());
        Assert.True(Compare(ring with { Flows = [.. flows[1..]] }));
    }

    /// <summary>Whether the run could be done in stages.</summary>
    private static bool Compare(Scenario scenario)
    {
        Assert.Equal(new ScenarioRun(scenario.Plan, 0).Run(Token).Data, scenario.Run(0, Token).Data);
        var run = new ScenarioRun(scenario.Plan, 0);
        return StageLoop.TryRun(run.Datapath, run.Sources, run.Datapath.BeginStages()!, Token);
    }
}
