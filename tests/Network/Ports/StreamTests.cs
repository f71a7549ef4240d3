namespace TrainNetLab.Tests;

public class StreamTests
{
    private const string Line = """
        duration: 100 ms
        nodes: [{ name: s1, kind: switch }, { name: s2, kind: switch, buffer: 5 kB }, { name: a }, { name: b }, { name: c }]
        links:
          - { from: a, to: s1, rate: 1 Gbps }
          - { from: c, to: s1, rate: 1 Gbps }
          - { from: s1, to: s2, rate: 1 Gbps }
          - { from: s2, to: b, rate: 100 Mbps }
        flows:
          - { name: door, from: a, to: b, frame: 1000 B, period: 1 ms }
          - { name: brake, from: c, to: b, frame: 1000 B, period: 1 ms, offset: 505 us }

        """;

    private const string Triangle = """
        duration: 100 ms
        nodes: [{ name: s1, kind: switch }, { name: s2, kind: switch }, { name: s3, kind: switch }, { name: a }, { name: b }]
        links:
          - { from: a, to: s1, rate: 1 Gbps }
          - { from: s1, to: s2, rate: 1 Gbps }
          - { from: s1, to: s3, rate: 1 Gbps }
          - { from: s3, to: s2, rate: 1 Gbps }
          - { from: s2, to: b, rate: 1 Gbps }
        flows: [{ name: door, from: a, to: b, frame: 1000 B, period: 1 ms }]
        faults: [{ link: [s1, s2], at: 50.5 ms }]

        """;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void A_babbling_sender_harms_others_while_it_lasts_unless_it_is_policed()
    {
        var babbling = Scenario.Parse(Line + "faults: [{ babbler: a, every: 10 us, at: 20 ms, lasts: 30 ms }]");
        var result = babbling.Result();
        Assert.Equal((3_000, 100), (result["a babbling"].Sent, result["door"].Sent));
        Assert.InRange(result["brake"].Dropped, 15, 30);

        var policed = With(babbling, door => door with { Police = new(16.Mbps(), 2.Kilobytes()) }).Result();
        Assert.Equal(0, policed["brake"].Dropped);
        // The door's own frames and the babble share one bucket: two frames, and then two each millisecond.
        Assert.Equal(61, policed["a babbling"].Received + 30 - policed["door"].Dropped, tolerance: 1.0);
        Assert.Equal(policed["a babbling"].Dropped, policed["a babbling"].Drops[DropCause.Policing]);
        Assert.DoesNotContain(policed.Warnings, warning => warning.Contains("s2→b"));
    }

    [Fact]
    public void A_policed_frame_that_finds_too_few_tokens_takes_none_and_still_shows_in_a_capture()
    {
        var scenario = With(Scenario.Parse(Line), door => door with { Police = new(3.Mbps(), 1.Kilobytes()) });
        Assert.Equal(34, scenario.Result()["door"].Received);
        Assert.Equal(100, new FrameRecorder(scenario.Plan, 0, new HashSet<int> { 0 }, Time.Zero, null).Record(Token).Frames.Count);
    }

    [Fact]
    public void A_regulated_message_of_many_frames_leaves_at_its_bucket_s_rate_to_each_destination()
    {
        var scenario = With(Scenario.Parse(Line), door => door with
        {
            To = ["b", "c"],
            Frame = null,
            Payload = (4 * 1_472).Bytes(),
            Period = 10.Milliseconds(),
            Regulate = new(12_144.Kbps(), 1_518.Bytes()),
        });
        var result = scenario.Result();
        // A frame of 1,518 B takes 12.208 µs at a gigabit, and its tokens a millisecond.
        Assert.Equal(((3_000 + (2 * 12.208)).Microseconds(), (3_000 + (12 * 12.208)).Microseconds()),
            (result["door"].Delay!.Min, result["door"].Delay!.Max));
        Assert.Contains(result.SlowestFrame("door", Token).Steps, step => step is { Kind: StepKind.Regulation, Place: "s1→s2" });
    }

    [Theory]
    [InlineData("recovery: [{ protocol: reroute, after: 1 us }]", "")]
    [InlineData("recovery: [{ protocol: rstp }]", "")]
    [InlineData("", ", paths: [[a, s1, s2, b], [a, s1, s3, s2, b]]")]
    public void Buckets_and_gates_hold_on_the_way_that_a_flow_takes_after_a_cut(string recovery, string paths)
    {
        var scenario = Scenario.Parse(Triangle.Replace("period: 1 ms", $"period: 1 ms{paths}") + recovery);
        Assert.Equal(50, With(scenario, door => door with { Police = new(4.Mbps(), 1.Kilobytes()) }).Result()["door"].Dropped);
        // Of the 49 frames after the cut, the last leaves 48 × 0.25 ms late.
        var regulated = With(scenario, door => door with { Offset = 51.Milliseconds(), Regulate = new(6_400.Kbps(), 1.Kilobytes()) });
        Assert.Equal((12_000 + (4 * 8.064)).Microseconds(), regulated.Result()["door"].Delay!.Max);
        var gated = scenario with { Ports = [new("s3") { Gates = [new([7], 500.Microseconds()), new([0, 7], 500.Microseconds())] }] };
        var result = gated.Result();
        Assert.Equal((100, (500 + (2 * 8.064)).Microseconds()), (result["door"].Received, result["door"].Delay!.Max));
        Assert.Contains(result.SlowestFrame("door", Token).Steps, step => step is { Kind: StepKind.Gate, Place: "s3→s2" });
    }

    [Fact]
    public void All_settings_survive_yaml_and_the_store()
    {
        var written = Scenario.Parse(Line + """
              - { name: g, from: a, to: b, frame: 500 B, period: 1 ms, priority: 5, regulate: { rate: 5 Mbps, burst: 500 B },
                  police: { rate: 9 Mbps, burst: 1 kB } }
            ports:
              - { at: [s1, s2], idle-slopes: { 5: 20 Mbps }, express: [7], gate-offset: 3 us,
                  gates: [{ open: [7], for: 20 us, hold: true }, { open: [], for: 1 us }, { open: [0, 5], for: 979 us }] }
              - { at: s1, towards: s2, gates: [], idle-slopes: {} }
            clocks: [{ at: [a, s2], offset: -2 us, drift: -12.5 ppm, grandmaster: s1, sync-interval: 10 ms }]
            faults: [{ babbler: g, every: 100 us, at: 5 ms, lasts: 1 ms }, { sync-loss: s1, at: 50 ms }]
            """);
        var stored = (Scenario)new ExperimentCatalog(typeof(Scenario).Assembly).Unpack(ExperimentCatalog.Pack(written));
        Assert.Single(new[] { written, Scenario.Parse(written.ToYaml()), stored }.Select(one => one.Result().Fingerprint).Distinct());
        Assert.Equal((false, true), (written.Plan.ConfigOf(4).IsShaped, written.Plan.ConfigOf(6).IsShaped));
    }

    [Theory]
    [InlineData("ports: [{ at: s2, gates: [{ open: [7], for: 1 ms }] }]", "port s2→b never opens the gate of priority 0", "Add 0")]
    [InlineData("ports: [{ at: s2, gates: [{ open: 0, for: 80 us }, { open: 7, for: 1 ms }] }]", "port s2→b opens", "take 80.64 µs")]
    [InlineData("ports: [{ at: s2, towards: b, idle-slopes: { 0: 101 Mbps } }]", "port s2→b has the idle slope", "Lower the slope")]
    [InlineData("ports: [{ at: s2, idle-slopes: { 0: 0 } }]", "ports at s2", "more than zero")]
    [InlineData("ports: [{ at: s2, gates: [{ open: [0], for: 0 }] }]", "gate entry 1", "more than zero")]
    [InlineData("ports: [{ at: s2, gates: [{ open: [8], for: 1 ms }] }]", "ports at s2", "from 0 to 7")]
    [InlineData("ports: [{ at: s2, gates: [{ open: [0] }] }]", "gate entry", "has no \"for\"")]
    [InlineData("ports: [{ at: s2, gates: [{ for: 1 ms }] }]", "gate entry", "has no \"open\"")]
    [InlineData("ports: [{ at: a, gates: [{ open: [0], for: 1 ms, hold: true }] }]", "port a→s1", "express: [7]")]
    [InlineData("ports: [{ at: a, express: 7, gates: [{ open: [0], for: 1 ms, hold: true }] }]", "port a→s1 holds", "between two holds")]
    [InlineData("  - { name: g, from: a, to: b, frame: 500 B, period: 1 ms, police: { rate: 9 Mbps, burst: 499 B } }", "flow g", "500 B")]
    [InlineData("  - { name: g, from: a, to: b, frame: 500 B, period: 1 ms, regulate: { rate: 0, burst: 1 kB } }", "flow g", "than zero")]
    [InlineData("faults: [{ babbler: dor, every: 1 us }]", "fault of dor", "Did you mean \"door\"?")]
    [InlineData("faults: [{ babbler: door }]", "fault of door", "every: 20 us")]
    [InlineData("faults: [{ babbler: door, every: 1 us, node: a }]", "more than one", "a fault for each")]
    [InlineData("faults: [{ sync-loss: a }]", "neither has a grandmaster", "under \"clocks\"")]
    [InlineData("clocks: [{ at: a, drift: 50 }]", "no unit", "50 ppm")]
    [InlineData("clocks: [{ at: a, sync-interval: 1 ms }]", "clock of a", "grandmaster: sw")]
    [InlineData("clocks: [{ at: a, grandmaster: s1 }, { at: s1, grandmaster: s2 }]", "clock of a", "grandmaster: s2")]
    [InlineData("clocks: [{ at: a, grandmaster: s1, sync-interval: 1 ns }]", "correct its clocks", "Lengthen the sync-interval")]
    public void A_bad_setting_is_refused_with_its_line_its_place_and_its_cure(string setting, string place, string cure)
    {
        var problem = Assert.Single(Assert.Throws<InputException>(() => Scenario.Parse(Line + setting)).Problems);
        Assert.Equal(11, problem.Line);
        Assert.Contains(place, problem.Message);
        Assert.Contains(cure, problem.Message);
    }

    [Theory]
    [InlineData("idle-slopes: { 0: 16 Mbps }", "has the idle slope 16 Mbps, and its flows need 16.32 Mbps",
        "Raise the slope to 16.32 Mbps")]
    [InlineData("idle-slopes: { 0: 20 Mbps }, gates: [{ open: 0, for: 1 ms }, { open: 7, for: 1 ms }]", "leaves 10 Mbps", "32.64 Mbps")]
    [InlineData("gates: [{ open: 0, for: 1 ms }, { open: 7, for: 9 ms }]", "open for 10% of the time", "Lengthen its windows")]
    [InlineData("gates: [{ open: 0, for: 150 us }, { open: 7, for: 600 us }]", "windows have room for", "Lengthen its windows")]
    [InlineData("idle-slopes: { 0: 60 Mbps, 5: 60 Mbps }", "reserve 120 Mbps", "Lower the slopes")]
    [InlineData("gate-offset: 1 us", "no gates", "Add \"gates\"")]
    public void Settings_that_leave_flows_too_little_run_with_a_warning_that_names_the_port(string setting, string fault, string cure)
    {
        string warning = Assert.Single(Scenario.Parse(Line + $"ports: [{{ at: s2, towards: b, {setting} }}]").Plan.Warnings);
        Assert.All([" s2→b ", fault, cure], words => Assert.Contains(words, warning));
    }

    [Fact]
    public void A_regulator_that_is_slower_than_its_flow_gets_a_warning() => Assert.Contains("sends 8 Mbps, and is regulated at 7 Mbps",
        Assert.Single(With(Scenario.Parse(Line), door => door with { Regulate = new(7.Mbps(), 1.Kilobytes()) }).Plan.Warnings));

    private static Scenario With(Scenario scenario, Func<Flow, Flow> change) =>
        scenario with { Flows = scenario.Flows.SetItem(0, change(scenario.Flows[0])) };
}
