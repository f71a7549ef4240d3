namespace TrainNetLab.Dependability.Tests;

public class TrainDependabilityTests
{
    private const double K = 1e-5, E = 2e-5, S = 1e-6, Life = 175_200;

    private static readonly TrainDependability Active = new(Train.TwoWagon);
    private static readonly TrainDependability Passive = new(Train.TwoWagon with { Supervisor = Supervisor.Passive });

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Without_repair_the_active_design_entertains_both_wagons_for_longer()
    {
        var findings = TrainDependability.Compare(Active with { RepairTime = null }, Passive with { RepairTime = null });
        Digits.Agree(1 / (2 * E), findings["Active, no repair", "All entertained (h)"], 1e-14);
        Digits.Agree(1 / ((2 * E) + (2 * K)), findings["Passive, no repair", "All entertained (h)"], 1e-14);
        Digits.Agree((1 - Math.Exp(-E * Life)) / (E * Life), findings["Active, no repair", "Entertainment availability"]);
        double lost = (1 - Math.Exp(-S * Life)) * (1 - Math.Exp(-2 * K * Life));
        Digits.Agree(lost, findings["Active, no repair", "Control lost within the mission"]);
        Digits.Agree(1 - lost, findings["Active, no repair", "Control reliability"]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void The_active_design_loses_control_when_the_supervisor_and_any_controller_have_failed(int wagons)
    {
        var chain = (Active with { Train = new Train { Wagons = wagons }, RepairTime = null }).Chain();
        Digits.Agree((1 - Math.Exp(-S * Life)) * (1 - Math.Exp(-wagons * K * Life)), chain.Reach("control-lost", by: 20.Years()));
        Assert.Equal(2 * (wagons + 1) * (wagons + 2) * (wagons + 3) / 6, chain.States.Count);
    }

    [Fact]
    public void With_repair_both_designs_meet_the_products_of_independent_servers()
    {
        static double Down(double rate) => rate / (rate + (1 / 24.0));
        double k = Down(K), e = Down(E), s = Down(S);
        Digits.Agree(s * k * (2 - k), Active.Chain().Steady("control-lost"));
        Digits.Agree(e, Active.Chain().SteadyReward("unentertained-share"));
        // Without S, the passive design needs a live entertainment server for each failed controller.
        Digits.Agree(s * ((2 * k * (1 - k) * e * e) + (k * k * e * (2 - e))), Passive.Chain().Steady("control-lost"));
        Digits.Agree(Math.Pow((1 - k) * (1 - e), 2), Passive.Chain().Steady("all-entertained"));
    }

    [Fact]
    public void With_a_supervisor_that_cannot_fail_the_states_are_the_papers()
    {
        foreach (var (model, count) in new[] { (Active, 10), (Passive, 11) })
        {
            var chain = (model with { SupervisorFailure = Rate.Zero }).Chain();
            Assert.Equal(count, chain.States.Count);
            Assert.Equal(model.Train.FailureStates().Select(state => state.Name).Order(), chain.States.Order());
        }
    }

    [Fact]
    public void Telling_the_wagons_apart_changes_no_measure()
    {
        var unlike = Passive with { Train = Passive.Train with { MakeUp = [new Wagon { Screens = 1 }] } };
        Assert.Equal(2 * 18, unlike.Chain().States.Count);
        Digits.Agree(Passive.Chain().MeanTimeTo("control-lost"), unlike.Chain().MeanTimeTo("control-lost"));
    }

    [Theory]
    [InlineData(Supervisor.Active)]
    [InlineData(Supervisor.Passive)]
    public async Task Drawn_failures_and_repairs_agree_with_the_chain_within_their_interval(Supervisor design)
    {
        var model = new TrainDependability(Train.TwoWagon with { Supervisor = design })
        {
            ControllerFailure = 4.PerYear(),
            EntertainmentFailure = 6.PerYear(),
            SupervisorFailure = 2.PerYear(),
            RepairTime = 30.Days(),
            Mission = 1.Years(),
        };
        var findings = await model.MonteCarlo(missions: 500).RunAsync(replications: 30, Cancellation);
        Assert.All(findings.Tables[0].Rows, row =>
        {
            var (seen, exact) = ((Estimate)row[1]!, (double)row[2]!);
            Assert.InRange(exact, seen.Mean - seen.HalfWidth!.Value, seen.Mean + seen.HalfWidth.Value);
            Assert.InRange(seen.HalfWidth.Value / exact, 1e-4, 0.15);
        });
        Assert.Equal(findings.Fingerprint, (await model.MonteCarlo(missions: 500).RunAsync(30, Cancellation)).Fingerprint);
    }

    [Fact]
    public async Task Performability_weighs_each_simulated_state_by_its_time()
    {
        var model = Active with { RepairTime = null };
        var study = await Study.RunAsync(model.FailureStates(20.Milliseconds()), replications: 2, Cancellation);
        static double Mean(double rate) => (1 - Math.Exp(-rate * Life)) / (rate * Life);

        // Entertainment servers fail independently of control, so this is E[wagons entertained; controlled] / P(controlled).
        var wagons = model.Performability(study, result => result.Train!.EntertainedWagons);
        double controlled = Mean(S) + Mean(2 * K) - Mean(S + (2 * K));
        Digits.Agree(2 * (Mean(S + E) + Mean((2 * K) + E) - Mean(S + (2 * K) + E)) / controlled, wagons.Mean.Mean);
        Digits.Agree(1 - controlled, wagons.LeftOut);

        var delay = model.Performability(study, result => result["G1"].MaxDelay).Mean;
        Assert.InRange(delay.Mean, study.Min(r => r["G1"].MaxDelay.Mean), study.Max(r => r["G1"].MaxDelay.Mean));
        Assert.Equal(("µs", 2), (delay.Unit, delay.Values.Count));
        Assert.Contains("not a state of", Assert.Throws<InputException>(() => Passive.Performability(study, _ => 1)).Message);
        Assert.Contains("more than once", Assert.Throws<InputException>(() => model.Performability([study[0], study[0]], _ => 1)).Message);
    }

    [Fact]
    public async Task A_result_stands_for_its_mirror_state_only_if_the_scenario_treats_the_wagons_alike()
    {
        var model = Active with { RepairTime = null, SupervisorFailure = Rate.Zero };
        var report = new Flow("report", "K1", "S") { Frame = 64.Bytes(), Period = 1.Milliseconds() };
        var scenario = model.Train.ToScenario(1.Milliseconds()) with { Flows = [report] };
        var all = await Study.RunAsync(model.FailureStatesOf(scenario), replications: 1, Cancellation);
        var reported = model.Performability(all, result => result["report"].Received);
        Digits.Agree((1 - Math.Exp(-K * Life)) / (K * Life), reported.Mean.Mean);
        Assert.Equal((16, 0), (all.Count, reported.LeftOut));

        var merged = await Study.RunAsync(model.FailureStates().Select(state => scenario with { Train = state.Train }), 1, Cancellation);
        Assert.True(model.Performability(merged, result => result["report"].Received).LeftOut > 0.1);
    }

    [Fact]
    public async Task Impossible_assumptions_are_refused()
    {
        Assert.Contains("controller failure", Refusal(Active with { ControllerFailure = -1e-5 * 1.PerHour() }));
        Assert.Contains("null for no repair", Refusal(Active with { RepairTime = 0.Days() }));
        Assert.Contains("unique states", Refusal(Active with { Train = new Train { Wagons = 30 } }));
        await Assert.ThrowsAsync<InputException>(() => Active.MonteCarlo(int.MaxValue).RunAsync(1, Cancellation));

        static string Refusal(TrainDependability model) => Assert.Throws<InputException>(model.Chain).Message;
    }
}
