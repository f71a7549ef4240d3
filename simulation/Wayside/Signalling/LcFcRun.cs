namespace TrainNetLab.Wayside;

/// <summary>What one run of an <see cref="LcFcSystem"/> gave.</summary>
internal sealed record LcFcOutcome(IReadOnlyList<DeviceOutcome> Devices, double MonitoringMbps, Verdicts Verdicts, ProtocolTrace Trace);

/// <summary>One replication of an <see cref="LcFcSystem"/>. With an injector, it runs until that is done.</summary>
internal sealed class LcFcRun
{
    private readonly Injector? injector;
    private readonly LcFcDevice[] devices;
    private readonly Target[] targets;
    private Time? cycleBegan;

    public LcFcRun(LcFcSystem system, int replication, Injector? injector = null)
    {
        (System, Replication, this.injector) = (system, replication, injector);
        Lc = new LogicController(system.Devices, system.Settings);
        Trace = new TraceRecorder(isOn: replication == 0 && injector is null);
        var watched = system.Watched.ToHashSet();
        devices = [.. system.Numbers.Select(id => new LcFcDevice(this, id, watched.Contains(id) ? Trace : TraceRecorder.Off))];
        targets = [.. devices.SelectMany(device => device.Targets)];
    }

    public LcFcSystem System { get; }

    public int Replication { get; }

    public LogicController Lc { get; }

    public Tally Tally { get; } = new();

    private TraceRecorder Trace { get; }

    public RandomSource Random(string owner) => new(System.Seed, Replication, owner);

    public LcFcOutcome Run(CancellationToken cancellation)
    {
        var network = LcFcNetwork.Of(System);
        byte[] run = Processes().Aggregate(network, (scenario, process) => scenario.WithProcess(process.Node, process.Behaviour))
            .Run(Replication, cancellation).Fingerprinted().ToArray();
        return new LcFcOutcome(
            [.. devices.Select(device => device.Finish())],
            System.Monitoring.BitsPerSecond == 0 ? 0 : MonitoringCarried(network, run),
            Tally.ToVerdicts(),
            Trace.ToTrace(name: "", System.Duration));
    }

    private double MonitoringCarried(Scenario network, byte[] run)
    {
        var result = network.NewResult();
        result.Add(run);
        int pons = (System.Devices + Pon.Ways - 1) / Pon.Ways;
        return result.Build(new RunTotals(1, "", 0))[LcFcNetwork.Monitoring(LcFcPath.A)].ThroughputMbps / pons;
    }

    private IEnumerable<(string Node, Func<NodeContext, IEnumerable<SimSharp.Event>> Behaviour)> Processes()
    {
        var (cycle, end) = (System.Settings.Cycle, System.Duration);
        foreach (var path in LcFcNetwork.Paths)
        {
            yield return (LcFcNetwork.Lc(path), node => node.Every(Time.Zero, cycle, end, () => SendCommands(node, path)));
            yield return (LcFcNetwork.Lc(path), lc => lc.Listen(packet => devices[packet.Device - 1].ReachLc(lc.Now, path, packet)));
            foreach (var device in devices)
                yield return (LcFcNetwork.Fc(device.Id, path), node => node.Listen(packet => device.ReachFc(node, path, packet)));
        }
        foreach (var work in System.Maintenance)
            yield return (LcFcNetwork.Monitor, node => devices[work.Device - 1].Maintain(node, work));
    }

    /// <summary>The LC's halves run in step and share their state, so the first to wake begins the cycle for both.</summary>
    private void SendCommands(NodeContext node, LcFcPath path)
    {
        if (cycleBegan != node.Now)
        {
            cycleBegan = node.Now;
            Lc.BeginCycle();
            foreach (var device in devices)
                device.BeginCycle(node.Now);
            injector?.Tick(node.Now, targets, devices.All(device => device.IsRegular(node.Now)));
            if (injector is { IsDone: true })
                node.EndRun();
        }
        foreach (var device in devices)
            device.SendCommand(node, path);
    }
}
