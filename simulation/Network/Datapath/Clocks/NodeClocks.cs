using System.Collections;

namespace TrainNetLab;

/// <summary>The clocks of one run, and when each hears its grandmaster.</summary>
internal sealed class NodeClocks(RunContext context)
{
    private readonly Plan plan = context.Plan;
    private readonly Dictionary<int, NodeClock> clocks = [];
    private readonly Dictionary<(int Master, int Changes), BitArray> reached = [];

    /// <summary>Each instant at which a link goes down or comes up, in order.</summary>
    private long[] LinkChanges => field ??=
    [
        .. Enumerable.Range(0, plan.Topology.Ports.Length).SelectMany(port => context.Faults.OfPort(port).Spans)
            .SelectMany(span => new[] { span.From, span.Until }).Distinct().Order(),
    ];

    private ILookup<int, (long From, long Until)> Losses => field ??= (
        from fault in plan.Scenario.Faults.Where(fault => fault.SyncLoss is not null).Index()
        from span in FaultSchedule.Draw(fault.Item, context.Engine.Duration, context.Random($"sync loss {fault.Index}"))
        select (Node: plan.Topology[fault.Item.SyncLoss!], Span: span)).ToLookup(loss => loss.Node, loss => loss.Span);

    /// <summary>A node's clock; null if it keeps true time.</summary>
    public NodeClock? Of(int node)
    {
        if (!plan.Clocks.TryGetValue(node, out var config))
            return null;
        if (!clocks.TryGetValue(node, out var clock))
            clocks[node] = clock = new NodeClock(config, config.Grandmaster is { } master ? Hearing(node, master) : null);
        return clock;
    }

    private Func<long, long?> Hearing(int node, int master)
    {
        var (lost, reference) = (new Downtime(Losses[node].Concat(Losses[master])), Of(master));
        return time => lost.IsDownAt(time) || !Reached(master, time)[node] ? null : reference?.Read(time) ?? time;
    }

    /// <summary>The nodes to which links that are up lead from a grandmaster, through bridges.</summary>
    private BitArray Reached(int master, long time)
    {
        int changes = Array.BinarySearch(LinkChanges, time) is var place && place >= 0 ? place + 1 : ~place;
        if (reached.TryGetValue((master, changes), out var nodes))
            return nodes;
        var topology = plan.Topology;
        nodes = new BitArray(topology.Nodes.Length) { [master] = true };
        for (Stack<int> open = new([master]); open.TryPop(out int from);)
        {
            foreach (int port in topology.Outgoing[from].Where(port => !context.Faults.OfPort(port).IsDownAt(time)))
            {
                int to = topology.Ports[port].To;
                if (!nodes[to] && topology.IsBridge(to))
                    open.Push(to);
                nodes[to] = true;
            }
        }
        return reached[(master, changes)] = nodes;
    }
}
