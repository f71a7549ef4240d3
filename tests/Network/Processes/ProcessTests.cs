using SimSharp;

namespace TrainNetLab.Tests;

public class ProcessTests
{
    private static readonly Scenario Pair = Runs.Pair(
        1.Gbps(), 1.Milliseconds(), new Flow("ping", "a", "b") { Frame = 64.Bytes() }, new Flow("pong", "b", "a"));

    [Fact]
    public void Processes_send_wait_and_receive_on_the_clock_of_the_frames()
    {
        List<string> log = [];
        var result = Pair.WithProcess("a", Ask).WithProcess("b", Answer).Result();
        Assert.Equal(["576 ns hello", "1 µs nothing", "3.808 µs 100 B"], log);
        Assert.Equal(1232.Nanoseconds(), result["pong"].Delay!.Max);

        IEnumerable<Event> Ask(NodeContext node)
        {
            node.Send("ping", content: "hello");
            yield return node.WaitForMessage(1.Microseconds());
            log.Add($"{node.Now} {node.Receive()?.Flow ?? "nothing"}");
            yield return node.WaitForMessage();
            log.Add($"{node.Now} {node.Receive()!.Size}");
        }

        IEnumerable<Event> Answer(NodeContext node)
        {
            yield return node.WaitForMessage();
            log.Add($"{node.Now} {node.Receive()!.Content}");
            yield return node.Wait(2.Microseconds());
            node.Send("pong", 100.Bytes());
        }
    }

    [Fact]
    public void Thousands_of_simultaneous_processes_keep_their_order()
    {
        List<int> order = [];
        Pair.WithProcess("b", _ => []).WithProcess("a", node => [.. Enumerable.Range(0, 5_000).Select(i => node.Start(Note(node, i)))])
            .Result();
        Assert.Equal(Enumerable.Range(0, 5_000), order);

        IEnumerable<Event> Note(NodeContext node, int number)
        {
            yield return node.Wait(1.Microseconds());
            order.Add(number);
        }
    }

    [Fact]
    public void An_endless_process_ends_with_the_duration_and_its_scenario_is_never_cached()
    {
        var scenario = Pair.WithProcess("b", _ => []).WithProcess("a", Tick);
        Assert.Equal((10, false), (scenario.Result()["ping"].Received, scenario.IsPortable));

        static IEnumerable<Event> Tick(NodeContext node)
        {
            while (true)
            {
                node.Send("ping");
                yield return node.Wait(100.Microseconds());
            }
        }
    }

    [Fact]
    public void SimSharps_own_time_outs_and_clock_mean_what_they_say()
    {
        List<(Time, TimeSpan)> log = [];
        (Pair with { Duration = 3.Seconds() }).WithProcess("b", _ => []).WithProcess("a", Sleep).Result();
        Assert.Equal([(1.Milliseconds(), TimeSpan.FromMilliseconds(1)), (2_001.Milliseconds(), TimeSpan.FromMilliseconds(2_001))], log);

        IEnumerable<Event> Sleep(NodeContext node)
        {
            var simulation = node.Simulation;
            foreach (var timeout in new Func<Event>[] { () => simulation.Timeout(TimeSpan.FromMilliseconds(1)), () =>
                simulation.TimeoutD(2) })
            {
                yield return timeout();
                log.Add((node.Now, simulation.Now - simulation.StartDate));
            }
        }
    }

    [Fact]
    public void A_process_learns_at_once_when_its_node_goes_down_and_comes_up()
    {
        List<Time> log = [];
        (Pair with { Faults = [Outage.Of("a", 3.Microseconds(), 4.Microseconds())] }).WithProcess("b", _ => []).WithProcess("a", Follow)
            .Result();
        Assert.Equal([3.Microseconds(), 7.Microseconds()], log);

        IEnumerable<Event> Follow(NodeContext node)
        {
            yield return node.WaitUntilDown();
            log.Add(node.Now);
            yield return node.WaitUntilUp();
            log.Add(node.Now);
        }
    }

    [Fact]
    public void Unread_messages_never_end_a_run_unless_the_process_comes_to_read_them()
    {
        var flood = Runs.Pair(1.Gbps(), 4.5.Seconds(), new Flow("f", "a", "b") { Frame = 64.Bytes(), Period = 1.Microseconds() });
        Assert.Equal(4_500_000, flood.WithProcess("b", _ => []).Result()["f"].Received);
        Assert.Contains("call Receive sooner", Assert.Throws<InputException>(() => flood.WithProcess("b", ReadLate).Result()).Message);

        static IEnumerable<Event> ReadLate(NodeContext node)
        {
            yield return node.Wait(4.4.Seconds());
            node.Receive();
        }
    }

    [Fact]
    public void Yielding_null_or_stopping_the_simulation_is_explained()
    {
        var idle = Pair.WithProcess("b", _ => []);
        Assert.Contains("yielded null", Assert.Throws<InputException>(() => idle.WithProcess("a", _ => [null!]).Result()).Message);
        Assert.Contains("yield break", Assert.Throws<InputException>(() => idle.WithProcess("a", Stop).Result()).Message);

        static IEnumerable<Event> Stop(NodeContext node)
        {
            node.Simulation.StopAsync();
            yield break;
        }
    }

    [Fact]
    public void Sending_on_an_unknown_flow_names_the_nearest()
    {
        var scenario = Pair.WithProcess("b", _ => []).WithProcess("a", node =>
        {
            node.Send("pnig2");
            return [];
        });
        Assert.Contains("ping", Assert.Throws<InputException>(() => scenario.Result()).Message);
    }
}
