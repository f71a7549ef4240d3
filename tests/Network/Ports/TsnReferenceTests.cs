using System.Text.Json;

namespace TrainNetLab.Tests;

public class TsnReferenceTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // The last comes from a separate implementation of the rules, since INET leaves the preamble out when it places a cut.
    [Theory]
    [InlineData("tsn-gates")]
    [InlineData("tsn-credit")]
    [InlineData("tsn-both")]
    [InlineData("tsn-regulated")]
    [InlineData("tsn-preemption")]
    public void Counts_equal_those_of_INET_and_delays_agree_to_a_hundredth_of_a_nanosecond(string name)
    {
        string path = Repository.File($"tests/Network/Ports/tsn/{name}");
        var result = Scenario.Load($"{path}.yaml").Result();
        using var expected = JsonDocument.Parse(File.ReadAllText($"{path}.expected.json"));
        Assert.Equal(result.Flows.Count, expected.RootElement.GetProperty("flows").GetArrayLength());
        Assert.Empty(result.Warnings);
        foreach (var theirs in expected.RootElement.GetProperty("flows").EnumerateArray())
        {
            var (ours, delay) = (result[theirs.GetProperty("name").GetString()!], theirs.GetProperty("delayUs"));
            Assert.Equal((theirs.GetProperty("sent").GetInt64(), theirs.GetProperty("received").GetInt64()), (ours.Sent, ours.Received));
            Assert.Equal(delay.GetProperty("min").GetDouble(), ours.Delay!.Min.TotalMicroseconds, 1e-5);
            Assert.Equal(delay.GetProperty("mean").GetDouble(), ours.Delay.MeanMicroseconds, 1e-5);
            Assert.Equal(delay.GetProperty("max").GetDouble(), ours.Delay.Max.TotalMicroseconds, 1e-5);
        }
    }

    [Fact]
    public void On_random_networks_all_mechanisms_together_agree_exactly_with_a_simulator_that_steps_through_each_picosecond()
    {
        long cuts = 0, policed = 0, overflowed = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            var scenario = PlainNetwork.Draw(seed);
            var plain = new PlainNetwork(scenario);
            foreach (var flow in scenario.Result().Flows)
            {
                var theirs = plain.Flows[flow.Name];
                Assert.Equal(
                    (seed, flow.Name, theirs.Delays.Count, theirs.Policed, theirs.Overflowed, theirs.Delays.DefaultIfEmpty().Min(),
                        theirs.Delays.DefaultIfEmpty().Max(), theirs.Delays.Sum()),
                    (seed, flow.Name, (int)flow.Received, flow.Drops.GetValueOrDefault(DropCause.Policing),
                        flow.Drops.GetValueOrDefault(DropCause.FullBuffer), flow.Delay?.Min.Picoseconds ?? 0,
                        flow.Delay?.Max.Picoseconds ?? 0, (long)Math.Round((flow.Delay?.MeanMicroseconds ?? 0) * 1e6 * flow.Received)));
                (policed, overflowed) = (policed + theirs.Policed, overflowed + theirs.Overflowed);
            }
            cuts += plain.Cuts;
        }
        Assert.All([cuts, policed, overflowed], count => Assert.True(count > 100));
    }

    [Fact]
    public void With_round_robin_clocks_and_faults_as_well_every_frame_is_accounted_for_and_every_step_explained()
    {
        HashSet<StepKind> kinds = [];
        for (int seed = 0; seed < 100; seed++)
        {
            var drawn = PlainNetwork.Draw(seed);
            var scenario = drawn with
            {
                Duration = 60.Nanoseconds(),
                Ports = drawn.Ports.Add(new("s0") { Weights = new Dictionary<int, int> { [0] = 1, [4] = 2, [5] = 1 } }),
                Clocks =
                [
                    new("s0") { Drift = (1_000 * (seed - 50)).Ppm(), Grandmaster = "h0", SyncInterval = 7.Nanoseconds() },
                    new("h0") { Offset = new(20 * (50 - seed)), Drift = 999.Ppm() },
                ],
                Faults =
                [
                    new() { Node = "s0", MeanUptime = 20.Nanoseconds(), MeanDowntime = 2.Nanoseconds() },
                    Outage.OfBabbler("f0", every: new(700), at: 10.Nanoseconds(), lasts: 5.Nanoseconds()),
                ],
            };
            var result = scenario.Result();
            Assert.All(result.Flows, flow => Assert.Equal((seed, flow.Sent), (seed, flow.Received + flow.Dropped)));
            foreach (var flow in result.Flows.Where(flow => flow.Delay is not null).Take(3))
            {
                var steps = result.SlowestFrame(flow.Name, Token).Steps;
                Assert.Equal((seed, flow.Delay!.Max.Picoseconds), (seed, steps.Sum(step => step.Duration.Picoseconds)));
                kinds.UnionWith(steps.Select(step => step.Kind));
            }
        }
        Assert.Superset(new HashSet<StepKind> { StepKind.Gate, StepKind.Credit, StepKind.Regulation, StepKind.Queueing }, kinds);
    }
}
