namespace TrainNetLab.Tests;

public class TrainVerdictTests
{
    private static readonly Train Small = new()
    {
        Wagon = new() { Groups = [new("G1", 2, 2, 1.Milliseconds())], Screens = 2, Cameras = 0, Laptops = 0 },
    };

    [Theory]
    [InlineData(Supervisor.Active)]
    [InlineData(Supervisor.Passive)]
    public void Watchdogs_held_up_by_congestion_cause_the_same_false_takeover_with_or_without_an_unrelated_fault(Supervisor design)
    {
        // A burst of 1 MB keeps K1's own port busy for 8 ms.
        var congested = (Small with { Supervisor = design }).ToScenario(40.Milliseconds()) with
        {
            Nodes = [new("idle")],
            Links = [new("idle", "IS", 1.Gbps())],
            Flows = [new("dump", "K1", "S") { Payload = 1.Megabytes(), Period = 1.Hours(), Offset = 10.Milliseconds() }],
        };
        var (alone, beside) = (congested.Result(2), (congested with { Faults = [Outage.Of("idle", 5.Milliseconds())] }).Result(2));
        Assert.Equal(beside.Fingerprint, alone.Fingerprint);
        Assert.Equal(2, alone.Train!.FalseTakeovers);
        Assert.InRange(alone.Train.DoublyDrivenTime.Mean, 4, 8);
        Assert.Contains("2 false takeovers", Assert.Single(alone.Warnings));
        Assert.Contains(alone.Tables, table => table.Title == "Failover");
    }

    [Fact]
    public void A_study_shows_a_wagon_that_nobody_drives_and_an_added_flow_from_a_failed_server()
    {
        var report = new Flow("report", "K1", "E1") { Frame = 64.Bytes(), Period = 1.Milliseconds(), Deadline = 1.Milliseconds() };
        var scenario = (Small with { Failed = ["K1", "S"] }).ToScenario(10.Milliseconds()) with { Flows = [report] };
        var table = scenario.Compare([scenario.Result()]);
        var row = table.Headers.Zip(table.Rows[0]).ToDictionary();
        Assert.Equal((20L, 10L, false), (row["Lost commands"], row["Missed by added flows"], row["Meets deadlines"]));
        Assert.False(scenario.Bounds(TestContext.Current.CancellationToken)["report"].MeetsDeadline);
    }

    [Fact]
    public void Passengers_who_would_fill_the_memory_are_refused_and_fewer_get_a_warning()
    {
        const string Visits = "train: { wagon: { profiles: [{ name: web, interval: 1 ms, size: 1 kB, extras: 10000 }] } }";
        Assert.Contains("visits unfinished", Assert.Throws<InputException>(() => Scenario.Parse(Visits)).Message);
        Assert.Contains("The Wi-Fi of wagon 1 is overloaded", Scenario.Parse(Visits.Replace("10000", "1")).Plan.Warnings[0]);
    }

    [Fact]
    public void Checking_a_scenario_keeps_no_plan_and_running_keeps_a_bounded_amount()
    {
        var checkedOnly = (Train.TwoWagon with { Wagons = 3 }).ToScenario();
        Assert.Empty(checkedOnly.Problems());
        Assert.Null(PlanCache.Find(checkedOnly));
        for (int seed = 0; seed < 8; seed++)
            ((Train.TwoWagon with { Wagons = 20 }).ToScenario() with { Seed = seed }).Check();
        Assert.InRange(PlanCache.Bytes, 1, PlanCache.MostBytes);
    }
}
