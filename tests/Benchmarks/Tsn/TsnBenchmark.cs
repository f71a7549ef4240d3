using System.CommandLine;
using System.Text.Json;
using TrainNetLab.Host;
using Cli = System.CommandLine.Command;
using Command = TrainNetLab.Testing.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>
/// Gates and shapers on one core, beside INET if it is built. Every run is a fresh process, and the contenders take turns.
/// </summary>
internal static class TsnBenchmark
{
    private const string LabDuration = "500 s", InetDuration = "2 s";
    private const int IdlePorts = 1_000;

    /// <summary>What INET 4.5.4 moved of tsn-both in a second, on the machine of the manual's timings.</summary>
    private const double EarlierInetRate = 7_000;

    private static readonly string[] Fixtures = ["tsn-both", "tsn-gates", "tsn-credit", "tsn-regulated", "tsn-preemption"];
    private static readonly string InetFolder = Environment.GetEnvironmentVariable("OPP") ?? Path.Combine(Path.GetTempPath(), "opp");

    public static Cli Create()
    {
        var rounds = new Option<int>("--rounds") { Description = "How often each contender runs.", DefaultValueFactory = _ => 3 };
        var command = new Cli("tsn", "Frame-hops a second through gates and shapers, beside INET.") { rounds };
        command.SetAction((parsed, _) => RunAsync(Math.Max(1, parsed.GetValue(rounds))));
        return command;
    }

    private static async Task RunAsync(int rounds)
    {
        using var folder = new TempFolder();
        bool hasInet = File.Exists(Path.Combine(InetFolder, "omnetpp/bin/opp_run_release"));
        // The peer script has no preemption, and INET would spend an event on each change of an idle gate.
        (string Name, string File, bool Races)[] works =
        [
            .. Fixtures.Select(name => (name, PathOf(name), hasInet && name != "tsn-preemption")),
            ($"tsn-both and {IdlePorts:N0} idle gated ports", folder.Write("idle.yaml", WithIdleGates().ToYaml()), false),
        ];
        List<(string Name, double Ours, double? Theirs)> rates = [];
        for (int round = 0; round < rounds; round++)
        {
            foreach (var (name, file, races) in works)
                rates.Add((name, RateOf(await Lab(file, LabDuration)), races ? RateOf(await Inet(file)) : null));
        }
        double both = rates.Where(rate => rate.Name == Fixtures[0]).Select(rate => rate.Ours).Median();
        var table = Table.Of($"Frame-hops a second: medians of {rounds}", rates.GroupBy(rate => rate.Name),
            ("Work", work => work.Key),
            ("Lab (millions)", work => work.Select(rate => rate.Ours / 1e6).Median()),
            ("INET", work => work.First().Theirs is null ? null : work.Select(rate => rate.Theirs).Median()),
            ("Ratio", work => work.First().Theirs is null ? null : work.Select(rate => rate.Ours / rate.Theirs).Median()));
        Output.Print(hasInet ? table : table with
        {
            Notes =
            [
                $"INET was not measured in this run. "
                    + $"It has moved about {EarlierInetRate:N0} frame-hops of tsn-both a second on the machine "
                    + $"of docs/speed.md; the lab's rate is {both / EarlierInetRate:N0} times that figure.",
                $"To race it, put OMNeT++ 6.1.0 in {InetFolder}/omnetpp and INET 4.5.4 in {InetFolder}/inet (or set OPP to their folder), "
                    + $"install python3-yaml, and run: bash tests/Benchmarks/Tsn/build-inet.sh {InetFolder}",
            ],
        });
    }

    private static string PathOf(string fixture) => Repository.File($"tests/Network/Ports/tsn/{fixture}.yaml");

    /// <summary>More stations, which send nothing, behind gates that change every microsecond.</summary>
    private static Scenario WithIdleGates()
    {
        var both = Scenario.Load(PathOf(Fixtures[0]));
        string[] idle = [.. Enumerable.Range(0, IdlePorts).Select(number => $"idle{number}")];
        return both with
        {
            Nodes = [.. both.Nodes, .. idle.Select(name => new Node(name))],
            Links = [.. both.Links, .. idle.Select(name => new Link(name, "sw0", 1.Gbps()))],
            Ports = both.Ports.Add(new([.. idle]) { Gates = [new([7], 1.Microseconds()), new([0], 1.Microseconds())] }),
        };
    }

    private static async Task<JsonElement> Lab(string file, string duration) =>
        (await Command.Lab("run", file, "--duration", duration, "--no-cache", "--json")).Json;

    private static async Task<JsonElement> Inet(string file)
    {
        var run = await Command.Run("python3", Repository.File("tests/Benchmarks/Tsn/inet.py"), file, InetDuration);
        if (run.ExitCode != 0)
            throw new InputException($"INET failed on {file}:\n{run.Error}");
        var (ours, theirs) = (HopsOf(await Lab(file, InetDuration)), HopsOf(run.Json));
        return ours == theirs
            ? run.Json
            : throw new InvalidOperationException($"{file}: the lab carried {ours} frame-hops, and INET {theirs}.");
    }

    private static long HopsOf(JsonElement run) => run.GetProperty("frameHops").GetInt64();

    private static double RateOf(JsonElement run) => HopsOf(run) / run.GetProperty("wallSeconds").GetDouble();
}
