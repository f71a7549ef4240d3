using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using TrainNetLab.Host;
using Cli = System.CommandLine.Command;
using Command = TrainNetLab.Testing.Command;

namespace TrainNetLab.Benchmarks;

/// <summary>The engine on one core, beside ns-3. Every run is a fresh process, and the contenders take turns.</summary>
internal static class EngineBenchmark
{
    private const string Fixtures = "tests/Network/Ethernet/ns-3";

    public static Cli Create()
    {
        var rounds = new Option<int>("--rounds") { Description = "How often each contender runs.", DefaultValueFactory = _ => 5 };
        var file = new Argument<string>("FILE");
        var duration = new Argument<string>("DURATION");
        var footprint = new Cli("footprint", "Set-up time and memory of one run in this process.") { file, duration };
        footprint.Hidden = true;
        footprint.SetAction(parsed =>
            Output.Json(Footprint.Of(parsed.GetRequiredValue(file), Time.Parse(parsed.GetRequiredValue(duration)))));
        var command = new Cli("engine", "Frame-hops a second on one core, beside ns-3; set-up time and memory.") { rounds, footprint };
        command.Add(DisciplineRun.Create());
        command.SetAction((parsed, _) => RunAsync(Math.Max(1, parsed.GetValue(rounds))));
        return command;
    }

    private static async Task RunAsync(int rounds)
    {
        using var folder = new TempFolder();
        var peer = await Ns3Peer.BuildAsync(folder);
        string wired = Repository.File($"{Fixtures}/train-wired.yaml"), priority = Repository.File($"{Fixtures}/tree-priority.yaml");
        var shaped = Scenario.Load(Repository.File("tests/Network/Ports/tsn/tsn-credit.yaml"));
        string busy = folder.Write("busy.yaml", (shaped with { Ports = [] }).ToYaml());
        Race[] races =
        [
            new("train-wired, 10 s", "ns-3", () => Lab(wired, "10 s"), () => Peer(wired, "10 s")),
            new("train-wired, 1 s", "ns-3", () => Lab(wired, "1 s"), () => Peer(wired, "1 s")),
            new("tree-priority, 100 s", "ns-3", () => Lab(priority, "100 s"), () => Peer(priority, "100 s")),
            new("A busy network with priorities, 200 s", "ns-3", () => Lab(busy, "200 s"), () => Peer(busy, "200 s")),
            new("The full train, 10 s", "train-wired", () => Lab(Train(2), "10 s"), () => Lab(wired, "10 s")),
            new("Aligned phases, 10 s", "train-wired", () => Lab(Train(2, "aligned"), "10 s"), () => Lab(wired, "10 s")),
            new("20 wagons, 2 s", "two wagons", () => Lab(Train(20), "2 s"), () => Lab(Train(2), "20 s")),
            Disciplined("10 s"),
            Disciplined("100 s"),
            .. new[] { RecoveryProtocol.Rstp, RecoveryProtocol.Mrp }.Select(protocol => new Race($"A ring of 50, {protocol}, 30 s",
                "fixed paths", () => Lab(Ring(protocol), "30 s"), () => Lab(Ring(null), "30 s"))),
        ];
        for (int round = 0; round < rounds; round++)
        {
            foreach (var race in races)
                await race.RunAsync();
        }
        Output.Print(Table.Of($"Million frame-hops a second: medians of {rounds}", races,
            ("Work", race => race.Name),
            ("Lab", race => race.Rates.Select(rates => rates.Ours).Median()),
            ("Against", race => race.Rival),
            ("Rival", race => race.Rates.Select(rates => rates.Theirs).Median()),
            ("Ratio", race => race.Rates.Select(rates => rates.Ours / rates.Theirs).Median())));

        List<(string Name, Footprint Size)> sizes = [];
        foreach (var (wagons, duration) in new[] { (2, "10 s"), (2, "100 s"), (10, "1 s"), (20, "1 s"), (40, "1 s") })
        {
            var run =
                await Command.Run("dotnet", typeof(EngineBenchmark).Assembly.Location, "engine", "footprint", Train(wagons), duration);
            sizes.Add(($"{wagons} wagons, {duration}", run.Json.Deserialize<Footprint>(JsonSerializerOptions.Web)!));
        }
        Output.Print(Table.Of("Set-up and memory", sizes,
            ("Train", row => row.Name),
            ("Set-up (ms)", row => row.Size.SetUpMs),
            ("Set-up (MB)", row => row.Size.SetUpMb),
            ("Peak of the process (MB)", row => row.Size.PeakMb),
            ("Allocated while running (B a frame-hop)", row => row.Size.BytesAHop)));

        string Train(int wagons, string phases = "random")
        {
            string path = folder[$"train-{wagons}-{phases}.yaml"];
            File.WriteAllText(path, $"format: 1\ntrain: {{ wagons: {wagons}, phases: {phases} }}\n");
            return path;
        }

        Race Disciplined(string duration) => new($"A user's discipline, {duration}", "none",
            () => DisciplineRun.Of(wired, duration, ports: 1), () => DisciplineRun.Of(wired, duration, ports: 0));

        string Ring(RecoveryProtocol? protocol)
        {
            string path = folder[$"ring-{protocol}.yaml"];
            RingOfFifty.Under(protocol).Save(path);
            return path;
        }

        Task<(long, double)> Peer(string path, string duration) =>
            peer.RunAsync(Scenario.Load(path) with { Duration = Time.Parse(duration) });
    }

    private static async Task<(long, double)> Lab(string path, string duration)
    {
        var json = (await Command.Lab("run", path, "--duration", duration, "--no-cache", "--json")).Json;
        return (json.GetProperty("frameHops").GetInt64(), json.GetProperty("wallSeconds").GetDouble());
    }

    private sealed record Race(string Name, string Rival, Func<Task<(long Hops, double Seconds)>> Ours,
        Func<Task<(long Hops, double Seconds)>> Theirs)
    {
        public List<(double Ours, double Theirs)> Rates { get; } = [];

        public async Task RunAsync()
        {
            var (ours, theirs) = (await Ours(), await Theirs());
            if (Rival == "ns-3" && ours.Hops != theirs.Hops)
                throw new InvalidOperationException($"{Name}: the lab carried {ours.Hops} frame-hops, and ns-3 {theirs.Hops}.");
            Rates.Add((ours.Hops / ours.Seconds / 1e6, theirs.Hops / theirs.Seconds / 1e6));
        }
    }

    private sealed record Footprint(double SetUpMs, double SetUpMb, double PeakMb, double BytesAHop)
    {
        public static Footprint Of(string path, Time duration)
        {
            var loaded = Scenario.Load(path);
            // Once briefly, so that compilation is not counted as set-up.
            (loaded with { Duration = 1.Milliseconds() }).Run(0, CancellationToken.None);
            long held = GC.GetTotalMemory(forceFullCollection: true), started = Stopwatch.GetTimestamp();
            var run = new ScenarioRun((loaded with { Duration = duration }).Plan, 0);
            double setUp = Stopwatch.GetElapsedTime(started).TotalMilliseconds;
            held = GC.GetTotalMemory(forceFullCollection: true) - held;
            long before = GC.GetAllocatedBytesForCurrentThread();
            EventLoop.Run(run.Datapath, run.Sources, CancellationToken.None);
            double allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            return new(setUp, held / 1e6, Process.GetCurrentProcess().PeakWorkingSet64 / 1e6, allocated / run.Datapath.FrameHops);
        }
    }
}
