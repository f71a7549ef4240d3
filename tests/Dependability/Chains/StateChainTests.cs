namespace TrainNetLab.Dependability.Tests;

public class StateChainTests
{
    private const double Lambda = 1e-3, Mu = 0.1;

    [Fact]
    public async Task Two_repaired_servers_last_as_the_textbook_says()
    {
        var study = await Run(servers: 2, upTo: 2, Duration.FromHours(1 / Mu));
        Assert.Equal(1, study.Reliability(1.Years())["All states"] / (((3 * Lambda) + Mu) / (2 * Lambda * Lambda)), 9);
    }

    [Fact]
    public async Task Three_servers_without_repair_survive_while_one_does()
    {
        var findings = (await Run(servers: 3, upTo: 3, repair: null)).Reliability(500.Hours());
        Assert.Equal(11 / (6 * Lambda), findings["All states", "Mean time to failure (h)"], 6);
        Assert.Equal(1 - Math.Pow(1 - Math.Exp(-500 * Lambda), 3), findings["All states", "Reliability"], 9);
    }

    [Fact]
    public async Task A_chain_that_is_cut_short_keeps_the_unavailability_and_errs_on_the_safe_side()
    {
        var (part, whole) = (await Run(servers: 3, upTo: 1, 10.Hours()), await Run(servers: 3, upTo: 3, 10.Hours()));
        Assert.Equal(1, part.Chain().Steady("may-fail") / part.Unavailability!.High, 9);
        Assert.Equal(1, whole.Chain().Steady("fails") / whole.Unavailability!.Low, 9);
        Assert.InRange(part.Reliability(1.Years())["At worst"], 1, whole.Reliability(1.Years())["All states"]);
    }

    [Fact]
    public void A_passive_train_of_two_pairs_without_a_supervisor_is_two_independent_trains()
    {
        var pair = new TrainDependability(new Train { Supervisor = Supervisor.Passive, Failed = ["S"] })
        {
            RepairTime = null,
        };
        var two = pair with { Train = pair.Train with { Wagons = 4 } };
        Assert.Equal(Math.Pow(Kept(pair), 2), Kept(two), 9);
        Assert.Equal(2 * 11 * 11, (two with { RepairTime = 1.Days() }).Chain().States.Count);

        static double Kept(TrainDependability model) => model.Chain().Reach("control-lost", 5.Years()).Complement!.Value;
    }

    private static Task<FailureStudy> Run(int servers, int upTo, RepairTime? repair)
    {
        string[] names = [.. Enumerable.Range(1, servers).Select(n => $"c{n}")];
        var net = new Scenario("servers")
        {
            Duration = 2.Milliseconds(),
            Nodes = [new Switch("sw"), new("a"), .. names.Select(name => new Node(name))],
            Links = [.. names.Append("a").Select(name => new Link(name, "sw", 1.Gbps()))],
            Services = [new("control", [.. names])],
            Flows = [new("f", "a", "control") { Frame = 64.Bytes(), Period = 1.Milliseconds(), Deadline = 1.Milliseconds() }],
            Failures = new()
            {
                Rate = Lambda.PerHour(),
                Repair = repair,
                Parts = [.. names.Select(name => new FailurePart { Node = name })]
            },
        };
        return net.FailureStates(upTo).RunAsync(cancellation: TestContext.Current.CancellationToken);
    }
}
