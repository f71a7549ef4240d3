namespace TrainNetLab.Wayside.Tests;

/// <summary>RSSP-1 as processes on simulated links.</summary>
public sealed class Rssp1ConnectionTests
{
    private static readonly Rssp1Connection Tolerant = new(), Strict = new() { Settings = new() { Strict = true } };

    [Fact]
    public async Task An_RSD_takes_the_time_that_two_cables_need_for_its_bytes()
    {
        // 64 B of data, 22 of RSSP-1, 46 of UDP, IP and Ethernet, and 8 of preamble, twice, at 80 ns a byte.
        var result = await Run(Tolerant);
        Assert.Equal(((64 + 22 + 46 + 8) * 2 * 80).Nanoseconds(), result.OldestAtDelivery);
        Assert.Equal((50, 49, 1, 1, 100.0), (result.Sent, result.Accepted, result.Requests, result.Answers, result.Availability.Mean));
    }

    /// <summary>Table 1 of Wu, Wang and Cai: an SSE and its SSR follow each fault, again and again for the first and the last.</summary>
    [Fact]
    public async Task The_strict_receiver_answers_each_of_the_paper_s_six_faults_with_an_SSE()
    {
        var study = await Study.RunAsync(Strict.SixFaults(), cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(["repetition", "deletion", "insertion", "reordering", "corruption", "delay"], study.Select(result => result.Name));
        Assert.All(study, result =>
        {
            Assert.Equal((result.Requests, 0, "live"), (result.Answers, result.Undetected, result.Trace.States[^1].State));
            Assert.Equal(1, result.Threats.Sum(count => count.Detected));
            Assert.True(result.Requests > (result.Name is "repetition" or "delay" ? 2 : 1), result.Name);
        });
    }

    [Fact]
    public async Task The_tolerant_receiver_rides_out_repeated_lost_swapped_and_garbled_frames()
    {
        var study = await Study.RunAsync(Tolerant.SixFaults(), cancellation: TestContext.Current.CancellationToken);
        Assert.All(["repetition", "deletion", "reordering", "corruption"], name => Assert.Equal(100, study[name].Availability.Mean));
        Assert.True(study["delay"].Availability.Mean < 100);
        Assert.All(study, result => Assert.Equal(0, result.Undetected));
    }

    [Fact]
    public async Task The_output_falls_safe_one_time_out_after_the_last_frame_before_a_cut_and_returns_after_the_repair()
    {
        var cut = Outage.OfLink("switch", "receiver", at: 2.1.Seconds(), lasts: 3.Seconds());
        var result = await Run(Tolerant with { Network = Tolerant.Network with { Faults = [cut] } });
        var output = result.Trace.States.Where(change => change.Subject == "output").ToList();
        Assert.Equal(["safe", "live", "safe", "live"], output.Select(change => change.State));
        Assert.Equal(2 + 1.2, output[2].At.TotalSeconds, 1e-4);
        Assert.InRange(output[3].At.TotalSeconds, 5.1, 5.1 + 0.6 + 0.2);
    }

    [Fact]
    public async Task The_counter_wraps_without_a_resynchronisation()
    {
        var result = await Run(Strict with { FirstCycle = uint.MaxValue - 20 });
        Assert.Equal((49, 0), (result.Accepted, result.Resynchronisations));
        Assert.Contains(result.Trace.Messages, message => message.Label == "RSD 0");
    }

    /// <summary>At 1%, the clocks part by a cycle every 20 s, and the strict receiver allows between one and two.</summary>
    [Theory]
    [InlineData(10_000)]
    [InlineData(-10_000)]
    public async Task Drift_makes_only_the_strict_receiver_resynchronise(double ppm)
    {
        Assert.Equal(0, (await Run(Tolerant with { DriftPpm = ppm, Duration = 200.Seconds() })).Resynchronisations);
        Assert.InRange((await Run(Strict with { DriftPpm = ppm, Duration = 200.Seconds() })).Resynchronisations, 4, 10);
    }

    [Fact]
    public async Task A_delay_that_creeps_up_fools_the_tolerant_receiver_and_not_the_strict_one()
    {
        Fault[] creep = [Fault.Delay(Time.Zero, growth: 100.Milliseconds()).Between(1.Seconds(), 10.Seconds()).On("data")];
        var (tolerant, strict) = (await Run(Tolerant with { Faults = creep }), await Run(Strict with { Faults = creep }));
        Assert.Equal((1, 0), (tolerant.Undetected, strict.Undetected));
        Assert.True(tolerant.OldestData > Tolerant.Settings.Timeout && strict.OldestData < Strict.Settings.Timeout);
    }

    [Fact]
    public async Task Priority_shields_it_from_traffic_that_overloads_its_link()
    {
        var busy = Tolerant with
        {
            Network = Tolerant.Network with
            {
                Nodes = [.. Tolerant.Network.Nodes, new Node("camera")],
                Links = [.. Tolerant.Network.Links, new Link("camera", "switch", 1.Gbps())],
                Flows = [new Flow("video", "camera", "receiver") { Frame = 1500.Bytes(), Period = 100.Microseconds() }],
            },
        };
        Assert.True((await Run(busy)).OldestAtDelivery > 1.Seconds());
        Assert.True((await Run(busy with { Priority = 7 })).OldestAtDelivery < 150.Microseconds());
    }

    [Fact]
    public async Task The_largest_data_cross_in_two_Ethernet_frames() =>
        Assert.Equal(49, (await Run(Tolerant with { Data = Rssp1Frame.LargestData.Bytes() })).Accepted);

    [Fact]
    public async Task Tshark_finds_each_frame_of_the_trace_in_the_capture()
    {
        using var folder = new TempFolder();
        var connection = Tolerant with { Duration = 1.Seconds(), Faults = [Fault.Corruption().At(0.6.Seconds())] };
        string file = Path.Combine(folder.Path, "rssp1.pcapng");
        connection.Capture(TestContext.Current.CancellationToken).Save(file);
        Assert.Equal(
            (await Run(connection)).Trace.Messages.Select(message => Convert.ToHexStringLower(message.Bytes.Span)),
            (await Tshark.Fields(file, "udp.payload")).Select(row => row[0]));
    }

    [Fact]
    public async Task A_fault_after_the_end_gives_a_warning_and_the_name_stays_out_of_the_fingerprint()
    {
        var late = await Run(Tolerant with { Name = "late", Faults = [Fault.Deletion().At(20.Seconds())] });
        Assert.Contains("Fault 1 starts at 20 s, when the run has ended", late.ToString());
        Assert.Equal((await Run(Tolerant)).Fingerprint, late.Fingerprint);
    }

    [Fact]
    public async Task A_connection_that_cannot_be_is_refused_with_the_cure()
    {
        Assert.Contains("Give 8 to 2054 bytes", await Refusal(Tolerant with { Data = 3.Kilobytes() }));
        Assert.Contains("Did you mean \"data\"?", await Refusal(Tolerant with { Faults = [Fault.Deletion().On("date")] }));
        Assert.Contains("Did you mean \"receiver\"?", await Refusal(Tolerant with { To = "reciever" }));
        Assert.Contains("more than 3 cycles", await Refusal(Tolerant with { Duration = 0.5.Seconds() }));
        Assert.Contains("parts per million", await Refusal(Tolerant with { DriftPpm = double.NaN }));
    }

    private static Task<Rssp1Result> Run(Rssp1Connection connection) => connection.RunAsync(1, TestContext.Current.CancellationToken);

    private static async Task<string> Refusal(Rssp1Connection connection) =>
        (await Assert.ThrowsAsync<InputException>(() => Run(connection))).Message;
}
