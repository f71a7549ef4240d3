using SimSharp;

namespace TrainNetLab;

/// <summary>What a process can do at its node: wait, draw, send and receive. All processes of a node share it.</summary>
public sealed class NodeContext
{
    private const int MostIdleTurns = 1_000_000;

    private readonly ScenarioRun run;
    private readonly Dictionary<string, int> outgoing = [];
    private readonly Queue<Message> inbox = new();
    private readonly List<Event> waiting = [];
    private (long Time, int Count) idleTurns;

    private NodeContext(ScenarioRun run, string name) => (this.run, Name, Random) = (run, name, run.Random($"process at {name}"));

    /// <summary>The node's name.</summary>
    public string Name { get; }

    /// <summary>The simulated time.</summary>
    public Time Now => new(run.Engine.Clock);

    /// <summary>The node's own random draws, which repeat with the seed and the replication.</summary>
    public RandomSource Random { get; }

    /// <summary>False while a fault has the node down. Its processes run on, but nothing reaches or leaves it.</summary>
    public bool IsUp =>
        !run.Downtime.OfNode(run.Plan.Topology[Name]).Any(span => span.From <= run.Engine.Clock && run.Engine.Clock < span.Until);

    /// <summary>
    /// The SimSharp simulation, for its resources and stores. One of its ticks is a picosecond, so wait with
    /// <see cref="Wait"/> and not with its own time-outs.
    /// </summary>
    public Simulation Simulation => run.Engine;

    /// <summary>An event to yield, which comes after some time.</summary>
    public Event Wait(Time time)
    {
        if (time == Time.Zero)
            CountIdleTurn();
        return run.Engine.Wait(time);
    }

    /// <summary>Starts another process. Yield the result to wait for its end.</summary>
    public Process Start(IEnumerable<Event> behaviour) => run.Engine.Process(
        (behaviour ?? throw new InputException($"The process at {Name} returned null. Yield its events, or return []."))
        .Select(next => next ?? throw new InputException($"A process at {Name} yielded null. Yield an event, such as Wait(time).")));

    /// <summary>An event to yield, which comes as soon as <see cref="Receive"/> has a message, or else after the time-out.</summary>
    public Event WaitForMessage(Time? timeout = null)
    {
        var wake = new Event(run.Engine);
        if (inbox.Count > 0)
        {
            CountIdleTurn();
            wake.Succeed();
            return wake;
        }
        waiting.Add(wake);
        if (timeout is { } time)
        {
            Wait(time).AddCallback(_ =>
            {
                if (waiting.Remove(wake))
                    wake.Succeed();
            });
        }
        return wake;
    }

    /// <summary>Takes the oldest message that has arrived on one of the scenario's own flows; null if there is none.</summary>
    public Message? Receive()
    {
        if (inbox.TryDequeue(out var message))
            idleTurns = default;
        return message;
    }

    /// <summary>Sends a message on a flow that starts at this node.</summary>
    /// <param name="flow">The flow, which gives the destinations, the path and the priority, and in which the message counts.</param>
    /// <param name="size">The message's payload, or its frame if the flow states a frame; null for the flow's own.</param>
    /// <param name="content">Anything for the receiver. It takes no room on the wire.</param>
    public void Send(string flow, Size? size = null, object? content = null)
    {
        if (!outgoing.TryGetValue(flow, out int index))
            throw new InputException($"No UDP flow \"{flow}\" starts at {Name}. {Spelling.Suggest(flow, outgoing.Keys)}");
        var route = run.Plan.Routes[index];
        var (least, most) = route.Flow.Frame is null ? (0, Limits.Message) : (Wire.SmallestFrame, Wire.LargestFrame);
        if ((size ?? route.Flow.Payload ?? route.Flow.Frame) is not { } data)
            throw new InputException($"Flow {flow} has no payload. Give it one, or give Send a size.");
        if (data.Bytes < least || data.Bytes > most)
            throw new InputException($"{Name} sends {data} on flow {flow}. Send {new Size(least)} to {new Size(most)}.");
        run.Ledger.Sent(route.Series, run.Engine.Clock, route.Flow.To.Length);
        run.Parcels[index].Send(data.Bytes, content);
    }

    /// <summary>A process that reports each failure of this node with true, and each repair with false.</summary>
    internal IEnumerable<Event> FollowOutages(Action<bool> report) =>
        run.Follow(run.Downtime.OfNode(run.Plan.Topology[Name]), report);

    /// <inheritdoc cref="Engine.Abandon"/>
    internal void EndRun() => run.Engine.Abandon();

    /// <summary>Starts a run's processes, and gives <see cref="Parcels"/> to each route that needs more than a bare frame.</summary>
    internal static Dictionary<int, Parcels> Install(ScenarioRun run)
    {
        var processes = run.Plan.Scenario.Processes;
        var nodes = processes.Select(process => process.Node).Distinct().ToDictionary(name => name, name => new NodeContext(run, name));
        Dictionary<int, Parcels> parcels = [];
        foreach (var (index, route) in run.Plan.Routes.Index())
        {
            if (route.Flow is not { Transport: Transport.Udp, Series: null } flow)
                continue;
            if (nodes.TryGetValue(flow.From, out var sender))
                sender.outgoing[flow.Name] = index;
            if (nodes.Count > 0 && flow.To.Any(nodes.ContainsKey))
            {
                parcels[index] = new Parcels(run, index, (destination, born, data, content) => nodes.GetValueOrDefault(flow.To[destination])
                    ?.Deliver(new Message(flow, new Size(data), content, new Time(born), new Time(run.Engine.Clock))));
            }
            else if (sender is not null || route.Frames > 1)
            {
                parcels[index] = new Parcels(run, index, null);
            }
        }
        foreach (var process in processes)
            nodes[process.Node].Start(process.Behaviour(nodes[process.Node]));
        return parcels;
    }

    /// <summary>A loop of waits that take no time would hold the clock still for ever.</summary>
    private void CountIdleTurn()
    {
        idleTurns = (run.Engine.Clock, idleTurns.Time == run.Engine.Clock ? idleTurns.Count + 1 : 1);
        if (idleTurns.Count > MostIdleTurns)
        {
            throw new InputException($"A process at {Name} has waited {MostIdleTurns:N0} times at {Now}, and no time has passed. "
                + "Call Receive after WaitForMessage, and wait for more than zero in a loop.");
        }
    }

    private void Deliver(Message message)
    {
        if (inbox.Count == Limits.Backlog)
            throw new InputException($"{Name} holds {Limits.Backlog:N0} unread messages. Let its process call Receive.");
        inbox.Enqueue(message);
        foreach (var wake in waiting)
            wake.Succeed();
        waiting.Clear();
    }
}

internal sealed record NodeProcess(string Node, Func<NodeContext, IEnumerable<Event>> Behaviour);
