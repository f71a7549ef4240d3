using SimSharp;

namespace TrainNetLab.Wayside;

/// <summary>Gives a module's state machines their clock and their frames. Its timers stop at the end.</summary>
internal sealed class WaysideModule(int number, Time end)
{
    private readonly List<(Time First, Time Period, Action Act)> timers = [];
    private NodeContext node = null!;

    public int Number => number;

    public MacAddress Address => MacAddress.OfNode(number);

    public Time Now => node.Now;

    /// <summary>Called with each frame that arrives, its network, and the note that its sender gave it.</summary>
    public Action<byte[], Lan, object?>? Received { get; set; }

    /// <summary>Sets a timer for the coming run.</summary>
    public void Every(Time first, Time period, Action act) => timers.Add((first, period, act));

    public void At(Time time, Action act) => Every(time, end, act);

    public void After(Time delay, Action act) => node.After(delay, act);

    /// <summary>Sends one copy of a frame, by way of one network.</summary>
    public void Send(Lan lan, int to, byte[] frame, object? note = null) => node.SendOn(
        (int)lan, ModuleLayout.FlowName(number, to), new Size(frame.Length + Framing.Checksum),
        new RawFrame(frame, new Sending(lan, note)));

    public void EndRun() => node.EndRun();

    /// <summary>The module's process.</summary>
    public IEnumerable<Event> Live(NodeContext context)
    {
        node = context;
        foreach (var (first, period, act) in timers)
            node.Start(node.Every(first, period, end, act));
        while (true)
        {
            yield return node.WaitForMessage();
            while (node.Receive() is { } message)
            {
                if (message.Content is RawFrame { Note: Sending sending } frame)
                    Received?.Invoke(frame.Bytes, sending.Lan, sending.Note);
            }
        }
    }

    private sealed record Sending(Lan Lan, object? Note);
}
