using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Ends a run whose queues hold more than memory should, and says where the frames wait.</summary>
internal sealed class Backlog(Datapath datapath)
{
    /// <summary>How many frames a queue may gain before all queues are added up.</summary>
    private const int CensusStep = 1 << 14;

    /// <summary>Call it with a queue's length whenever that grows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Check(int waiting)
    {
        if (waiting % CensusStep == 0)
            CheckAll();
    }

    public InputException TooLarge()
    {
        var topology = datapath.Plan.Topology;
        var (port, queue) = datapath.Ports.Select(port => port.WaitingFrames).Index().MaxBy(port => port.Item);
        int node = Enumerable.Range(0, topology.Nodes.Length).MaxBy(datapath.EngineBacklog);
        string cause = datapath.EngineBacklog(node) > Math.Max(queue, CensusStep)
            ? $"Most wait for the forwarding engine of {topology.Nodes[node].Name}. Raise its forwarding-rate, or send less."
            : queue >= CensusStep / 16
            ? $"Most wait at {topology.Label(port)}{datapath.Ports[port].DisciplineClause}. "
                + $"Raise its rate, give {topology.Nodes[topology.Ports[port].From].Name} a buffer, or send less."
            : "Most are on their way. Shorten the longest delays and latencies, or send less.";
        return new InputException($"Scenario {datapath.Plan.Scenario.Name} stopped at {new Time(datapath.Engine.Clock)}, "
            + $"with a backlog of over {Limits.Backlog:N0} frames. {cause}");
    }

    private void CheckAll()
    {
        if (datapath.Ports.Sum(port => (long)port.WaitingFrames) > Limits.Backlog)
            throw TooLarge();
    }
}
