namespace TrainNetLab.Benchmarks;

/// <summary>What the benchmarks of studies run.</summary>
internal static class Workloads
{
    /// <summary>The 21 unique failure states of the two designs, a simulated second each.</summary>
    public static Scenario[] States =>
        [.. Train.TwoWagon.FailureStates(), .. (Train.TwoWagon with { Supervisor = Supervisor.Passive }).FailureStates()];

    /// <summary>Some 500 frames through a switch: next to nothing, so that all else shows.</summary>
    public const string ShortYaml = """
        format: 1
        name: short
        duration: 10 ms
        nodes: [{ name: a }, { name: b }, { name: sw, kind: switch }]
        links: [{ from: a, to: sw, rate: 1 Gbps }, { from: sw, to: b, rate: 1 Gbps }]
        flows: [{ name: f, from: a, to: b, frame: 1000 B, period: 20 us, arrivals: poisson }]
        """;

    public static Scenario Short => Scenario.Parse(ShortYaml);

    /// <summary>
    /// A ring with links across it, which reroutes. Each station is on two switches, so that few states are disconnected.
    /// </summary>
    public static Scenario Mesh()
    {
        const int Switches = 40, Flows = 200;
        var places = Enumerable.Range(0, Switches);
        return new Scenario("mesh")
        {
            Duration = 50.Milliseconds(),
            Nodes = [.. places.Select(n => new Switch($"s{n}")), .. places.Select(n => new Node($"a{n}"))],
            Links =
            [
                .. places.Select(n => Cable($"s{n}", n + 1)), .. places.Take(Switches / 2).Select(n => Cable($"s{n}", n + (Switches / 2))),
                .. places.Select(n => Cable($"a{n}", n)), .. places.Select(n => Cable($"a{n}", n + 1)),
            ],
            Recovery = [new(RecoveryProtocol.Reroute) { After = 50.Milliseconds() }],
            Flows =
            [
                .. Enumerable.Range(0, Flows).Select(n => new Flow($"f{n}", $"a{n % Switches}", $"a{(n + 2 + (n / Switches)) % Switches}")
                {
                    Frame = 200.Bytes(),
                    Period = 1.Milliseconds(),
                    RandomOffset = true,
                    Deadline = 1.Milliseconds(),
                }),
            ],
            Failures = new() { Rate = new FailureRate(1e-6), Repair = 24.Hours() },
        };

        static Link Cable(string from, int to) => new(from, $"s{to % Switches}", 1.Gbps());
    }
}
