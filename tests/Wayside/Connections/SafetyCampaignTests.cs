using static TrainNetLab.Wayside.Tests.TwoNetworks;

namespace TrainNetLab.Wayside.Tests;

public sealed class SafetyCampaignTests
{
    private const string Stamps = "protocol: rssp2", Cycles = "protocol: rssp2, delay-defence: execution-cycles",
        Sdt = "protocol: sdt";

    public static TheoryData<string, Threat> EachClaim =>
    [
        .. ThreatNames.OfOpenNetworks.SelectMany(threat => new[] { (Stamps, threat), (Cycles, threat) }),
        .. ThreatNames.OfClosedNetworks.Select(threat => (Sdt, threat)),
    ];

    [Theory]
    [InlineData(Stamps, 7)]
    [InlineData(Cycles, 7)]
    [InlineData($"{Stamps}, paths: disjoint", 7)]
    [InlineData($"{Cycles}, paths: disjoint, service-class: d", 7)]
    [InlineData(Sdt, 6)]
    [InlineData("protocol: rssp1, strict: true, two-way: true, from-standby: x2", 6)]
    public async Task No_fault_goes_undetected_alone_in_pairs_or_creeping_up(string connection, int threats)
    {
        foreach (var (kind, faults) in new[] { (CampaignKind.OneFault, 700), (CampaignKind.TwoFaults, 700),
            (CampaignKind.CreepingDelay, 20) })
        {
            var result = await Run(With(connection).Trial("c").Campaign(faults, kind));
            Assert.Equal((kind, faults, 0, 0), (kind, result.Injected, result.Undetected, result.Unexplained));
            Assert.Equal(kind == CampaignKind.CreepingDelay ? 1 : threats, result.Threats.Count(count => count.Detected > 10));
        }
    }

    [Theory]
    [MemberData(nameof(EachClaim))]
    public async Task Without_the_defences_against_a_threat_some_of_its_faults_go_undetected(string connection, Threat threat)
    {
        var result =
            await Run(With(connection).Trial("c").Campaign(100) with { Threats = [threat], Defences = Defences.Without(threat) });
        Assert.InRange(result[threat].Undetected, 10, 100);
    }

    [Fact]
    public async Task A_forger_guesses_a_mac_of_three_bits_once_in_eight_times()
    {
        var result = await Run(
            new SafetyCampaign { Faults = 800, Threats = [Threat.Masquerade], Defences = new() { SafetyCodeBits = 3 } });
        Assert.InRange(result.Undetected, 70, 130);
    }

    [Fact]
    public async Task The_default_rssp1_receiver_and_tcnopen_s_miss_a_delay_that_creeps_up()
    {
        Assert.Equal(20, (await Run(new Rssp1Campaign { Faults = 20, Kind = CampaignKind.CreepingDelay })).Undetected);
        Assert.InRange((await Run(With($"{Sdt}, strict: false").Trial("c").Campaign(20, CampaignKind.CreepingDelay))).Undetected,
            10, 20);
    }

    [Fact]
    public async Task A_result_names_no_protocol_and_no_check_that_it_did_not_test()
    {
        var campaign = new SafetyCampaign { Trial = SafetyTrial.Of(SafetyProtocol.Sdt), Faults = 6 };
        Assert.DoesNotContain("RSSP-2", $"{await Run(campaign)}");
        Assert.DoesNotContain("RSSP-2", $"{await Run(new SafetyTrial { Connection = campaign.Trial.Connection })}");
        Assert.DoesNotContain("is strict", $"{await Run(campaign with { Defences = Defences.Without(Threat.Delay) })}");
    }

    [Fact]
    public void Two_faults_strike_the_same_frame_and_count_once()
    {
        var tally = new Tally();
        var channel = new FaultyChannel("c", [], new RandomSource(1, 0, "c"), new Observer(tally, 1.Seconds()));
        channel.Arm(new Injection(Fault.Corruption().At(default)) { Companion = Fault.Delay(5.Milliseconds()).At(default) });
        var packet = Assert.Single(channel.Pass(Time.Zero, [0]));
        Assert.Equal((5.Milliseconds(), 1), (packet.Hold, byte.PopCount(packet.Bytes[0])));
        Assert.Equal((1, 1, true),
            (tally.ToVerdicts().Injected, tally.ToVerdicts().Threats[(int)Threat.Corruption].Injected, channel.IsIdle));
    }

    [Fact]
    public async Task The_other_campaigns_take_pairs_and_creeping_delay_too()
    {
        foreach (var campaign in new Campaign[] { new LcFcCampaign(), new UniPrpCampaign() })
        {
            Assert.Equal(60, (await Run(campaign with { Faults = 60, Kind = CampaignKind.TwoFaults })).Injected);
            Assert.Equal(4, (await Run(campaign with { Faults = 4, Kind = CampaignKind.CreepingDelay }))[Threat.Delay].Injected);
        }
    }

    [Fact]
    public async Task Masquerade_is_for_rssp2_alone()
    {
        var usual = new Rssp1Campaign { Faults = 60 };
        var withAll = await Run(usual with { Threats = Enum.GetValues<Threat>() });
        Assert.Equal(((await Run(usual)).Fingerprint, 0), (withAll.Fingerprint, withAll[Threat.Masquerade].Injected));
        Assert.Contains("No masquerade was injected", $"{withAll}");
        Assert.Throws<InputException>((usual with { Threats = [Threat.Masquerade] }).Check);
        Assert.Throws<InputException>((SafetyTrial.Of(SafetyProtocol.Sdt) with { Faults = [Fault.Masquerade()] }).Check);
    }

    [Fact]
    public async Task A_campaign_and_a_trial_survive_being_stored()
    {
        var catalog = new ExperimentCatalog(typeof(Campaign).Assembly);
        var trial = new SafetyTrial { Faults = [Fault.Masquerade().At(2.Seconds()).On("out")] };
        var campaign = trial.Campaign(70, CampaignKind.TwoFaults);
        Assert.Equal((await Run(trial)).Fingerprint,
            (await Run((SafetyTrial)catalog.Unpack(ExperimentCatalog.Pack(trial)))).Fingerprint);
        Assert.Equal((await Run(campaign)).Fingerprint,
            (await Run((Campaign)catalog.Unpack(ExperimentCatalog.Pack(campaign)))).Fingerprint);
    }
}
