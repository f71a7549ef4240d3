namespace TrainNetLab.Tests;

public sealed class BatchTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Runs_that_were_merged_in_batches_give_what_they_give_one_by_one()
    {
        var wagon = new Wagon { Profiles = [new("web", 20.Milliseconds(), 5.Kilobytes())] };
        var train = (Train.TwoWagon with { Wagon = wagon, Buffer = 3.Kilobytes() }).ToScenario(12.Milliseconds())
            with
        { Faults = [Outage.Of("K1", 5.Milliseconds())] };
        Replicator<ScenarioResult>.Merge batched = new(train, train.NewResult()), single = new(train, train.NewResult());
        foreach (var (first, count) in new[] { (0, 4), (4, 1), (5, 6) })
        {
            var batch = BatchOutput.Make(train, first, count, TimeSpan.MaxValue, Cancellation);
            Assert.Equal(count > 1, batch.Merged is not null);
            batched.Add(batch);
            single.Add(new BatchOutput(batch.Runs));
        }
        var (expected, actual) = (single.Build(11).Result, batched.Build(11).Result);

        Assert.Contains(expected.Flows, flow => flow.Dropped > 0);
        Assert.Equal((expected.Fingerprint, expected.FrameHops, $"{expected}"), (actual.Fingerprint, actual.FrameHops, $"{actual}"));
        Assert.Equal(expected.Links.Select(Numbers), actual.Links.Select(Numbers));
        Assert.All(expected.Flows.Zip(actual.Flows), pair =>
        {
            var (one, other) = pair;
            Assert.Equal(new FlowSummary(one), new FlowSummary(other));
            Assert.Equal(one.MeanDelay.Values.Concat(one.MaxDelay.Values), other.MeanDelay.Values.Concat(other.MaxDelay.Values));
            Assert.Equal(one.Delay?.Histogram, other.Delay?.Histogram);
            Assert.Equal(one.Timeline, other.Timeline);
            Assert.Equal(one.Drops, other.Drops);
        });

        static object Numbers(LinkResult link) => (link.Utilisation, link.Mbps, link.QueuePeak);
    }

    [Fact]
    public async Task Batches_that_end_early_or_come_to_nothing_lose_no_run_and_repeat_none()
    {
        var draws = new RandomSource(1, 0, "cuts");
        var window = new BatchWindow(() => 3, (span, size, _, stop) =>
        {
            RunOutput[] runs = [.. Enumerable.Range(span.First, (int)draws.Below(size + 1))
                .Select(run => new RunOutput(BitConverter.GetBytes((1_000 * span.Experiment) + run), 0))];
            return Task.FromResult(
                new StartedBatch(size, Task.Run(() => runs is [] ? null : new BatchOutput(runs) { Seconds = 1e-4 }, stop)));
        });

        var read = await window.ReadAsync([(0, 1_000), (0, 0), (5, 300)], Cancellation).SelectMany(batch => batch.Runs)
            .Select(run => BitConverter.ToInt32(run.Data)).ToListAsync(Cancellation);

        Assert.Equal(Enumerable.Range(0, 1_000).Concat(Enumerable.Range(2_005, 300)), read);
    }
}
