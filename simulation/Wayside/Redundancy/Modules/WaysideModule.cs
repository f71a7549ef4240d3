using SimSharp;

namespace TrainNetLab.Wayside;

/// <summary>A device with two Ethernet ports, on which a protocol's state machines get their clock and their frames.</summary>
internal sealed class WaysideModule(ModuleNetwork network, int number)
{
    private readonly List<(Time First, Time Period, Action Act)> timers = [];
    private readonly Dictionary<(Lan Port, int To), string> flows = [];
    private NodeContext node = null!;

    public int Number => number;

    public MacAddress Address => MacAddress.OfNode(number);

    public Time Now => node.Now;

    /// <summary>Called with each frame that arrives, its port, and the note that its sender gave it.</summary>
    public Action<byte[], Lan, object?>? Received { get; set; }

    /// <summary>Sets a timer for the coming run.</summary>
    public void Every(Time first, Time period, Action act) => timers.Add((first, period, act));

    public void At(Time time, Action act) => Every(time, network.Duration, act);

    public void After(Time delay, Action act) => node.After(delay, act);

    /// <summary>Puts a frame on a port. Where the network heals itself, all frames go by way of A.</summary>
    public void Send(Lan port, int to, byte[] frame, object? note = null)
    {
        if (!flows.TryGetValue((port, to), out string? flow))
            flows[(port, to)] = flow = ModuleLayout.FlowName(number, port, to);
        var size = new Size(frame.Length + Framing.Checksum);
        network.Count(number, to, size.Bytes);
        node.Send(flow, size, new RawFrame(frame, new Sending(network.PortAtFarEnd(port), note)));
    }

    public void EndRun() => node.EndRun();

    /// <summary>The module's process.</summary>
    public IEnumerable<Event> Live(NodeContext context)
    {
        node = context;
        foreach (var (first, period, act) in timers)
            node.Start(node.Every(first, period, network.Duration, act));
        while (true)
        {
            yield return node.WaitForMessage();
            while (node.Receive() is { } message)
            {
                if (message.Content is RawFrame { Note: Sending sending } frame)
                    Received?.Invoke(frame.Bytes, sending.ArrivesOn, sending.Note);
            }
        }
    }

    private sealed record Sending(Lan ArrivesOn, object? Note);
}
