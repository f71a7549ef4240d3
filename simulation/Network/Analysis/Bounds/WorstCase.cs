using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Bounds delays and buffers by network calculus. Nothing is simulated, and the bounds hold for any offsets.</summary>
public static class WorstCase
{
    private static readonly ConditionalWeakTable<Scenario, ScenarioBounds> Known = [];

    /// <summary>Each flow's longest possible delay, its verdict against the deadline, and each port's buffer need.</summary>
    public static ScenarioBounds Bounds(this Scenario scenario, CancellationToken cancellation = default) =>
        Known.GetValue(scenario, _ => Read(new QueueNetwork(scenario.Plan, cancellation)));

    /// <summary>The bounds of a train in its present state.</summary>
    public static ScenarioBounds Bounds(this Train train, CancellationToken cancellation = default) =>
        train.ToScenario().Bounds(cancellation);

    /// <summary>The bounds of several scenarios side by side: <c>train.FailureStates().Bounds()</c>.</summary>
    public static BoundsComparison Bounds(this IEnumerable<Scenario> scenarios, CancellationToken cancellation = default)
    {
        try
        {
            return new([.. scenarios.AsParallel().AsOrdered().WithCancellation(cancellation).Select(one => one.Bounds(cancellation))]);
        }
        catch (AggregateException e) when (e.InnerException is InputException refusal)
        {
            throw new InputException(refusal.Problems);
        }
    }

    private static ScenarioBounds Read(QueueNetwork network)
    {
        var (plan, topology) = (network.Plan, network.Plan.Topology);
        List<PortBound> ports = [];
        HashSet<QueueServer> lossy = [];
        foreach (var (index, server) in network.Ports)
        {
            var port = topology.Ports[index];
            Size? need = server.BufferNeed() is < long.MaxValue and var bytes ? new Size((long)bytes) : null;
            var from = topology.Nodes[port.From];
            ports.Add(new PortBound(from.Name, topology.Nodes[port.To].Name, server.Load(), need, from.Buffer));
            if (ports[^1].MayDrop || port.Link!.LossRate > 0)
                lossy.Add(server);
        }

        var unbounded = new Unbounded(network);
        var routes = Enumerable.Range(0, plan.Routes.Length).Where(network.CarriesData).ToLookup(route => plan.Routes[route].Series);
        List<FlowBound> flows = [];
        foreach (var (index, series) in plan.Series.Index())
        {
            if (series.Kind == SeriesKind.Loop)
                flows.Add(OfLoops(series));
            else if (routes[index].Any())
                flows.Add(Of(series, [.. routes[index].SelectMany(network.EndsOf)], end => end.SinceBirth));
        }
        return new ScenarioBounds(plan.Scenario, flows, ports);

        FlowBound OfLoops(Series series)
        {
            var loops = plan.Train!.Loops.FindAll(loop => loop.Group.Name == series.Name);
            if (loops.Find(loop => loop.Branches.All(branch => branch.Command is null)) is { } idle)
                return new(series.Name, null, series.Deadline, true, $"No server is left to drive wagon {idle.Wagon + 1}.");
            var commands = loops.SelectMany(loop => loop.Branches).Select(branch => branch.Command).OfType<int>();
            return Of(series, [.. commands.SelectMany(network.EndsOf)], end => end.LatestEnd + plan.Train.Train.ProcessingTime.Picoseconds);
        }

        FlowBound Of(Series series, List<Visit> ends, Func<Visit, double> delay)
        {
            double longest = ends.Select(delay).DefaultIfEmpty().Max();
            if (plan.Train?.Series.Contains(series) != true)
                longest = Math.Min(longest, LoneMessage.Delay(ends));
            bool drops = !plan.Scenario.Faults.IsEmpty || ends.Exists(end => MayLose(end, withSamples: series.Kind == SeriesKind.Loop));
            return longest < long.MaxValue
                ? new(series.Name, new Time((long)longest), series.Deadline, drops, null)
                : new(series.Name, null, series.Deadline, drops, unbounded.Explain(ends.MaxBy(delay)!));
        }

        bool MayLose(Visit end, bool withSamples) =>
            end.Way().Any(visit => lossy.Contains(visit.Server) || network.IsRadio(visit.Server))
            || (withSamples && end.Way().Last().After.Any(sample => MayLose(sample, false)));
    }
}
