using static TrainNetLab.Tests.Runs;

namespace TrainNetLab.Tests;

/// <summary>On a gigabit link, a frame of 992 B takes 8 µs with its preamble, and its gap 96 ns more.</summary>
public class ShaperTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void When_two_gates_open_in_the_same_instant_the_higher_priority_goes_first() => Assert.Equal(
        [66_096, 57_000], Delays(Gates(([], 50), ([1, 6], 50)), Frame("low", 1, at: 0), Frame("high", 6, at: 1)));

    [Fact]
    public void An_urgent_frame_that_comes_during_the_gap_is_sent_next() => Assert.Equal(
        [8_000, 24_192, 8_046], Delays(Gates(([0, 7], 500), ([], 500)), Frame("a", 0, 0), Frame("b", 0, 0), Frame("urgent", 7, 8.05)));

    [Fact]
    public void The_first_frame_after_a_gate_opens_must_fit_as_well_as_the_later_ones() => Assert.Equal(
        [28_000, 128_000],
            Delays(Gates(([], 5), ([3], 7.999), ([], 7.001), ([3], 16.095), ([], 63.905)), Frame("a", 3, 0), Frame("b", 3, 0)));

    [Fact]
    public void The_gap_need_not_fit() => Assert.Equal([8_000], Delays(Gates(([3], 10), ([], 90)), Frame("a", 3, at: 2)));

    [Theory]
    [InlineData(96)]
    [InlineData(196)]
    [InlineData(3)]
    public void A_gate_that_stays_open_has_no_guard_band_at_the_end_of_the_cycle_or_of_an_entry(double at) =>
        Assert.Equal([8_000], Delays(Gates(([3], 5), ([3, 4], 6), ([], 84), ([3], 5)), Frame("a", 3, at)));

    [Fact]
    public void Gates_repeat_before_their_offset_too() =>
        Assert.Equal([38_000], Delays(Gates(([3], 10), ([], 90)) with { GateOffset = 730.Microseconds() }, Frame("a", 3, at: 0)));

    [Fact]
    public void Credit_stands_still_behind_a_shut_gate()
    {
        // At a quarter of the link's rate, a frame's 8.096 µs are paid back in 24.288 µs: 1.904 before the gate shuts, and 22.384 after.
        var port = Gates(([3], 10), ([], 50), ([3], 940)) with { IdleSlopes = Slope(250) };
        Assert.Equal([8_000, 60_000 + 22_384 + 8_000], Delays(port, Frame("a", 3, 0), Frame("b", 3, 0)));
    }

    [Fact]
    public void A_queue_that_gains_credit_while_its_frame_does_not_fit_spends_it_and_is_never_stuck()
    {
        // 7 µs at half the rate pay for 3.5 of the first frame's 4.048 µs of debt, so the second waits for 1.096 µs.
        var port = Gates(([3], 10), ([], 50), ([3], 40), ([], 900)) with { IdleSlopes = Slope(500) };
        Assert.Equal([65_000, 74_192], Delays(port, Frame("a", 3, at: 3), Frame("b", 3, at: 3)));
    }

    [Fact]
    public void An_empty_queue_keeps_no_positive_credit()
    {
        Flow[] flows = [Frame("x", 7, 0), Frame("y", 7, 0), Frame("a", 3, 0), Frame("b", 3, 100), Frame("c", 3, 100)];
        Assert.Equal(16_192 + 8_000, Delays(new("a") { IdleSlopes = Slope(500) }, flows)[^1]);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 20)]
    public void Gates_and_preemption_together_let_the_express_window_start_clean(bool holds, int leastCuts)
    {
        // Without a hold, bulk frames fit their own gate. With one, their gate stays open, and they are cut ahead of the window.
        GateEntry[] gates = [new(holds ? [0, 7] : [7], 2.Microseconds()) { Hold = holds }, new([0], 48.Microseconds())];
        var result = Saturated(new("a") { Gates = [.. gates], Express = [7] }).Result();
        Assert.Equal((576.Nanoseconds(), 576.Nanoseconds()), (result["brake"].Delay!.Min, result["brake"].Delay!.Max));
        Assert.InRange(result.Link("a", "b").Preemptions, leastCuts, 10 * leastCuts);
        Assert.Equal(holds ? 940 : 720, result["bulk"].ThroughputMbps, tolerance: 5);
    }

    [Fact]
    public void A_frame_that_express_frames_have_delayed_is_cut_so_that_the_express_window_starts_clean()
    {
        var port = Gates(([0, 7], 10), ([7], 10), ([0], 80)) with { Express = [7] };
        Flow[] flows = [Frame("bulk", 0, 0), Frame("early", 7, 1) with { Frame = 500.Bytes() }, Frame("brake", 7, 10)];
        var result = (Pair(1.Gbps(), 1.Milliseconds(), flows) with { Ports = [port] }).Result();
        Assert.Equal((8.Microseconds(), 2), (result["brake"].Delay!.Max, result.Link("a", "b").Preemptions));
        Assert.Equal("Transmission Queueing Transmission Queueing Gate Transmission",
            string.Join(' ', result.SlowestFrame("bulk", Token).Steps.Select(step => step.Kind).Take(4)
                .Concat(result.SlowestFrame("bulk", Token).Steps.Select(step => step.Kind).TakeLast(2))));
    }

    [Fact]
    public void A_shaped_queue_that_is_saturated_gets_its_idle_slope_at_a_rate_that_does_not_divide_a_second()
    {
        var flood = new Flow("flood", "a", "b") { Frame = 980.Bytes(), Period = 2.Milliseconds(), Priority = 3 };
        var result = (Pair(7.Mbps(), 200.Seconds(), flood) with { Ports = [new("a") { IdleSlopes = Slope(3) }] }).Result();
        // The last of 100,000 frames of 8,000 bits starts at 99,999 × 8,000 / 3 µs.
        Assert.Equal((99_999 * 8_000 / 3.0) + (7_904 / 7.0) - (99_999 * 2_000), result["flood"].Delay!.Max.TotalMicroseconds, 0.2);
    }

    [Fact]
    public void A_queue_behind_a_shut_gate_keeps_within_its_capacity_and_a_frame_that_can_go_at_once_needs_no_room()
    {
        var scenario = Pair(1.Gbps(), 1.Milliseconds(), Frame("a", 0, 0), Frame("b", 0, 1), Frame("c", 7, 2)) with
        {
            Nodes = [new("a") { Buffer = 1.Kilobytes() }, new("b")],
            Ports = [Gates(([7], 50), ([0], 50))],
        };
        var result = scenario.Result();
        Assert.Equal([(1, 0), (0, 1), (1, 0)], result.Flows.Select(flow => (flow.Received, flow.Dropped)));
        Assert.Equal(992.Bytes(), result.Link("a", "b").QueuePeak);
    }

    [Fact]
    public void An_idle_gate_costs_no_events()
    {
        // With an event for each change, the 5 × 10¹¹ of this month would take hours.
        var hourly = Frame("a", 3, at: 3);
        var result = (Pair(1.Gbps(), 720.Hours(), hourly) with { Ports = [Gates(([3], 9), ([], 1)) with { IdleSlopes = Slope(1) }] })
            .Result();
        Assert.Equal((720, 15.Microseconds()), (result["a"].Received, result["a"].Delay!.Max));
    }

    [Fact]
    public void A_frame_that_a_process_sends_and_that_fits_no_window_is_dropped_and_blocks_no_other()
    {
        var scenario = Pair(1.Gbps(), 1.Milliseconds(),
            new Flow("own", "a", "b") { Priority = 3 }) with
        { Ports = [Gates(([3], 2), ([], 8))] };
        var flow = scenario.WithProcess("a", Send).Result()["own"];
        Assert.Equal((1, 1), (flow.Received, flow.Drops[DropCause.Gate]));

        static IEnumerable<SimSharp.Event> Send(NodeContext node)
        {
            node.Send("own", 1_000.Bytes());
            node.Send("own", 10.Bytes());
            yield break;
        }
    }

    [Fact]
    public void The_slowest_frame_tells_waits_for_a_gate_and_for_credit_from_queueing()
    {
        var port = Gates(([3], 10), ([], 50), ([3], 940)) with { IdleSlopes = Slope(250) };
        var result = (Pair(1.Gbps(), 1.Milliseconds(), Frame("a", 3, 0), Frame("b", 3, 0)) with { Ports = [port] }).Result();
        Assert.Equal(
            [(StepKind.Queueing, 8_096), (StepKind.Gate, 51_904), (StepKind.Credit, 22_384), (StepKind.Transmission, 8_000)],
            result.SlowestFrame("b", Token).Steps.Select(step => (step.Kind, step.Duration.Picoseconds / 1_000)));
    }

    [Fact]
    public void A_timeline_has_the_gates_the_frames_and_the_corners_of_the_credit()
    {
        var port = Gates(([3], 10), ([], 50), ([3], 940)) with { IdleSlopes = Slope(250) };
        var scenario = Pair(1.Gbps(), 1.Milliseconds(), Frame("a", 3, 0), Frame("b", 3, 0)) with { Ports = [port] };
        var timeline = new PortTimeline(scenario, "a", "b", Time.Zero, 200.Microseconds(), 0, Token);
        Assert.Equal([(0, 10_000_000), (60_000_000, 200_000_000)], timeline.OpenTimes(3));
        Assert.Equal([0, 82_384_000], timeline.Frames.Select(frame => frame.Pieces[0].From));
        Assert.Equal(
            [(0, 0), (8_096, -6_072), (10_000, -5_596), (60_000, -5_596), (82_384, 0), (90_480, -6_072), (114_768, 0), (200_000, 0)],
            timeline.Credit(3).Select(corner => (corner.Time / 1_000, (int)Math.Round(corner.Bits))).Distinct());
        Assert.Contains("no Ethernet link",
            Assert.Throws<InputException>(() => new PortTimeline(scenario, "a", "c", default, null, 0, Token)).Message);
    }

    [Fact]
    public void A_train_s_ports_take_gates_and_slopes()
    {
        var train = Scenario.Parse("duration: 20 ms\ntrain: {}");
        var gated = train with
        {
            Ports =
            [new("MS1") { Gates = [new([0, 1, 2, 3, 4, 5, 6, 7], 400.Microseconds()), new([], 730.Microseconds())] }]
        };
        var (before, after) = (train.Result(), gated.Result());
        string loop = train.Plan.Loops[0].Series;
        Assert.Equal(before[loop].Sent, after[loop].Received);
        Assert.True(after[loop].Delay!.Max > before[loop].Delay!.Max + 500.Microseconds());
        Assert.Contains(after.SlowestFrame(loop, Token).Steps, step => step.Kind == StepKind.Gate);
    }

    private static Flow Frame(string name, int priority, double at) => Once(name, 992, at.Microseconds()) with { Priority = priority };

    private static Dictionary<int, BitRate> Slope(int mbps) => new() { [3] = mbps.Mbps() };

    private static PortSettings Gates(params (int[] Open, double Microseconds)[] entries) =>
        new("a") { Gates = [.. entries.Select(entry => new GateEntry([.. entry.Open], entry.Microseconds.Microseconds()))] };

    /// <summary>Each flow's delay in nanoseconds.</summary>
    private static long[] Delays(PortSettings port, params Flow[] flows) =>
        [.. (Pair(1.Gbps(), 1.Milliseconds(), flows) with { Ports = [port] }).Result().Flows.Select(f => f.Delay!.Max.Picoseconds / 1_000)];

    private static Scenario Saturated(PortSettings port) => Pair(1.Gbps(), 5.Milliseconds(),
        new Flow("bulk", "a", "b") { Frame = 1_500.Bytes(), Period = 12.Microseconds(), Priority = 0 },
        new Flow("brake", "a", "b") { Frame = 64.Bytes(), Period = 50.Microseconds(), Offset = 50.Microseconds(), Priority = 7 }) with
    { Ports = [port] };
}
