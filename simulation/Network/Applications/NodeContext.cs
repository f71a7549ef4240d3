using SimSharp;

namespace TrainNetLab;

/// <summary>What a process can do at its node: wait, draw, send and receive. All processes of a node share it.</summary>
public sealed class NodeContext
{
    private const int MostIdleTurns = 1_000_000;

    private readonly NodeProcesses all;
    private readonly Engine engine;
    private readonly Downtime downtime;
    private readonly Inbox inbox;
    private readonly WaitList waiting;
    private readonly Func<bool> hasMessage;
    private readonly Queue<TcpConnection> unaccepted = new();
    private (long Time, int Count) idleTurns;

    internal NodeContext(NodeProcesses all, RunContext run, string name, Inbox inbox)
    {
        (this.all, engine, Name, this.inbox, waiting) = (all, run.Engine, name, inbox, new WaitList(this));
        (Random, downtime) = (run.Random($"process at {name}"), run.Faults.OfNode(run.Plan.Topology[name]));
        hasMessage = () => inbox.HasMessage;
    }

    /// <summary>The node's name.</summary>
    public string Name { get; }

    /// <summary>The simulated time.</summary>
    public Time Now => new(engine.Clock);

    /// <summary>The node's own random draws, which repeat with the seed and the replication.</summary>
    public RandomSource Random { get; }

    /// <summary>False while a fault has the node down. Its processes run on, but nothing reaches or leaves it.</summary>
    public bool IsUp => !downtime.IsDownAt(engine.Clock);

    /// <summary>
    /// The SimSharp simulation, for its resources, stores and time-outs. Its own times are in steps of 100 ns, while
    /// <see cref="Wait"/> and <see cref="Now"/> are exact.
    /// </summary>
    public Simulation Simulation => engine;

    /// <summary>An event to yield, which comes after some time.</summary>
    public Event Wait(Time time)
    {
        if (time == Time.Zero)
            CountIdleTurn();
        return engine.Wait(time);
    }

    /// <summary>Starts another process. Yield the result to wait for its end.</summary>
    public Process Start(IEnumerable<Event> behaviour) => engine.Process(
        (behaviour ?? throw new InputException($"The process at {Name} returned null. Yield its events, or return []."))
        .Select(next => next ?? throw new InputException($"A process at {Name} yielded null. Yield an event, such as Wait(time).")));

    /// <summary>An event to yield, which comes as soon as <see cref="Receive"/> has a message, or else after the time-out.</summary>
    public Event WaitForMessage(Time? timeout = null) => waiting.Until(hasMessage, timeout);

    /// <summary>An event to yield, which comes as soon as a fault has the node down.</summary>
    public Event WaitUntilDown() => waiting.Until(() => !IsUp, null);

    /// <summary>An event to yield, which comes as soon as the node is up.</summary>
    public Event WaitUntilUp() => waiting.Until(() => IsUp, null);

    /// <summary>Takes the oldest message that has arrived on one of the scenario's own UDP flows; null if there is none.</summary>
    public Message? Receive()
    {
        var message = inbox.Take();
        if (message is not null)
            NoteProgress();
        return message;
    }

    /// <summary>Sends a message on a flow that starts at this node.</summary>
    /// <param name="flow">The flow, which gives the destinations, the path and the priority, and in which the message counts.</param>
    /// <param name="size">The message's payload, or its frame if the flow states a frame; null for the flow's own.</param>
    /// <param name="content">Anything for the receiver. It takes no room on the wire.</param>
    public void Send(string flow, Size? size = null, object? content = null) => all.Send(Name, flow, size, content);

    /// <summary>Sends a message on one of a replicated flow's paths alone.</summary>
    internal void SendOn(int path, string flow, Size size, object content) => all.Send(Name, flow, size, content, path);

    /// <summary>Records a value, which the result has as <c>Value(name)</c>. All nodes' values of one name go together.</summary>
    public void Record(string name, double value, string unit = "") => all.Measures!.Record(name, value, unit);

    /// <summary>Records a time, in µs.</summary>
    public void Record(string name, Time value) => Record(name, value.TotalMicroseconds, "µs");

    /// <summary>Records a size, in bytes.</summary>
    public void Record(string name, Size value) => Record(name, value.Bytes, "B");

    /// <summary>Adds to a counter, which the result has as <c>Counter(name)</c>. All nodes' counts of one name go together.</summary>
    public void Count(string name, long by = 1) => all.Measures!.Count(name, by);

    /// <summary>Opens a connection on a TCP flow that starts at this node and states no size. A flow can carry many.</summary>
    public TcpConnection Connect(string flow) => all.Connect(this, flow);

    /// <summary>An event to yield, which comes as soon as <see cref="Accept"/> has a connection, or else after the time-out.</summary>
    public Event WaitForConnection(Time? timeout = null) => waiting.Until(() => unaccepted.Count > 0, timeout);

    /// <summary>Takes the oldest connection that another node has opened to this one; null if there is none.</summary>
    public TcpConnection? Accept()
    {
        if (unaccepted.TryDequeue(out var connection))
            NoteProgress();
        return connection;
    }

    /// <summary>A process that reports each failure of this node with true, and each repair with false.</summary>
    internal IEnumerable<Event> FollowOutages(Action<bool> report) => downtime.Follow(engine, report);

    /// <inheritdoc cref="Engine.Abandon"/>
    internal void EndRun() => engine.Abandon();

    internal void Deliver(Flow flow, long data, object? content, long born)
    {
        inbox.Add(flow, data, content, born, engine.Clock);
        Changed();
    }

    internal void Offer(TcpConnection connection)
    {
        unaccepted.Enqueue(connection);
        Changed();
    }

    /// <summary>Something has happened that a process may be waiting for.</summary>
    internal void Changed() => waiting.Check();

    internal void NoteProgress() => idleTurns = default;

    /// <summary>A loop of waits that take no time would hold the clock still for ever.</summary>
    internal void CountIdleTurn()
    {
        idleTurns = (engine.Clock, idleTurns.Time == engine.Clock ? idleTurns.Count + 1 : 1);
        if (idleTurns.Count > MostIdleTurns)
        {
            throw new InputException($"A process at {Name} has waited {MostIdleTurns:N0} times at {Now}, and no time has passed. "
                + "Call Receive after WaitForMessage, and wait for more than zero in a loop.");
        }
    }
}
