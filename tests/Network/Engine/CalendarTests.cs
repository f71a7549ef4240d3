namespace TrainNetLab.Tests;

public class CalendarTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(20)]
    public void Events_leave_by_time_then_rank_then_scheduling_whatever_the_width_of_a_bucket(int shift)
    {
        var random = new Random(shift);
        var calendar = new Calendar(shift);
        SortedSet<(long Time, int Rank, int Order)> expected = [];
        long now = 0;
        for (int order = 0; order < 60_000 || expected.Count > 0; order++)
        {
            if (order < 60_000 && (expected.Count == 0 || random.Next(100) < (order / 2_000 % 2 == 0 ? 58 : 40)))
            {
                // Coarse times make ties, also between the wheel and the heap.
                var added = (Time: now + (512 * random.Next(1 << random.Next(13))), Rank: random.Next(3), order);
                expected.Add(added);
                calendar.Add(now, added.Time, added.Rank, 0, 0, order, 0);
                continue;
            }
            Assert.Equal(now = expected.Min.Time, calendar.NextTime);
            Assert.Equal(expected.Min.Order, calendar.Take().Tag);
            expected.Remove(expected.Min);
        }
        Assert.Equal(Calendar.Never, calendar.NextTime);
    }

    [Fact]
    public void A_run_ten_times_as_long_allocates_nothing_for_its_frames()
    {
        var train = Train.TwoWagon with { Phases = Phases.Aligned, ControlPriority = 5, Wagon = new() { Laptops = 0 } };
        var (brief, longer) = (Allocated(100.Milliseconds()), Allocated(1.Seconds()));
        Assert.True(longer.Hops - brief.Hops > 500_000);
        Assert.True(longer.Bytes - brief.Bytes < 20_000, $"{longer.Bytes - brief.Bytes} B");

        (long Bytes, long Hops) Allocated(Time duration)
        {
            var run = new ScenarioRun(train.ToScenario(duration).Plan, 0);
            var cancellation = TestContext.Current.CancellationToken;
            long before = GC.GetAllocatedBytesForCurrentThread();
            EventLoop.Run(run.Datapath, run.Sources, cancellation);
            return (GC.GetAllocatedBytesForCurrentThread() - before, run.Datapath.FrameHops);
        }
    }
}
