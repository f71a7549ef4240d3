namespace TrainNetLab.Wayside.Tests;

/// <summary>What the verdicts say when nothing arrived, a part was dead, or a setting could not be used.</summary>
public sealed class DeadPartTests
{
    private static readonly NetworkConditions Cut = NetworkConditions.CutAt(Time.Zero);
    private static readonly LcFcSystem Signal = new() { Devices = 1, Duration = 3.Seconds() };

    [Theory]
    [InlineData("receiver")]
    [InlineData("sender")]
    [InlineData("switch")]
    public async Task A_campaign_injects_nothing_into_a_connection_that_has_died(string node)
    {
        var result = await Run(CampaignWith(Outage.Of(node, 20.Seconds())));

        // A fault takes at least a cycle of 200 ms.
        Assert.InRange(result.Injected, 1, 100);
        Assert.Matches(
            $"(?s)outages or losses of its own.*stopped delivering.*Only {result.Injected} of the 300 faults", $"{result}");
    }

    [Fact]
    public async Task A_campaign_goes_on_after_a_repair() =>
        Assert.InRange((await Run(CampaignWith(Outage.Of("receiver", 20.Seconds(), 100.Seconds())))).Injected, 299, 300);

    [Fact]
    public async Task A_campaign_says_which_settings_it_replaces()
    {
        var system = Signal with { Faults = [Fault.Deletion()], Maintenance = [new(1, Time.Zero, 1.Seconds())] };
        Assert.Contains(
            "not used: System.Duration, System.Faults, System.Maintenance.",
            $"{await Run(new LcFcCampaign { Faults = 6, System = system })}");
        Assert.DoesNotContain("Warning", $"{await Run(new UniPrpCampaign { Faults = 6 })}");
    }

    [Fact]
    public async Task A_campaign_keeps_off_the_checks_that_its_subject_switches_off()
    {
        var campaign = new Rssp1Campaign
        {
            Faults = 30,
            Threats = [Threat.Corruption],
            Defences = new() { Timeliness = false },
            Connection = new() { Settings = new() { Defences = Defences.Without(Threat.Corruption) } },
        };
        Assert.True((await Run(campaign)).Undetected > 0);
    }

    [Fact]
    public async Task The_seed_of_a_campaign_s_subject_is_used()
    {
        async Task<int> Outcomes<T>(Func<long, Experiment<T>> seeded) where T : IResult =>
            (await Task.WhenAll(Enumerable.Range(2, 4).Select(seed => Run(seeded(seed))))).DistinctBy(r => r.Fingerprint).Count();
        var weak = Defences.Without(Threat.Corruption);

        Assert.True(
            await Outcomes(seed => new Rssp1Campaign { Faults = 120, Defences = weak, Connection = new() { Seed = seed } }) > 1);
        Assert.True(
            await Outcomes(seed => new LcFcCampaign { Faults = 120, Defences = weak, System = Signal with { Seed = seed } }) > 1);
        Assert.True(
            await Outcomes(seed => new UniPrpCampaign { Faults = 120, Defences = weak, Counter = new() { Seed = seed } }) > 1);
        Assert.True(await Outcomes(seed => new LcFcCapacity { System = Signal with { Seed = seed } }) > 1);
    }

    [Fact]
    public async Task An_LC_FC_path_that_never_comes_up_is_flagged_and_its_outage_detected()
    {
        var one = await Run(Signal with { Faults = [Fault.Deletion().On("A")] });
        Assert.Equal((1, 1, 100.0), (one.Signals[0].Flags, one.Threats[(int)Threat.Deletion].Detected, one.Availability.Mean));

        var both = await Run(Signal with { Devices = 7, Faults = [Fault.Deletion()] });
        Assert.Equal((14, 0.0), (both.Signals.Sum(signal => signal.Flags), both.Availability.Mean));
        Assert.Contains("never left stop: FC1, FC2, FC3, FC4, FC5 and 2 more.", both.ToString());
    }

    [Fact]
    public async Task A_maintenance_terminal_s_orders_do_not_cross_cut_fibres()
    {
        var result = await Run(Signal with
        {
            Maintenance = [new(1, Time.Zero, 3.Seconds())],
            Faults = [Fault.Outage(1.Seconds(), 3.Seconds())],
        });

        // The last order leaves at 0.9 s, and holds for the time-out of 0.3 s.
        Assert.Equal(3 - 1.2, result.Signals[0].LongestStop.TotalSeconds, 1e-3);
    }

    [Fact]
    public async Task A_trace_says_which_struck_devices_it_leaves_out()
    {
        var faults = Enumerable.Range(1, 6).Select(device => Fault.Deletion().On($"FC{device} A"));
        var system = Signal with { Devices = 6, Faults = [.. faults] };
        Assert.Contains("follows FC1, FC2, FC3, FC4, and not FC5, FC6", $"{await Run(system)}");
    }

    [Fact]
    public async Task A_section_that_never_has_contact_counts_a_disturbance()
    {
        var result = await Run(new AxleCounter { Duration = 2.Seconds(), A = Cut, B = Cut });

        Assert.Equal([1, 0], result.Sections.Select(section => section.Disturbances));
        Assert.Matches(
            "(?s)disturbed from start to end: 1\\..*M1 has not reported\\..*M2 has no entry for M1", result.ToString());
    }

    [Fact]
    public async Task A_section_that_no_train_reaches_has_no_figure_for_it()
    {
        var result = await Run(new AxleCounter { Duration = 2.Seconds(), Trains = [new(1.Seconds()), new(9.Seconds())] });
        Assert.Equal([false, true], result.Tables[0].Rows.Select(row => row[5] is null));
        Assert.Contains("Train 2 starts at 9 s, when the run has ended", result.ToString());
    }

    [Fact]
    public async Task A_false_clear_runs_on_from_one_train_to_the_next()
    {
        var cut = NetworkConditions.CutAt(0.5.Seconds());
        var result = await Run(new AxleCounter
        {
            Modules = 2,
            Duration = 2.9.Seconds(),
            A = cut,
            B = cut,
            Defences = new() { Timeliness = false },
            // The second leaves backwards as the first leaves forwards, so the far head's count stays as it was.
            Trains = [new(1.Seconds()) { Axles = 1, SectionTime = 1.Seconds() }, new(2.Seconds()) { Axles = 1, Reverse = true }],
        });
        Assert.Equal(1.9.Seconds(), result.Sections[0].LongestFalseClear);
    }

    [Fact]
    public async Task An_outage_that_outlasts_a_trial_is_not_passed_off_as_its_recovery_time()
    {
        var trial = new RedundancyTrial { Duration = 0.2.Seconds(), A = NetworkConditions.CutAt(0.1.Seconds()) };
        var study = await Study.RunAsync(
            [.. trial.Under(RedundancyProtocol.Brp, RedundancyProtocol.Crp), trial with { Name = "dead", A = Cut, B = Cut }],
            cancellation: TestContext.Current.CancellationToken);

        Assert.Contains("Warning for CRP (timing only): The outage had not ended", study.ToString());
        Assert.Contains("Warning for dead: No message arrived", study.ToString());
        Assert.Contains("a frame that a cut or lossy cable does not carry still counts", study.ToString());
    }

    [Fact]
    public async Task The_corrections_that_an_experiment_meets_are_noted()
    {
        var noted = new AsyncLocal<List<string>> { Value = [] };
        void Hear(Correction correction) => noted.Value?.Add(correction.Text);
        Correction.Noted += Hear;
        try
        {
            await Run(new AxleCounter { Duration = 1.Seconds() });
            await Run(Signal);
            await Run(new Rssp1Campaign { Faults = 6 });
            Assert.Empty(noted.Value);

            var connection = CampaignWith(Outage.Of("receiver", 5.Seconds())).Connection;
            await Run(connection with { Network = connection.Network with { Seed = 7 } });
            Assert.Matches("(?s)seed.*node is down.*oldest data", string.Concat(noted.Value));
        }
        finally
        {
            Correction.Noted -= Hear;
        }
    }

    private static Rssp1Campaign CampaignWith(Outage outage) =>
        new() { Faults = 300, Connection = new() { Network = new Rssp1Connection().Network with { Faults = [outage] } } };

    private static Task<T> Run<T>(Experiment<T> experiment) where T : IResult =>
        experiment.RunAsync(1, TestContext.Current.CancellationToken);
}
