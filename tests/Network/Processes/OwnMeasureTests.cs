using SimSharp;

namespace TrainNetLab.Tests;

public class OwnMeasureTests
{
    private static readonly Scenario Pair = Runs.Pair(1.Gbps(), 10.Milliseconds()) with { Warmup = 2.Milliseconds() };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Values_and_counters_leave_out_the_warmup_and_pool_the_nodes()
    {
        var result = Pair.WithProcess("a", Tick).WithProcess("b", Tick).Result(replications: 3);

        // Each node records −3 to 4 in the counted time.
        var level = result.Value("level");
        Assert.Equal((48, 0.5, 0, -3, 4, 8),
            (level.Count, level.Mean.Mean, level.Mean.HalfWidth, level.Min.Mean, level.Max.Mean, level.Sum.Mean));
        Assert.Equal([-3, -2, 0, 3, 4], ((double[])[0, 25, 50, 80, 100]).Select(level.Percentile));
        Assert.Equal("5,500 ± 0 µs", $"{result.Value("now").Mean}");
        Assert.Equal([32, 32, 32], result.Counter("ticks").Values);
        Assert.Equal(0, result.Counter("early").Mean);
        Assert.Equal(["Recorded values", "Counters"], result.Tables.TakeLast(2).Select(table => table.Title));
        Assert.Equal([(-3, -1), (2, 4)],
            result.ValueOverTime("level", 5.Milliseconds(), cancellation: Cancellation).Steps.Select(step => (step.Value.Mean, step.Max)));
        Assert.Equal([20, 20],
            result.ValueOverTime("ticks", 5.Milliseconds(), cancellation: Cancellation).Steps.Select(step => step.Value.Mean));
        Assert.Contains("Did you mean \"level\"", Assert.Throws<InputException>(() => result.Value("levle")).Message);

        static IEnumerable<Event> Tick(NodeContext node)
        {
            node.Count("early");
            for (int tick = 0; ; tick++)
            {
                node.Record("level", tick - 5);
                node.Record("now", node.Now);
                node.Count("ticks", 2);
                yield return node.Wait(1.Milliseconds());
            }
        }
    }

    [Fact]
    public async Task They_get_intervals_fingerprints_comparisons_and_sweeps()
    {
        var sweep = await Study.SweepAsync([10.0, 20.0], Drawing, replications: 12, Cancellation);

        var (ten, twenty) = (sweep.Study[0], sweep.Study[1]);
        Assert.Equal(10, ten.Value("draw").Mean.Mean, 2 * ten.Value("draw").Mean.HalfWidth!.Value);
        Assert.Equal(20 * Math.Log(10), twenty.Value("draw").Percentile(90), 2.0);
        Assert.Equal([0, 1], ten.Counter("heads").Values.Distinct().Order());
        Assert.NotEqual(ten.Fingerprint, twenty.Fingerprint);
        Assert.Equal(ten.Fingerprint, Drawing(10).Result(12).Fingerprint);
        Assert.Equal(["draw mean (m)", "heads"], sweep.Study.Tables[0].Headers.TakeLast(2));

        static Scenario Drawing(double mean) => Pair.WithProcess("a", node => Draw(node, mean));

        static IEnumerable<Event> Draw(NodeContext node, double mean)
        {
            yield return node.Wait(5.Milliseconds());
            for (int i = 0; i < 1_000; i++)
                node.Record("draw", node.Random.Exponential(mean), "m");
            if (node.Random.Chance(0.5))
                node.Count("heads");
        }
    }

    [Fact]
    public void Misuse_is_refused_and_so_is_a_replay_that_differs()
    {
        int runs = 0;
        var unsteady = With(node => node.Count("runs", ++runs)).Result();

        Assert.Contains("went otherwise",
            Assert.Throws<InputException>(() => unsteady.ValueOverTime("runs", cancellation: Cancellation)).Message);
        Assert.Contains("finite", Refusal(node => node.Record("x", double.NaN)));
        Assert.Contains("needs a name", Refusal(node => node.Count("")));
        Assert.Contains("one unit", Refusal(node => Array.ForEach(["s", "m"], unit => node.Record("x", 1, unit))));
        Assert.Contains("over 1,000 names", Refusal(node => Enumerable.Range(0, 2_000).ToList().ForEach(i => node.Count($"{i}"))));

        static string Refusal(Action<NodeContext> act) => Assert.Throws<InputException>(() => With(act).Result()).Message;

        static Scenario With(Action<NodeContext> act) => (Pair with { Warmup = default }).WithProcess("a", node =>
        {
            act(node);
            return [];
        });
    }
}
