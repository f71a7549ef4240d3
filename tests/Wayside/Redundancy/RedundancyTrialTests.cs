using static TrainNetLab.Wayside.RedundancyProtocol;

namespace TrainNetLab.Wayside.Tests;

public sealed class RedundancyTrialTests
{
    private static readonly RedundancyTrial Short = new() { Duration = 1.Seconds() };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Prp)]
    [InlineData(Hsr)]
    [InlineData(UniPrp)]
    public async Task With_either_network_cut_and_repaired_nothing_is_lost_or_doubled(RedundancyProtocol protocol)
    {
        var trial = Short with { Protocol = protocol };
        var cut = NetworkConditions.CutAt(300.Milliseconds(), 600.Milliseconds());

        var study = await Run([trial with { A = cut }, trial with { B = cut }, trial with { A = cut, B = cut }]);

        Assert.All(study.Take(2), result => Assert.Equal((2_000, 0, 0), (result.Sent, result.Lost, result.Duplicates)));
        Assert.InRange(study[2].Lost, 598, 602);
    }

    [Fact]
    public async Task A_lag_of_over_a_period_makes_UniPRP_lose_what_the_fast_network_loses_and_PRP_nothing()
    {
        var lossy = Short with { Duration = 5.Seconds(), A = new() { Loss = 0.05 } };
        var slow = lossy with { B = new() { Lag = 10.5.Milliseconds() } };

        var study = await Run([.. slow.Under(UniPrp, Prp), lossy with { B = new() { Lag = 0.9.Milliseconds() } }]);

        Assert.InRange(study[0].Lost, 500 - 88, 500 + 88); // Binomial(10,000, 0.05), within four standard deviations.
        Assert.Equal([0, 0], study.Skip(1).Select(result => result.Lost));
    }

    [Fact]
    public async Task Seamless_trials_keep_the_fingerprints_of_the_first_release()
    {
        var trial = new RedundancyTrial { Duration = 2.5.Seconds() };
        RedundancyTrial[] trials =
        [
            trial with { A = new() { Loss = 0.05 }, B = new() { Lag = 10.5.Milliseconds(), Loss = 0.1 } },
            trial with { B = new() { Lag = 450.Milliseconds() } },
            trial with { Priority = 6, Payload = 4.Bytes(), A = new() { Load = 80.Mbps() }, Modules = 9 },
        ];

        var study = await Run(trials.SelectMany(each => each.Under(UniPrp, Prp, Hsr)), replications: 2);

        Assert.Equal(
            "40688174818136df d8de44c3cdf3da35 8d302ca4e146bd7f 0e9922c54b4f77a7 8235ceb09b0b26e4 82dd03cfcd9fa72c "
                + "924065d8a7cfeeb1 35fefb7cfdac05e3 4b0282008001dc73",
            string.Join(' ', study.Select(result => result.Fingerprint)));
    }

    [Theory]
    [InlineData("uniprp", 50)]
    [InlineData("prp", 0)]
    public async Task In_any_scenario_UniPRP_loses_what_a_later_frame_to_its_receiver_overtakes(string mode, int lost)
    {
        // Each slow frame waits behind the bulk, so the urgent one passes it on both networks, with a higher number.
        var scenario = Scenario.Parse($$"""
            format: 1
            duration: 50 ms
            nodes: [{ name: a }, { name: b }]
            links: [{ name: A, from: a, to: b, rate: 100 Mbps }, { name: B, from: a, to: b, rate: 100 Mbps }]
            flows:
              - { name: bulk, from: a, to: b, frame: 1000 B, period: 1 ms, paths: disjoint, redundancy: {{mode}} }
              - { name: slow, from: a, to: b, frame: 100 B, period: 1 ms, offset: 1 us, paths: disjoint, redundancy: {{mode}} }
              - { name: urgent, from: a, to: b, payload: 9 B, period: 1 ms, offset: 2 us, priority: 7,
                  paths: disjoint, redundancy: {{mode}} }
            """);

        var result = await scenario.RunAsync(1, Cancellation);
        var inspection = new Inspection(scenario.Capture(["A", "B"], cancellation: Cancellation));

        Assert.Equal((lost, lost), (result["slow"].Dropped, result["slow"].Drops[DropCause.Discarded]));
        Assert.Equal((50, 50), (result["bulk"].Received, result["urgent"].Received));
        Assert.Equal((150 - lost, 150 + lost), (inspection.Delivered, inspection.Duplicates));
    }

    [Fact]
    public async Task With_loss_on_both_networks_PRP_loses_the_product()
    {
        var result = (await Run([Short with { Protocol = Prp, A = new() { Loss = 0.2 }, B = new() { Loss = 0.1 } }], 5))[0];
        Assert.InRange(result.Lost, 200 - 56, 200 + 56); // Binomial(10,000, 0.02), within four standard deviations.
    }

    [Fact]
    public async Task A_lag_beyond_its_window_makes_UniPRP_deliver_duplicates()
    {
        var trial = Short with { B = new() { Lag = 20.5.Milliseconds() } };
        var study = await Run([trial with { Window = 20 }, trial with { Window = 19 }]);
        Assert.Equal(0, study[0].Duplicates);
        Assert.True(study[1].Duplicates > 0);
    }

    [Theory]
    [InlineData(500, 6)]
    [InlineData(200, 6)]
    [InlineData(30, 50)]
    [InlineData(10, 50)]
    public async Task MRP_recovers_within_the_promised_time_once_its_tests_are_missed(int promised, int modules)
    {
        var profile = MrpProfile.Promising(promised.Milliseconds());
        var trial = new RedundancyTrial
        {
            Protocol = Mrp,
            Mrp = profile,
            Modules = modules,
            Period = profile.TestInterval / 10,
            Duration = profile.PromisedRecovery * 3,
            A = NetworkConditions.CutAt(profile.PromisedRecovery) with { Silent = true },
        };

        var result = (await Run([trial], 8))[0];

        double detection = (profile.TestInterval * profile.MissedTests).TotalMilliseconds;
        Assert.All(result.Outage.Values, outage => Assert.InRange(outage, detection * 0.85, promised));
        Assert.Equal(0, result.Duplicates);
    }

    [Fact]
    public async Task A_repaired_MRP_ring_closes_without_a_loop_and_recovers_from_a_second_cut()
    {
        var cable = new NetworkConditions { Cuts = [new(100.Milliseconds(), 400.Milliseconds()), new(700.Milliseconds())] };
        var result = (await Run([Short with { Protocol = Mrp, A = cable with { Silent = true } }], 4))[0];

        // Three or four tests of 20 ms, and a countdown of 30 ms. A silent repair is a loop until the next test, but nothing is flooded.
        Assert.Equal(0, result.Duplicates);
        Assert.InRange(result.LongestOutage.TotalMilliseconds, 60 + 30, 80 + 30 + 1);
        Assert.Contains(result.LostSpans, span => span.From > 699.Milliseconds());
    }

    [Fact]
    public async Task MRP_s_test_frames_overtake_a_queue_so_that_an_overload_does_not_open_the_ring()
    {
        var trial = Short with { Protocol = Mrp, Mrp = MrpProfile.Promising(10.Milliseconds()), A = new() { Load = 100.Mbps() } };

        var result = await trial.RunAsync(1, Cancellation);

        Assert.True(result.LongestDelay > 10.Milliseconds());
        Assert.Equal((0, 0), (result.Lost, result.Duplicates));
        Assert.Contains("exceed a cable's rate", result.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_timing_only_model_is_out_for_its_stated_time_and_says_what_it_is()
    {
        var trial = Short with { Duration = 3.Seconds(), A = NetworkConditions.CutAt(500.Milliseconds()) };
        var rstp = trial with { Protocol = Rstp, Recovery = 500.Milliseconds() };

        var study = await Run([rstp, .. trial.Under(Crp, Brp, Drp, Rrp), trial with { Protocol = Brp, Recovery = 7.Milliseconds() }]);

        Assert.Equal([500, 2_000, 20, 200, 200, 7], study.Select(r => r.Outage.Mean), (a, b) => Math.Abs(a - b) <= 1);
        Assert.All(study.Tables[0].Rows, row => Assert.EndsWith("(timing only)", (string)row[0]!, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Mrp, 6)]
    [InlineData(Rstp, 3)]
    [InlineData(Rstp, 6)]
    [InlineData(Rstp, 15)]
    public async Task A_ring_whose_bridges_see_the_cut_heals_in_the_time_that_its_frames_take(RedundancyProtocol protocol, int modules)
    {
        var cut = NetworkConditions.CutAt(300.Milliseconds(), 600.Milliseconds());
        var result = (await Run([Short with { Protocol = protocol, Modules = modules, A = cut, Period = 100.Microseconds() }], 2))[0];

        Assert.InRange(result.LongestOutage.TotalMilliseconds, 0, 1);
        Assert.Equal(40_000, result.Sent);
        Assert.DoesNotContain("timing only", result.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task RSTP_finds_a_silent_cut_after_three_hellos_and_tshark_sees_its_BPDUs()
    {
        using var folder = new TempFolder();
        var cut = NetworkConditions.CutAt(1.Seconds()) with { Silent = true };
        var trial = new RedundancyTrial { Protocol = Rstp, A = cut, Duration = 10.Seconds(), Period = 10.Milliseconds() };
        trial.Capture(cancellation: Cancellation).Save(folder["x.pcapng"]);

        // The last hello came up to 2 s before the cut, and timers tick once a second.
        Assert.All((await Run([trial], 4))[0].Outage.Values, outage => Assert.InRange(outage, 3_000, 6_100));
        Assert.Contains(await Tshark.Fields(folder["x.pcapng"], "stp.root.hw"), row => row[0] == "02:00:01:00:00:01");
    }

    [Fact]
    public async Task A_ring_s_own_frames_count_in_its_bandwidth_and_a_cut_of_its_blocked_cable_costs_nothing()
    {
        var ring = Short with { Protocol = Mrp };
        var study = await Run([ring, ring with { B = NetworkConditions.CutAt(0.5.Seconds()) }]);

        // 2,000 frames of 82 B over three cables, and 100 test frames of 66 B over six.
        Assert.Equal(((2_000 * 82 * 3) + (100 * 66 * 6)) * 8 / 1e6, study[0].Bandwidth.Mean, 0.005);
        Assert.All(study, result => Assert.Equal((0, 0), (result.Lost, result.Duplicates)));
    }

    [Fact]
    public async Task Delay_and_bandwidth_follow_from_frame_sizes_and_hops()
    {
        var study = await Run(Short.Under(UniPrp, Brp, Drp));

        // 64 B of data make a frame of 102 B in UniPRP and 82 B without a trailer. Each hop adds 8 B of preamble at 80 ns a byte.
        Assert.Equal([5 * 110 * 0.08, 5 * 90 * 0.08, 3 * 90 * 0.08], study.Select(r => r.MeanDelay.Mean), AreClose);
        Assert.Equal([6 * 102 * 0.016, 3 * 82 * 0.016, 3 * 82 * 0.016], study.Select(r => r.Bandwidth.Mean), AreClose);
    }

    [Theory]
    [InlineData(Prp)]
    [InlineData(Hsr)]
    public async Task Other_traffic_delays_the_messages_and_priority_shields_them(RedundancyProtocol protocol)
    {
        var quiet = Short with { Protocol = protocol, Priority = 6 };
        var busy = quiet with { A = new() { Load = 80.Mbps() }, B = new() { Load = 80.Mbps() } };

        var study = await Run([quiet, busy, busy with { Priority = null }]);

        // With priority, a message waits for at most one full frame, of 1,538 B on the wire, and one supervision frame a hop.
        Assert.InRange((study[1].LongestDelay!.Value - study[0].LongestDelay!.Value).TotalMicroseconds, 50, 150);
        Assert.True(study[2].LongestDelay > study[1].LongestDelay!.Value * 3);
    }

    [Theory]
    [InlineData(Prp, "prp.trailer.prp_size")]
    [InlineData(Hsr, "hsr.lsdu_size")]
    public async Task A_trial_s_capture_has_the_right_sizes_in_tshark_and_is_halved(RedundancyProtocol protocol, string size)
    {
        using var folder = new TempFolder();
        var trial = new RedundancyTrial { Protocol = protocol, Period = 100.Milliseconds() };
        trial.Capture(cancellation: Cancellation).Save(folder["x.pcapng"]);

        string[][] rows = await Tshark.Fields(folder["x.pcapng"], "frame.len", size);
        var inspection = new Inspection(Capture.Load(folder["x.pcapng"]));

        Assert.Equal(["66 52", "84 70"], rows.Select(row => string.Join(' ', row)).Distinct().Order());
        Assert.Equal((rows.Length / 2, rows.Length / 2), (inspection.Delivered, inspection.Duplicates));
    }

    [Fact]
    public async Task Tshark_sees_the_MRP_manager_find_the_ring_open_and_announce_it()
    {
        using var folder = new TempFolder();
        var cut = NetworkConditions.CutAt(500.Milliseconds()) with { Silent = true };
        var trial = Short with { Protocol = Mrp, Period = 100.Milliseconds(), A = cut };
        trial.Capture(cancellation: Cancellation).Save(folder["x.pcapng"]);

        string[][] rows = await Tshark.Fields(folder["x.pcapng"], "pn_mrp.sa", "pn_mrp.ring_state", "pn_mrp.interval");

        Assert.Equal(
            ["0x0001|", "|30", "0x0000|", "|20", "|10", "|0"],
            rows.Where(row => row[0] == "02:00:00:00:00:06").Select(row => string.Join('|', row[1..])).Distinct());
    }

    [Fact]
    public void Experiments_give_the_same_results_after_crossing_to_a_worker()
    {
        var catalog = new ExperimentCatalog(typeof(RedundancyTrial).Assembly);
        var trial = Short with { Protocol = Mrp, A = NetworkConditions.CutAt(0.2.Seconds()) with { Loss = 0.01, Load = 5.Mbps() } };
        var counter = new AxleCounter { Duration = 2.Seconds(), Faults = [Fault.Deletion().WithChance(0.1).On("A")] };
        Experiment[] experiments = [trial, counter, new UniPrpCampaign { Faults = 60 }];

        Assert.All(experiments, experiment => Assert.Equal(
            experiment.Run(1, Cancellation).Data, catalog.Unpack(ExperimentCatalog.Pack(experiment)).Run(1, Cancellation).Data));
    }

    [Fact]
    public void Everything_that_is_wrong_is_reported_at_once()
    {
        var trial = Short with { Protocol = Hsr, Modules = 2, Payload = 2.Kilobytes(), Priority = 9, A = new() { Loss = 5 } };
        Assert.Equal(4, Assert.Throws<InputException>(trial.Check).Problems.Count);
    }

    [Fact]
    public async Task Other_flows_that_overload_a_cable_give_a_warning()
    {
        var flood = new Flow("video", "M1", "M2") { Frame = 1500.Bytes(), Period = 100.Microseconds() };
        var result = await (Short with { Duration = 10.Milliseconds(), Flows = [flood] }).RunAsync(1, Cancellation);
        Assert.Contains("is overloaded: its flows need 121.6%", result.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_of_too_many_frames_is_refused() => Assert.Contains(
        "the limit is", Assert.Throws<InputException>((Short with { Period = 1.Nanoseconds() }).Check).Message, StringComparison.Ordinal);

    private static bool AreClose(double a, double b) => Math.Abs(a - b) < 1e-6;

    private static Task<Study<RedundancyResult>> Run(IEnumerable<RedundancyTrial> trials, int replications = 1) =>
        Study.RunAsync(trials, replications, Cancellation);
}
