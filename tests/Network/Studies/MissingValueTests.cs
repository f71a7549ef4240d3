namespace TrainNetLab.Tests;

/// <summary>What a study says when its measure is undefined, as it is where nothing was sent or nothing arrived.</summary>
public sealed class MissingValueTests
{
    private static readonly Scenario Sound = Scenario.Parse("""
        format: 1
        name: sound
        duration: 10 ms
        nodes: [{ name: a }, { name: b }]
        links: [{ from: a, to: b, rate: 100 Mbps }]
        flows: [{ name: f, from: a, to: b, frame: 100 B, period: 1 ms }]
        """);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_comparison_with_a_design_that_delivers_nothing_gives_no_verdict_and_says_why()
    {
        var cut = Sound with { Name = "cut", Faults = [Outage.Of("b", Time.Zero)] };
        var table = (await Study.CompareAsync(Sound, cut, r => r["f"].MaxDelay, 4, cancellation: Cancellation)).Tables[0];

        Assert.EndsWith("over 0 of 4 paired replications", table.Title);
        Assert.Contains("no interval", table.Notes[0]);
        Assert.Contains(table.Notes, note => note.StartsWith("Warning for cut: No replication gave", StringComparison.Ordinal));
        Assert.Contains(table.Notes, note => note.Contains("40 of 40 messages were lost"));
    }

    [Fact]
    public async Task A_comparison_counts_only_the_pairs_that_have_a_value_and_never_calls_an_infinite_one_no_difference()
    {
        var comparison = await Study.CompareAsync(new Gauge(5), new Gauge(5.2), r => r.Reading, 40, cancellation: Cancellation);
        int pairs = comparison.Second.Reading.Values.Count(value => value < 5.3);
        var partial = comparison.On(r => r.Reading.Mean < 5.3 ? r.Reading.Mean : double.NaN).Tables[0];

        Assert.EndsWith($"over {pairs} of 40 paired replications", partial.Title);
        Assert.StartsWith("Counting only the pairs", partial.Notes[0]);
        Assert.Contains($"{40 - pairs} of 40 replications gave the measure no value", partial.Notes[^1]);
        Assert.Contains("not finite", comparison.On(r => r.Reading.Mean > 5.5 ? double.PositiveInfinity : 1).Tables[0].Notes[0]);
    }

    [Fact]
    public async Task Replicating_does_not_stop_on_a_few_lucky_values_nor_advise_more_runs_of_a_measure_that_has_none()
    {
        var rare = await Study.RunUntilAsync(
            new Gauge(5), r => r.Reading.Mean > 5.4 ? r.Reading.Mean : double.NaN, halfWidth: 1, cancellation: Cancellation);
        var never = await Study.RunUntilAsync(new Gauge(5), _ => (double?)null, 1, most: 20, cancellation: Cancellation);

        Assert.True(rare.IsNarrowEnough);
        Assert.InRange(rare.Estimate.Values.Count(double.IsFinite), 10, 20);
        Assert.Contains("leaves them out", rare.Tables[0].Notes[^1]);
        Assert.False(never.IsNarrowEnough);
        Assert.DoesNotContain("Raise", never.ToString());
        Assert.Contains("No replication gave", never.ToString());
    }

    [Fact]
    public async Task A_sweeps_table_keeps_its_unit_names_the_points_without_a_value_and_counts_those_it_leaves_out()
    {
        var sweep = await Study.SweepAsync(Enumerable.Range(1, 9), level => new Gauge(level, 0), 2, Cancellation);
        var table = sweep.Tabulate(r => r.Reading.Mean > 8 ? r.Reading : null, "Reading");

        Assert.Equal("Reading (V)", table.Headers[1]);
        Assert.StartsWith("Warning for level = 1: No replication", table.Notes[0]);
        Assert.Equal((6, "… and 3 more warnings."), (table.Notes.Count, table.Notes[^1]));
    }

    [Fact]
    public async Task A_search_that_passes_for_want_of_deadlines_says_so()
    {
        var search = await Study.LargestAsync([1, 2], seed => Sound with { Seed = seed }, r => r.MeetsDeadlines, 1, Cancellation);

        Assert.StartsWith("Warning: No flow has a deadline", search.Tables[0].Notes[0]);
    }

    [Fact]
    public async Task The_progress_of_rounds_is_that_of_one_study_and_never_goes_back()
    {
        List<StudyProgress> until = [], search = [];
        var replicated = await Study.RunUntilAsync(
            StudyContext.Local with { Progress = until.Add }, new Gauge(5), r => r.Reading, 0.05, null, 1_000, null);
        var found = await Study.LargestAsync(
            StudyContext.Local with { Progress = search.Add }, Enumerable.Range(1, 100), (int level) => new Gauge(level, 0),
            r => r.Reading.Mean < 40, replications: 3);

        foreach (var (seen, runs) in new[] { (until, replicated.Replications), (search, 3 * found.Tried.Count) })
        {
            long[] done = [.. seen.Select(progress => progress.Done)];
            Assert.Equal(done.Order(), done);
            Assert.Equal((0, runs), (done[0], done[^1]));
            Assert.All(seen, progress => Assert.True(progress.TotalIsEstimate && progress.Total >= progress.Done));
            Assert.Single(seen.DistinctBy(progress => progress.Title));
        }
        // Theory gives 128, and ten values are enough for a rough guess at it.
        Assert.InRange(until.First(progress => progress.Done >= 11).Total, 60, 300);
    }
}
