namespace TrainNetLab.Wayside.Tests;

/// <summary>What a connection reports when a part of its network is dead, and what it makes of that network's settings.</summary>
public sealed class Rssp1FailureTests
{
    private static readonly Rssp1Connection Usual = new();

    /// <summary>An RSD of 140 bytes with its preamble, on two cables of 100 Mbps.</summary>
    private static readonly Time Flight = (140 * 2 * 80).Nanoseconds();

    private static readonly Scenario Noisy = Usual.Network with
    {
        Duration = Usual.Duration,
        Flows = [new("f", "sender", "receiver") { Frame = 64.Bytes(), Period = 9.Milliseconds(), Arrivals = Arrivals.Poisson }],
    };

    [Fact]
    public async Task A_dead_receiver_has_no_live_output_whatever_its_time_out()
    {
        var result = await Run(With(Outage.Of("receiver", 5.Seconds())) with { Settings = new() { Timeout = 6.Seconds() } });

        Assert.Equal(100 * (5 - 0.6) / (10 - 0.6), result.Availability.Mean, 1e-9);
        Assert.Equal((1, 200.Milliseconds() + Flight), (result.Requests, result.OldestData));
        Assert.Equal(
            [("down", 5.Seconds()), ("safe", 5.Seconds())], result.Trace.States.TakeLast(2).Select(s => (s.State, s.At)));
        Assert.Contains("Warning: The receiving node, receiver, was down", result.ToString());
    }

    [Fact]
    public async Task A_repaired_receiver_must_get_back_in_step_even_after_a_millisecond()
    {
        var result = await Run(With(Outage.Of("receiver", 3.01.Seconds(), 1.Milliseconds())));
        var output = result.Trace.States.Where(change => change.Subject == "output").ToList();

        Assert.Equal((2, 1), (result.Requests, result.Resynchronisations));
        Assert.Equal(3.01.Seconds(), output[2].At);
        Assert.Contains(output[3].At - Flight, new[] { 3.2.Seconds(), 3.4.Seconds() });
    }

    [Fact]
    public async Task A_dead_sender_s_messages_are_due_and_not_sent()
    {
        var result = await Run(With(Outage.Of("sender", Time.Zero)) with { Faults = [Fault.Corruption().On("data")] });

        Assert.Equal((0, 50, 0, 0.0), (result.Sent, result.Unsent, result.Accepted, result.Availability.Mean));
        Assert.Null(result.Tables[0].Rows[0][6]);
        Assert.Matches(
            "(?s)0 of 50 messages.*accepted no data.*50 messages were due and not sent.*tested nothing", $"{result}");
    }

    [Fact]
    public async Task A_repaired_sender_counts_from_its_first_cycle_so_the_receiver_times_out()
    {
        var result = await Run(With(Outage.Of("sender", 3.01.Seconds(), 0.3.Seconds())));
        Assert.Equal((1, 1, 0), (result.Unsent, result.Resynchronisations, result.Undetected));
        Assert.Equal(["old cycle", "time-out"], result.Errors.Keys);
        Assert.Equal(["up", "down", "up"], result.Trace.States.Where(s => s.Subject == "sender").Select(s => s.State));
    }

    [Fact]
    public async Task A_fault_that_strikes_while_the_receiver_is_down_is_not_called_harmless()
    {
        var result = await Run(With(Outage.Of("receiver", 5.Seconds())) with { Faults = [Fault.Corruption().At(6.Seconds())] });
        Assert.Equal(0, result.Threats.Sum(count => count.Injected));
        Assert.Contains("tested nothing", result.ToString());
    }

    [Fact]
    public async Task A_fault_on_a_network_that_loses_frames_itself_gives_a_warning() => Assert.Contains(
        "Faults whose frames it lost count",
        $"{await Run(With(Outage.Of("switch", 3.Seconds())) with { Faults = [Fault.Corruption().At(6.Seconds())] })}");

    [Fact]
    public async Task The_oldest_data_is_the_oldest_in_use()
    {
        Assert.Equal(200.Milliseconds() + Flight, (await Run(Usual)).OldestData);
        var bridged = await Run(With(Outage.OfLink("sender", "switch", 3.01.Seconds(), 0.7.Seconds())));
        Assert.Equal((800.Milliseconds() + Flight, Flight), (bridged.OldestData, bridged.OldestAtDelivery));

        var cut = With(Outage.OfLink("sender", "switch", 3.01.Seconds()));
        Assert.Equal((1.2.Seconds() + Flight).TotalSeconds, (await Run(cut)).OldestData.TotalSeconds, 1e-8);
        Assert.Equal(
            7.Seconds(), (await Run(cut with { Settings = new() { Defences = new() { Timeliness = false } } })).OldestData);
    }

    [Theory]
    [InlineData(7, 1, 7)]
    [InlineData(1, 8, 8)]
    [InlineData(7, 8, 7)]
    public async Task The_network_draws_from_its_own_seed_or_else_from_the_connection_s(long own, long connection, long used)
    {
        var alone = await (Noisy with { Seed = used }).RunAsync(1, TestContext.Current.CancellationToken);
        Assert.Equal(alone["f"].Sent,
            (await Run(Usual with { Seed = connection, Network = Noisy with { Seed = own } })).Network["f"].Sent);
    }

    [Fact]
    public async Task The_network_s_warm_up_is_used_and_its_duration_is_said_not_to_be()
    {
        var result = await Run(Usual with { Network = Usual.Network with { Warmup = 4.Seconds(), Duration = 60.Seconds() } });
        Assert.Equal((50, 30), (result.Sent, result.Network[Rssp1Run.DataFlow].Sent));
        Assert.Contains("Duration of 10 s, not for its own 60 s", result.ToString());
    }

    [Fact]
    public async Task A_process_at_an_end_takes_none_of_the_protocol_s_frames()
    {
        var result =
            await Run(Usual with { Network = Usual.Network.WithProcess("receiver", node => node.Listen(_ => Assert.Fail())) });
        Assert.Equal(100, result.Availability.Mean);
    }

    [Fact]
    public async Task A_study_names_the_connections_that_a_warning_is_for()
    {
        var dead = Enumerable.Range(1, 7).Select(i => With(Outage.Of("switch")) with { Name = $"c{i}" });
        var study = await Study.RunAsync([Usual, .. dead], cancellation: TestContext.Current.CancellationToken);
        Assert.Contains("Warning for c1, c2, c3, c4, c5 and 2 more: The receiver accepted no data", study.ToString());
    }

    private static Rssp1Connection With(Outage outage) => Usual with { Network = Usual.Network with { Faults = [outage] } };

    private static Task<Rssp1Result> Run(Rssp1Connection connection) =>
        connection.RunAsync(1, TestContext.Current.CancellationToken);
}
