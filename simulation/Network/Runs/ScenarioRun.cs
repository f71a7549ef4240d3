using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>One replication of a scenario: wires the network and its applications together, and writes down the results.</summary>
internal sealed class ScenarioRun
{
    public const string PreemptionsSection = "preemptions";

    /// <summary>Whether a run in stages has failed, as the plan's other runs then probably would.</summary>
    private static readonly PerPlan<StrongBox<bool>> GaveUp = new(_ => new());

    private readonly Dictionary<int, List<IApplication>> applicationsAt = [];
    private readonly List<IPartRun> parts;
    private readonly NetworkRecovery? recovery;

    /// <summary>Sets a run up. A tap sees every frame and changes nothing, so a replay with one gives the same results.</summary>
    public ScenarioRun(Plan plan, int replication, IFrameTap? tap = null, IMessageTap? messages = null)
    {
        Context = new RunContext(plan, replication);
        Sources = new Sources(Context);
        recovery = NetworkRecovery.IsNeededBy(plan) ? new NetworkRecovery(Context) : null;
        Datapath = new Datapath(Context, Sources.Offsets, recovery, tap);
        if (messages is not null)
            Datapath.Counters.Attach(messages, plan);
        recovery?.Start(Datapath);
        Context.Faults.NodeChanged += (node, isUp) =>
            applicationsAt.GetValueOrDefault(node)?.ForEach(application => application.NodeChanged(node, isUp));
        Install(new SourceOutages(Datapath));
        Install(new BabblingSenders(Datapath));
        Install(Tcp = new TcpStack(Datapath));
        Install(Processes = new NodeProcesses(Datapath, Tcp));
        parts = [.. plan.Parts.OfType<IRunnablePart>().Select(part => part.Start(this))];
    }

    public RunContext Context { get; }

    public Plan Plan => Context.Plan;

    public Engine Engine => Context.Engine;

    public Sources Sources { get; }

    public Datapath Datapath { get; }

    public NetworkRecovery? Recovery => recovery;

    public TcpStack Tcp { get; }

    public NodeProcesses Processes { get; }

    public IGateways? Gateways => recovery?.Gateways;

    /// <summary>What holds the contents of a route's frames, if they have any.</summary>
    public UdpChannel? ChannelOf(int route) => Processes.Channels.GetValueOrDefault(route) ?? recovery?.Channels?.ChannelOf(route);

    public void Install(IApplication application)
    {
        foreach (int node in application.Nodes)
        {
            applicationsAt.TryAdd(node, []);
            applicationsAt[node].Add(application);
        }
        application.Start();
    }

    /// <summary>Runs, and writes what <see cref="ResultBuilder"/> reads.</summary>
    public RunOutput Run(CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        EventLoop.Run(Datapath, Sources, cancellation);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        parts.ForEach(part => part.Finish());
        return new RunOutput(RunBytes.Of(Write), seconds);
    }

    /// <summary>Runs a replication by the faster loop that fits it.</summary>
    public static RunOutput Of(Plan plan, int replication, CancellationToken cancellation)
    {
        var run = new ScenarioRun(plan, replication);
        if (run.parts.Count > 0 || !plan.Scenario.Processes.IsEmpty || GaveUp[plan].Value || run.Datapath.BeginStages() is not { } ports)
            return run.Run(cancellation);
        long started = Stopwatch.GetTimestamp();
        bool isDone = StageLoop.TryRun(run.Datapath, run.Sources, ports, cancellation);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        if (isDone)
            return new RunOutput(RunBytes.Of(run.Write), seconds);
        GaveUp[plan].Value = true;
        var output = new ScenarioRun(plan, replication).Run(cancellation);
        return output with { WallSeconds = output.WallSeconds + seconds };
    }

    private void Write(BinaryWriter writer)
    {
        var (ports, preemptions) = (new PortCounts[2 * Plan.Topology.Links.Length], new long[2 * Plan.Topology.Links.Length]);
        for (int port = 0; port < ports.Length; port++)
            preemptions[port] = (ports[port] = Datapath.Ports[port].Counts()).Preemptions;
        writer.WriteAll(Datapath.FrameHops);
        Datapath.Counters.Write(writer);
        CommonTotals.Write(writer, ports);
        foreach (var cell in Datapath.Cells)
            writer.WriteAll((long)cell.Counts.Busy, cell.Counts.Bytes);
        parts.ForEach(part => part.Write(writer));
        recovery?.Ports?.Write(writer);

        Datapath.Counters.WriteSections(writer);
        writer.WriteSection(PreemptionsSection, preemptions);
        parts.ForEach(part => part.WriteSections(writer));
        Processes.Measures?.WriteSections(writer);

        long details = writer.BaseStream.Position;
        Datapath.Counters.WriteDetails(writer);
        RunDetails.Close(writer, details);
    }
}
