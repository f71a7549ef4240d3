namespace TrainNetLab.Tests;

/// <summary>On one gigabit link, a frame takes 8 ns for each byte of it and its preamble. Ethernet, a tag, IP and UDP add 50 B.</summary>
public class TelegramTests
{
    private static readonly Telegram Door = new("door", 1000, "a", "b") { Size = 61.Bytes(), Cycle = 10.Milliseconds() };
    private static readonly Telegram Ask = Door with { Pattern = TelegramPattern.Request, Timeout = 2.Milliseconds(), Reply = 8.Bytes() };

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public void Data_is_as_old_as_its_delay_and_half_a_cycle_and_one_silence_is_one_time_out()
    {
        var delay = Takes(40 + 64);
        var intact = Pair(Door).Result(2).Trdp![1000].Single();
        Assert.Equal((200, delay, Time.Zero, 10.Milliseconds() + delay, 0),
            (intact.Received, intact.MaxDelay, intact.Jitter, intact.MaxAge, intact.Timeouts));
        Assert.Equal(5_000 + delay.TotalMicroseconds, intact.MeanAge!.Value.TotalMicroseconds, tolerance: 0.01);

        // The telegrams from 210 to 350 ms are lost, so the subscriber is in a time-out from 300 to 360 ms.
        var result = (Pair(Door) with { Faults = [Outage.OfLink("a", "b", 205.Milliseconds(), 150.Milliseconds())] }).Result();
        var cut = result.Trdp!["door"].Single();
        Assert.Equal((85, 15, 1, 160.Milliseconds() + delay), (cut.Received, cut.Lost, cut.Timeouts, cut.MaxAge));
        Assert.Equal(0.06, cut.TimedOutShare, 1e-12);
        Assert.Contains("TRDP had 1 time-out, of door.", result.Warnings);
    }

    [Fact]
    public void A_subscriber_whose_publisher_is_dead_times_out_and_has_no_age()
    {
        var result = (Pair(Door with { Deadline = 1.Milliseconds() }) with { Faults = [Outage.Of("a")] }).Result();
        var subscriber = result.Trdp!.Subscribers.Single();
        Assert.Equal((false, 0, 1, null, null),
            (result.MeetsDeadlines, subscriber.Received, subscriber.Timeouts, subscriber.MaxAge, subscriber.Jitter));
        Assert.Equal(0.9, subscriber.TimedOutShare, 1e-12);
    }

    [Fact]
    public void One_subscriber_pulls_and_all_get_the_data()
    {
        var pull = Door with
        {
            To = ["b", "c"],
            Pattern = TelegramPattern.Pull,
            Processing = 5.Microseconds(),
            Deadline = 1.Milliseconds()
        };
        var net = Runs.Star(1.Seconds()) with { Telegrams = [pull] };
        var result = net.Result();
        Assert.Equal([("b", 100), ("c", 100)], result.Trdp![1000].Select(one => (one.Subscriber, one.Received)));
        var roundTrip = (Takes(40) * 2) + 5.Microseconds() + (Takes(104) * 2);
        Assert.Equal((100, roundTrip), (result["door request"].Received, result["door loop"].Delay!.Max));
        Assert.InRange(net.Bounds(Cancel)["door loop"].Delay!.Value / roundTrip, 1, 2);
    }

    [Fact]
    public void A_caller_asks_again_after_each_time_out_and_then_gives_up()
    {
        // The call at 10 ms gets through at its third attempt, and the one at 20 ms at none.
        var result = (Pair(Ask with { Deadline = 5.Milliseconds() }) with
        {
            Faults = [Outage.OfLink("a", "b", 9.Milliseconds(), 4.Milliseconds()),
                Outage.OfLink("a", "b", 19.Milliseconds(), 6.Milliseconds())],
        }).Result();
        var call = result.Trdp!.Calls.Single();
        var roundTrip = Takes(116 + 64) + Takes(116 + 8);
        Assert.Equal((100, 99, 4, 1, false), (call.Calls, call.Answered, call.Retries, call.Timeouts, result.MeetsDeadlines));
        Assert.Equal((roundTrip, 4.Milliseconds() + roundTrip), (call.RoundTrip!.Min, call.RoundTrip.Max));
        var journey = result.SlowestFrame("door reply loop", Cancel);
        Assert.Equal((StepKind.TimeOut, 4.Milliseconds(), call.RoundTrip.Max),
            (journey.Steps[0].Kind, journey.Steps[0].Duration, journey.Delay));
    }

    [Fact]
    public void On_a_lossy_link_calls_fail_as_often_as_probability_says()
    {
        const double Loss = 0.3, Fails = 1 - ((1 - Loss) * (1 - Loss)), Calls = 20_000;
        var net = Pair(Ask with { Confirm = true, ConfirmTimeout = 5.Milliseconds() });
        var call = (net with { Duration = 200.Seconds(), Links = [net.Links[0] with { LossRate = Loss }] }).Result().Trdp!.Calls.Single();
        Assert.Equal((Calls, Calls), (call.Calls, call.Answered + call.Timeouts));
        Assert.Equal(Math.Pow(Fails, 3), call.Timeouts / Calls, tolerance: 0.01);
        Assert.Equal(Fails + (Fails * Fails), call.Retries / Calls, tolerance: 0.02);
        // The replier waits in vain if some request reached it, unless a reply and then its confirmation got through.
        Assert.Equal(1 - Math.Pow(Loss, 3) - ((1 - Math.Pow(Fails, 3)) * (1 - Loss)), call.Unconfirmed / Calls, tolerance: 0.015);
    }

    [Fact]
    public void A_service_publishes_from_its_acting_server_and_its_subscribers_see_the_takeover()
    {
        var result = (Runs.Star(1.Seconds()) with
        {
            Services = [new("control", ["a", "b"]) { Watchdog = 10.Milliseconds() }],
            Telegrams = [Door with { From = "control", To = ["c"], Offset = 5.Milliseconds(), Timeout = 35.Milliseconds() }],
            Faults = [Outage.Of("a", 502.Milliseconds())],
        }).Result();
        // The last watchdog comes at 500 ms, so b acts from 531 ms on, and sends at 535 ms. The telegram before was that of 495 ms.
        var subscriber = result.Trdp!.Subscribers.Single();
        Assert.Equal((97, 1, 40.Milliseconds() + (Takes(104) * 2)), (subscriber.Received, subscriber.Timeouts, subscriber.MaxAge));
    }

    [Fact]
    public async Task A_capture_holds_TCNOpens_bytes_and_tshark_puts_fragments_together()
    {
        using var folder = new TempFolder();
        var net = Runs.Pair(1.Gbps(), 11.Milliseconds()) with
        {
            Telegrams =
            [
                Door with { Size = null, Data = "646f6f7200" },
                Ask with { Name = "log", Size = 4_000.Bytes(), Confirm = true, Offset = 1.Milliseconds() },
                Door with { Name = "pulled", Pattern = TelegramPattern.Pull, Offset = 2.Milliseconds() },
            ],
        };
        net.Capture(cancellation: Cancel).Save(folder["trdp.pcapng"]);
        string[][] frames = await Tshark.Fields(folder["trdp.pcapng"], "udp.dstport", "vlan.priority", "udp.payload", "frame.len");
        string[][] telegrams = [.. frames.Where(frame => frame[0].Length > 0)];
        Assert.Equal(
            ["17224 5 Pd 0 48", "17225 3 Mr 0 4116", "17225 3 Mq 0 124", "17225 3 Mc 0 116", "17224 5 Pr 0 40", "17224 5 Pp 0 104",
                "17224 5 Pd 1 48"],
            telegrams.Select(one => Convert.FromHexString(one[2]) is var bytes
                ? $"{one[0]} {one[1]} {(char)bytes[6]}{(char)bytes[7]} {bytes[3]} {bytes.Length}" : ""));
        Assert.Equal(TrdpFrameTests.Door, telegrams[0][2]);
        Assert.Single(telegrams[1..4].Select(one => one[2][56..88]).Distinct());
        // The frames that were simulated are those that the capture shows, each with its checksum.
        Assert.Equal(frames.Sum(frame => int.Parse(frame[3], null) + 4) * 8 / 11e3, net.Result().Links.Sum(link => link.Mbps), 1e-9);
    }

    [Fact]
    public void Telegrams_come_back_the_same_from_YAML_and_from_the_store()
    {
        var net = Pair(Door with { RandomOffset = true, Offset = 1.Milliseconds() },
            Ask with { Name = "ask", Confirm = true, Retries = 0 });
        var stored = (Scenario)new ExperimentCatalog(typeof(Scenario).Assembly).Unpack(ExperimentCatalog.Pack(net));
        Assert.Contains("offset: 1 ms + random", net.ToYaml());
        Assert.All([Scenario.Parse(net.ToYaml()), stored], copy => Assert.Equal(net.Result().Fingerprint, copy.Result().Fingerprint));
    }

    [Theory]
    [InlineData("to: b, size: 1433 B, cycle: 1 ms", "4:52: telegram t has size 1.433 kB. Give at most 1.432 kB.")]
    [InlineData("to: b, size: 8 B", "telegram t has no cycle.")]
    [InlineData("to: b, cycle: 1 ms", "needs either a size")]
    [InlineData("to: bb, size: 8 B, cycle: 1 ms", "4:43: flow t names the node \"bb\", which does not exist.")]
    [InlineData("to: b, size: 8 B, cycle: 1 ms, retries: 1", "has retries, which only a request has.")]
    [InlineData("to: [b, a], size: 8 B, cycle: 1 ms, pattern: request", "is a request to several repliers")]
    public void A_mistake_is_named_with_its_place(string keys, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() =>
        Scenario.Parse($$"""
            nodes: [{ name: a }, { name: b }]
            links: [{ from: a, to: b, rate: 1 Gbps }]
            telegrams:
              - { name: t, com-id: 1000, from: a, {{keys}} }
            """)).Message);

    private static Scenario Pair(params Telegram[] telegrams) => Runs.Pair(1.Gbps(), 1.Seconds()) with { Telegrams = [.. telegrams] };

    private static Time Takes(int telegram) => ((telegram + 50 + 8) * 8).Nanoseconds();
}
