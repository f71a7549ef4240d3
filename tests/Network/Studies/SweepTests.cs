namespace TrainNetLab.Tests;

public sealed class SweepTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_grid_has_a_row_for_each_combination_under_the_names_of_the_parameters()
    {
        var sweep = await Study.SweepAsync([1, 2, 3], [0.5, 0.0], (level, spread) => new Gauge(level, spread), 4, Cancellation);

        var table = sweep.Tabulate(result => result.Reading);
        Assert.Equal(["level", "spread", "Reading (V)"], table.Headers);
        Assert.Equal(["1 0.5", "1 0", "2 0.5", "2 0", "3 0.5", "3 0"], table.Rows.Select(row => $"{row[0]} {row[1]}"));
        Assert.Equal(table.Headers, sweep.Tables[0].Headers);
        Assert.Equal(3, sweep.At(3, 0.0).Reading.Mean);
        Assert.Contains("no point at (4, 0)", Assert.Throws<InputException>(() => sweep.At(4, 0)).Message);
    }

    [Fact]
    public async Task Every_point_gets_the_same_random_numbers_as_the_design_run_alone()
    {
        var sweep = await Study.SweepAsync([10, 30], level => new Gauge(level), 20, Cancellation);

        Assert.All((sweep[1].Reading - sweep[0].Reading).Values, difference => Assert.Equal(20, difference, 1e-12));
        Assert.Equal((await new Gauge(30).RunAsync(20, Cancellation)).Fingerprint, sweep[1].Fingerprint);
    }

    [Fact]
    public async Task A_list_of_anonymous_objects_or_named_tuples_gives_a_column_for_each_member()
    {
        var objects = await Study.SweepAsync([new { Level = 1, Rate = 1.Gbps() }], p => new Gauge(p.Level), 1, Cancellation);
        var tuples = await Study.SweepAsync(new[] { (level: 1, spread: 2) }, p => new Gauge(p.level, p.spread), 1, Cancellation);

        Assert.Equal(["Level", "Rate"], objects.Settings);
        Assert.Equal(["level", "spread"], tuples.Settings);
    }

    [Fact]
    public async Task A_wrong_point_is_named_and_an_empty_or_endless_sweep_is_refused()
    {
        Assert.Equal("With level = -1: The level is negative.", await Refusal([1, -1]));
        Assert.Contains("empty", await Refusal([]));
        Assert.Contains("more than 10,000 points", await Refusal(Enumerable.InfiniteSequence(0, 1)));

        static async Task<string> Refusal(IEnumerable<int> levels) =>
            (await Assert.ThrowsAsync<InputException>(() => Study.SweepAsync(levels, level => new Gauge(level), 1, Cancellation))).Message;
    }

    [Fact]
    public void Quantities_lie_along_an_axis_in_one_unit()
    {
        var (numbers, unit) = Setting.OnAxis([new("rate", 100.Mbps()), new("rate", 2.Gbps())])!.Value;

        Assert.Equal([0.1, 2], numbers);
        Assert.Equal("Gbps", unit);
        Assert.Null(Setting.OnAxis([new("design", "ring")]));
    }

    [Fact]
    public async Task Pairing_shows_a_difference_that_the_two_intervals_hide()
    {
        var comparison = await Study.CompareAsync(new Gauge(10, 1), new Gauge(10.02, 1.01), r => r.Reading, 10, cancellation: Cancellation);

        double[] differences = [.. comparison.Second.Reading.Values.Zip(comparison.First.Reading.Values, (b, a) => b - a)];
        double deviation = Math.Sqrt(differences.Sum(d => Math.Pow(d - differences.Average(), 2)) / 9);
        const double StudentT9 = 2.262157;
        Assert.Equal(StudentT9 * deviation / Math.Sqrt(10), comparison.Difference.HalfWidth!.Value, 1e-8);
        Assert.True(comparison.First.Reading.HalfWidth > comparison.Difference.Mean);
        Assert.Contains("higher in the second", Assert.Single(comparison.Tables[0].Notes));
    }

    [Fact]
    public async Task A_plain_number_is_read_from_each_replication_alone_and_so_gets_an_interval()
    {
        var sweep = await Study.SweepAsync([1, 2], level => new Gauge(level), 12, Cancellation);

        var doubled = sweep.Study.Estimates(r => 2 * r.Reading.Mean)[1];
        Assert.Equal(sweep[1].Reading.Values.Select(value => 2 * value), doubled.Values);
        Assert.Equal(2 * sweep[1].Reading.HalfWidth!.Value, doubled.HalfWidth!.Value, 1e-12);
        Assert.Equal("3,000 ± 0 µs", sweep.Study.Estimates(_ => 3.Milliseconds())[0].ToString());
        Assert.Equal(double.NaN, sweep.Study.Estimates(_ => (Time?)null)[0].Mean);
    }

    [Fact]
    public async Task A_sweep_too_large_to_keep_its_runs_still_gives_estimates_and_says_why_it_gives_no_other_measure()
    {
        var sweep = await Study.SweepAsync([1, 2], level => new Gauge(level) { Bytes = 1_000_000 }, 51, Cancellation);

        Assert.All(sweep.Study.Outcomes, outcome => Assert.Null(outcome.Runs));
        Assert.Equal(51, sweep.Study.Estimates(r => r.Reading)[0].Values.Count);
        Assert.Contains("more than 100 MB", Assert.Throws<InputException>(() => sweep.Tabulate(r => r.Reading.Mean)).Message);
    }

    [Theory]
    [InlineData("r => r[\"G1\"].Delay?.Percentile(99)", "G1 Delay.Percentile(99)")]
    [InlineData("(x) => x[\"a\"].Late + x.Train!.ControlDropped", "a Late + Train.ControlDropped")]
    [InlineData("Is r.x late?.", "Is r.x late?.")]
    public void A_measure_is_named_after_its_code_unless_it_has_a_name(string text, string name) => Assert.Equal(name, Measure.Name(text));

    [Fact]
    public void Designs_of_one_name_are_called_after_the_settings_that_differ()
    {
        Assert.Equal(("Level = 1", "Level = 2"), DesignNames.Of(new Gauge(1), new Gauge(2)));
        Assert.Equal(("gauge", "new"), DesignNames.Of(new Gauge(1), new Gauge(2) { Name = "new" }));
        Assert.Equal(("first", "second"), DesignNames.Of(new Gauge(1, 1), new Gauge(2, 2) { Seed = 2 }));
    }

    [Fact]
    public async Task A_comparison_warns_of_different_seeds_and_refuses_one_replication()
    {
        var unpaired = await Study.CompareAsync(new Gauge(1), new Gauge(1) { Seed = 2 }, r => r.Reading, cancellation: Cancellation);

        Assert.Contains("different seeds", unpaired.Tables[0].Notes[1]);
        await Assert.ThrowsAsync<InputException>(
            () => Study.CompareAsync(new Gauge(1), new Gauge(2), r => r.Reading, 1, cancellation: Cancellation));
    }
}
