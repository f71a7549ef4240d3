using SimSharp;

namespace TrainNetLab.Tests;

public class SimTimerTests
{
    [Fact]
    public void A_timer_expires_once_at_the_last_time_that_was_set_and_not_at_all_if_cancelled()
    {
        var run = new ScenarioRun(Runs.Pair(1.Gbps(), 1.Seconds(), Runs.Once("f", 64)).Plan, 0);
        List<string> log = [];
        var (later, earlier, cancelled, revived) = (Timer("later"), Timer("earlier"), Timer("cancelled"), Timer("revived"));
        run.Engine.Process(Change());
        run.Run(TestContext.Current.CancellationToken);
        Assert.Equal(["earlier 70", "revived 100", "later 300"], log);

        SimTimer Timer(string name)
        {
            var timer = new SimTimer(run.Engine, () => log.Add($"{name} {run.Engine.Clock}"));
            timer.Set(100);
            return timer;
        }

        IEnumerable<Event> Change()
        {
            yield return run.Engine.Wait(new Time(50));
            later.Set(300);
            earlier.Set(70);
            cancelled.Cancel();
            revived.Cancel();
            revived.Set(100);
        }
    }
}
