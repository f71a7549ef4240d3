using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace TrainNetLab.Tests;

public class SourceTheoryTests
{
    /// <summary>Each with # for its unit, and MathNet's distribution function of it.</summary>
    private static readonly Dictionary<string, Func<double, double>> Laws = new()
    {
        ["uniform, min: 200 #, max: 1800 #"] = x => ContinuousUniform.CDF(200, 1800, x),
        ["normal, mean: 1000 #, deviation: 150 #"] = x => Normal.CDF(1000, 150, x),
        ["normal, mean: 1000 #, deviation: 500 #, min: 800 #, max: 2000 #"] = Cut(x => Normal.CDF(1000, 500, x), 800, 2000),
        ["log-normal, mean: 1000 #, deviation: 700 #"] = LogNormal.WithMeanVariance(1000, 700 * 700).CumulativeDistribution,
        ["log-normal, mean: 1000 #, deviation: 700 #, min: 500 #, max: 1500 #"] =
            Cut(LogNormal.WithMeanVariance(1000, 700 * 700).CumulativeDistribution, 500, 1500),
        ["exponential, mean: 1000 #"] = x => Exponential.CDF(1e-3, x),
        ["exponential, mean: 1000 #, min: 300 #, max: 2000 #"] = Cut(x => Exponential.CDF(1e-3, x), 300, 2000),
        ["pareto, min: 700 #, shape: 3.5"] = x => Pareto.CDF(700, 3.5, x),
        ["pareto, mean: 1000 #, shape: 4"] = x => Pareto.CDF(750, 4, x),
        ["pareto, min: 400 #, max: 3000 #, shape: 1"] = Cut(x => Pareto.CDF(400, 1, x), 400, 3000),
    };

    public static TheoryData<string> Names => [.. Laws.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Gaps_and_sizes_follow_their_distributions_and_the_plan_knows_their_means(string law)
    {
        var scenario = Sent.Scenario(
            $"gaps: {{ distribution: {law.Replace("#", "us")} }}, payloads: {{ distribution: {law.Replace("#", "B")} }}");
        var (sent, planned) = (Sent.By(scenario), scenario.Plan.Routes[0].Flow);
        double[] gaps = sent.Gaps(), sizes = [.. sent.Select(message => (double)message.Bytes)];

        foreach (var (draws, mean) in new[] { (gaps, planned.Period!.Value.TotalMicroseconds), (sizes, planned.Traffic!.MeanData) })
        {
            AssertFollows(Laws[law], draws);
            Assert.Equal(mean, draws.Mean(), 4 * draws.StandardDeviation() / Math.Sqrt(draws.Length));
        }
        Assert.Equal(0, Correlation.Spearman(gaps, sizes[1..]), 0.04);
    }

    [Fact]
    public void Empirical_values_come_as_often_as_their_weights_say()
    {
        var sent = Sent.By("period: 1 ms, frames: { distribution: empirical, values: [64 B, 99 B, 594 B, 1518 B], weights: [7, 0, 4, 1] }");

        var counts = sent.CountBy(message => message.Bytes).OrderBy(size => size.Key).ToList();
        Assert.Equal([64, 594, 1518], counts.Select(size => size.Key));
        double chiSquare = counts.Zip([7, 4, 1], (size, weight) =>
            Math.Pow(size.Value - (10_000 * weight / 12.0), 2) / (10_000 * weight / 12.0)).Sum();
        Assert.InRange(chiSquare, 0, ChiSquared.InvCDF(2, 0.999));
    }

    [Fact]
    public void Jitter_is_even_does_not_add_up_and_keeps_the_order()
    {
        var sent = Sent.By("period: 1 ms, offset: 50 us, jitter: 300 us, payload: 10 B");
        var wide = Sent.By("period: 1 ms, jitter: 5 ms, payload: 10 B", "1 s");

        Assert.Equal(10_000, sent.Count);
        AssertFollows(x => ContinuousUniform.CDF(0, 300, x), [.. sent.Select((message, k) => message.Us - 50 - (1000.0 * k))]);
        Assert.All(wide.Select((message, k) => message.Us - (1000.0 * k)), late => Assert.InRange(late, 0, 5000));
        Assert.Equal(0, wide.Gaps().Min());
    }

    [Fact]
    public void Fixed_bursts_hold_their_share_of_the_periods() => Assert.Equal(
        [0, 1000, 2000, 10_500, 11_500, 20_000, 21_000, 22_000],
        Sent.By("period: 1 ms, payload: 1 B, bursts: { on: 2.5 ms, off: 7.5 ms }", "30 ms").Select(message => message.Us));

    [Fact]
    public void Poisson_arrivals_in_exponential_bursts_are_the_interrupted_poisson_process()
    {
        double[] gaps = Sent.By("period: 100 us, arrivals: poisson, payload: 1 B, bursts: "
            + "{ on: { distribution: exponential, mean: 500 us }, off: { distribution: exponential, mean: 2 ms } }").Gaps();

        // Its gaps are hyperexponential, with the roots of s² − (λ + γ + ω)s + λω as rates.
        double rate = 1 / 100.0, ends = 1 / 500.0, starts = 1 / 2000.0, sum = rate + ends + starts;
        double root = Math.Sqrt((sum * sum) - (4 * rate * starts)), fast = (sum + root) / 2, slow = (sum - root) / 2;
        double share = (rate - slow) / (fast - slow);
        AssertFollows(x => 1 - (share * Math.Exp(-fast * x)) - ((1 - share) * Math.Exp(-slow * x)), gaps);
    }

    [Fact]
    public void Video_sends_its_group_of_pictures_at_its_rate()
    {
        const string Keys = "video: { rate: 2.4 Mbps, fps: 50, group: IBBP, weights: [8, 2, 1]";
        var (steady, varied) = (Sent.By($"{Keys} }}", "100 ms"), Sent.By($"{Keys}, variation: 0.25 }}", "100 s"));

        // A group lasts 80 ms and so holds 24 kB, in twelve parts.
        Assert.Equal([(0, 16_000), (20_000, 2_000), (40_000, 2_000), (60_000, 4_000), (80_000, 16_000)], steady);
        AssertFollows(x =>
            ContinuousUniform.CDF(12_000, 20_000, x), [.. varied.Where((_, k) => k % 4 == 0).Select(one => (double)one.Bytes)]);
        Assert.Equal(2.4, varied.Sum(picture => picture.Bytes) * 8 / 100e6, 0.03);
        var cameras = Enumerable.Range(1, 30).Select(seed =>
            Sent.By(Sent.Scenario($"{Keys} }}, offset: random", "50 ms") with { Seed = seed })[0]);
        Assert.Equal([2_000, 4_000, 16_000], cameras.Select(first => first.Bytes).Distinct().Order());
    }

    [Theory]
    [InlineData("trace: { times: [0 s, 1 ms, 7 ms], payloads: [1 B, 2 B, 3 B], repeat: 10 ms }")]
    [InlineData("period: 1 ms, payload: 2 B, bursts: { on: 3 ms, off: 7 ms }")]
    public void A_random_offset_starts_within_the_pattern_and_so_loses_no_traffic(string keys)
    {
        var runs = Enumerable.Range(1, 20)
            .Select(seed => Sent.By(Sent.Scenario($"{keys}, offset: random", "10 ms") with { Seed = seed })).ToList();

        Assert.All(runs, sent => Assert.Equal((3, 6), (sent.Count, sent.Sum(message => message.Bytes))));
        Assert.InRange(runs.Max(sent => sent[0].Us), 3_000, 8_000);
        // The trace keeps its sizes with their times.
        Assert.All(runs, sent => Assert.All(sent.Where(message => message.Bytes == 1 && message.Us < 9_000),
            first => Assert.Contains(sent, next => next.Bytes == 2 && Math.Abs(next.Us - first.Us - 1_000) < 1e-6)));
    }

    [Fact]
    public void Drawn_frames_on_one_link_wait_as_pollaczek_and_khinchine_say()
    {
        var flow = Sent.Scenario("period: 100 us, arrivals: poisson, frames: { distribution: uniform, min: 80 B, max: 1480 B }").Flows[0];

        var delay = Runs.Pair(100.Mbps(), 10.Seconds(), flow).Result(replications: 4)["f"].MeanDelay;

        // With preamble and gap, service is even from 8 µs to 120 µs. The gap of 0.96 µs is no part of the delay.
        const double Mean = 64, Square = (64 * 64) + (112 * 112 / 12.0);
        Assert.Equal((Square / 100 / (2 * (1 - (Mean / 100)))) + Mean - 0.96, delay.Mean, 2.0);
    }

    [Fact]
    public void A_periodic_source_with_jitter_follows_its_clock_and_a_dead_source_keeps_its_place_in_a_trace()
    {
        var fast = Sent.Scenario("period: 1 ms, jitter: 1 us, payload: 1 B", "1 s") with { Clocks = [new("a") { Drift = 5_000.Ppm() }] };
        var dead = Sent.Scenario("trace: { times: [1 ms, 2 ms, 3 ms], payloads: [1 B, 2 B, 3 B] }", "5 ms") with
        {
            Faults = [new() { Node = "a", At = 1500.Microseconds(), Lasts = 1.Milliseconds() }],
        };

        Assert.Equal(1_005, Sent.By(fast).Count);
        Assert.Equal([(1000, 1), (3000, 3)], Sent.By(dead));
        Assert.Equal(1, dead.Result()["f"].NotSent);
    }

    [Theory]
    [InlineData("period: 1 ms, payload: 1 B, gaps: 1 ms", "has both period and gaps")]
    [InlineData("video: { rate: 1 Mbps }, payload: 1 B", "has both payload and video")]
    [InlineData("video: { rate: 1 Mbps, group: IXP }", "letters I, P and B")]
    [InlineData("jitter: 1 ms, payload: 1 B", "has jitter, and no period")]
    [InlineData("payload: 1 B, gaps: { distribution: normal, mean: 1 ms }", "has no deviation")]
    [InlineData("payload: 1 B, gaps: { distribution: uniform, min: 2 ms, max: 1 ms }", "Give at least 2 ms")]
    [InlineData("payload: 1 B, gaps: { distribution: uniform, min: 0 s, max: 0 s }", "mean gap of zero")]
    [InlineData("payload: 1 B, gaps: { distribution: pareto, min: 1 ms, shape: 0.9 }", "mean is infinite")]
    [InlineData("payload: 1 B, gaps: { distribution: normal, mean: 1 ms, deviation: 1 us, min: 2 ms }", "less than 1%")]
    [InlineData("payload: 1 B, gaps: { distribution: empirical, values: [1 ms], weights: [1, 2] }", "2 weights for 1 values")]
    [InlineData("period: 1 ms, frames: { distribution: normal, mean: 500 B, deviation: 9 B }", "no largest size")]
    [InlineData("period: 1 s, payload: 1 B, bursts: { on: 1 ns, off: 1 ns }", "bursts for each message")]
    [InlineData("trace: { times: [2 ms, 1 ms] }, payload: 1 B", "Sort the messages")]
    [InlineData("trace: { times: [0 s, 2 ms], repeat: 1 ms }, payload: 1 B", "at least 2 ms")]
    [InlineData("trace: { times: [0 s] }", "has no size")]
    [InlineData("transport: tcp, size: 1 MB, jitter: 1 ms", "is TCP")]
    public void Mistakes_are_placed_and_explained(string keys, string expected)
    {
        var problems = Assert.Throws<InputException>(() => Sent.Scenario(keys)).Problems;

        Assert.Contains(problems, problem => problem.Line == 4 && problem.Message.Contains(expected, StringComparison.Ordinal));
    }

    [Fact]
    public void Load_warnings_go_by_the_mean()
    {
        Assert.Empty(Warnings("period: 50 ns, frame: 1230 B, bursts: { on: 1 ms, off: 1.1 ms }"));
        Assert.Contains("need 200.0%", Warnings("period: 25 ns, frames: { distribution: uniform, min: 105 B, max: 1105 B }").Single());

        static IReadOnlyList<string> Warnings(string keys) => Sent.Scenario(keys).Plan.Warnings;
    }

    private static Func<double, double> Cut(Func<double, double> cdf, double low, double high) =>
        x => (cdf(x) - cdf(low)) / (cdf(high) - cdf(low));

    /// <summary>Kolmogorov and Smirnov's test, at the level 0.001.</summary>
    private static void AssertFollows(Func<double, double> cdf, double[] draws) => Assert.InRange(
        draws.Order().Select((x, i) => Math.Abs(cdf(x) - ((i + 0.5) / draws.Length))).Max(), 0, 1.95 / Math.Sqrt(draws.Length));
}
