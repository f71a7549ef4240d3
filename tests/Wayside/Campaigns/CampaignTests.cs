namespace TrainNetLab.Wayside.Tests;

public sealed class CampaignTests
{
    private const string Rssp1 = "RSSP-1", LcFc = "LC/FC";

    public static MatrixTheoryData<string, Threat> EachThreat => new([Rssp1, LcFc], ThreatNames.OfClosedNetworks);

    [Theory]
    [InlineData(Rssp1)]
    [InlineData(LcFc)]
    public async Task None_of_100_000_faults_goes_undetected(string protocol)
    {
        var result = await Run(Of(protocol, Defences.All) with { Faults = 50_000 }, replications: 2);
        Assert.Equal((100_000, 0, 0), (result.Injected, result.Undetected, result.Unexplained));
        Assert.All(result.Threats, count => Assert.True(count.Detected > 1_000));
        Assert.Equal(3e-5, result.UpperLimit, 1e-7); // The rule of three.
    }

    [Theory]
    [MemberData(nameof(EachThreat))]
    public async Task Without_the_defences_against_a_threat_some_of_its_faults_go_undetected(string protocol, Threat threat)
    {
        var result = await Run(Of(protocol, Defences.Without(threat)) with { Faults = 200, Threats = [threat] });
        Assert.InRange(result[threat].Undetected, 10, 200);
    }

    [Fact]
    public async Task Switching_defences_off_misleads_nobody_while_there_are_no_faults()
    {
        var token = TestContext.Current.CancellationToken;
        foreach (var defences in ThreatNames.OfClosedNetworks.Select(Defences.Without).Distinct())
        {
            var rssp1 = await new Rssp1Connection { Settings = new() { Defences = defences } }.RunAsync(1, token);
            var lcFc = await new LcFcSystem { Devices = 1, Settings = new() { Defences = defences } }.RunAsync(1, token);
            Assert.Equal((0, 0, 100, 100), (rssp1.Undetected, lcFc.Undetected, rssp1.Availability.Mean, lcFc.Availability.Mean));
        }
    }

    /// <summary>A code of n bits lets about one in 2ⁿ of the garbled frames through.</summary>
    [Theory]
    [InlineData(Rssp1)]
    [InlineData(LcFc)]
    public async Task Each_bit_taken_from_the_safety_code_about_doubles_the_undetected_corruptions(string protocol)
    {
        async Task<double> Undetected(int bits) =>
            (await Run(Of(protocol, new() { SafetyCodeBits = bits }) with { Faults = 4_000, Threats = [Threat.Corruption] })).Undetected;
        Assert.InRange(await Undetected(2) / await Undetected(4), 3, 5.5);
    }

    [Fact]
    public async Task The_strict_receiver_misses_nothing_either_with_a_drifting_clock_and_a_wrapping_counter()
    {
        var connection = new Rssp1Connection { Settings = new() { Strict = true }, DriftPpm = -500, FirstCycle = uint.MaxValue - 999 };
        var result = await Run(new Rssp1Campaign { Connection = connection, Faults = 3_000 });
        Assert.Equal((3_000, 0, 0), (result.Injected, result.Undetected, result.Unexplained));
    }

    [Fact]
    public async Task A_frame_garbled_into_another_device_s_address_misleads_no_device()
    {
        var result = await Run(new LcFcCampaign { System = new() { Devices = 3, Payload = 29.Bytes() }, Faults = 3_000 });
        Assert.Equal((3_000, 0, 0), (result.Injected, result.Undetected, result.Unexplained));
    }

    [Theory]
    [InlineData(Rssp1)]
    [InlineData(LcFc)]
    public async Task A_campaign_depends_on_its_seed_alone_and_survives_being_stored(string protocol)
    {
        var campaign = Of(protocol, Defences.All) with { Faults = 300 };
        var stored = (Campaign)new ExperimentCatalog(typeof(Campaign).Assembly).Unpack(ExperimentCatalog.Pack(campaign));
        string fingerprint = (await Run(campaign)).Fingerprint;
        Assert.Equal(fingerprint, (await Run(stored)).Fingerprint);
        Assert.NotEqual(fingerprint, (await Run(campaign with { Seed = 2 })).Fingerprint);
    }

    [Fact]
    public async Task A_campaign_that_could_not_fail_or_would_take_hours_is_refused()
    {
        var usual = new Rssp1Connection();
        var dead = usual with { Network = usual.Network with { Faults = [Outage.Of("switch")] } };
        var busy = usual with { Network = Train.TwoWagon.ToScenario(), From = "K1", To = "K2" };
        Assert.Contains("does not work even before the first fault", await Refusal(dead));
        Assert.Contains("so much other traffic. Give at most", await Refusal(busy));

        static async Task<string> Refusal(Rssp1Connection connection) =>
            (await Assert.ThrowsAsync<InputException>(() => Run(new Rssp1Campaign { Connection = connection }))).Message;
    }

    private static Campaign Of(string protocol, Defences defences) =>
        protocol == Rssp1 ? new Rssp1Campaign { Defences = defences } : new LcFcCampaign { Defences = defences };

    private static Task<CampaignResult> Run(Campaign campaign, int replications = 1) =>
        campaign.RunAsync(replications, TestContext.Current.CancellationToken);
}
