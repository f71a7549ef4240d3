using System.Diagnostics;
using SimSharp;

namespace TrainNetLab;

/// <summary>
/// One replication of a scenario: wires the engine, the network and the behaviours together, and writes down the results.
/// </summary>
internal sealed class ScenarioRun
{
    private readonly int replication;
    private readonly TrainRun? train;

    /// <summary>Sets a run up. A tap sees every frame and changes nothing, so a replay with one gives the same results.</summary>
    public ScenarioRun(Plan plan, int replication, IFrameTap? tap = null)
    {
        (Plan, this.replication) = (plan, replication);
        Engine = new Engine(plan.Scenario.Duration, (int)Random("SimSharp").Below(int.MaxValue), Fabric.BucketShift(plan));
        Ledger = new Ledger(plan);
        Births = new Births(plan, Random);
        Downtime = new Downtime(plan, Random);
        Fabric = new Fabric(this, tap);
        Tcp = new TcpStack(this);
        var routesFrom = Enumerable.Range(0, plan.Routes.Length).ToLookup(route => plan.Routes[route].Source);
        foreach (int node in Downtime.FailingNodes)
            Engine.Process(Follow(Downtime.OfNode(node), down => Block(routesFrom[node], down)));
        Parcels = NodeContext.Install(this);
        train = plan.Train is null ? null : new TrainRun(this, plan.Train);
    }

    public Plan Plan { get; }

    public Engine Engine { get; }

    public Ledger Ledger { get; }

    public Births Births { get; }

    public Downtime Downtime { get; }

    public Fabric Fabric { get; }

    public TcpStack Tcp { get; }

    /// <summary>For each route whose messages are split or reach a process, what keeps them; its frames' tags are places in that.</summary>
    public IReadOnlyDictionary<int, Parcels> Parcels { get; }

    public RandomSource Random(string owner) => new(Plan.Scenario.Seed, replication, owner);

    public void Block(IEnumerable<int> routes, bool blocked)
    {
        foreach (int route in routes)
            Fabric.Block(route, blocked);
    }

    /// <summary>
    /// A process that reports the start of each span that lasts longer than <paramref name="lag"/>, that late, and its end.
    /// </summary>
    public IEnumerable<Event> Follow(IEnumerable<(long From, long Until)> spans, Action<bool> report, long lag = 0)
    {
        foreach (var (from, until) in spans.Where(span => span.Until - span.From > lag))
        {
            yield return Engine.Wait(new Time(from + lag - Engine.Clock));
            report(true);
            yield return Engine.Wait(new Time(until - Engine.Clock));
            report(false);
        }
    }

    public RunOutput Run(CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        Engine.Run(Births, Fabric, cancellation);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        train?.Finish();
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.WriteAll(Fabric.FrameHops);
        Ledger.Write(writer);
        for (int port = 0; port < 2 * Plan.Topology.Links.Length; port++)
        {
            var counts = Fabric.CountsOf(port);
            writer.WriteAll(counts.Frames, counts.Bytes, counts.PeakBytes);
        }
        foreach (var cell in Fabric.Cells)
            writer.WriteAll((long)cell.Counts.Busy, cell.Counts.Bytes);
        train?.Write(writer);
        return new RunOutput(bytes.ToArray(), seconds);
    }
}
