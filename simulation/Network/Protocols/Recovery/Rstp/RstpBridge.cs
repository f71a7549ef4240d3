namespace TrainNetLab;

/// <summary>
/// One bridge of the Rapid Spanning Tree Protocol: it selects its ports' roles, and runs their machines. It has no clock of its own.
/// </summary>
/// <param name="id">Its priority and address.</param>
/// <param name="timers">The tree's timers.</param>
/// <param name="states">Where its ports' states and flushes go.</param>
internal sealed class RstpBridge(ulong id, RstpTimers timers, BridgePorts states)
{
    public List<RstpPort> Ports { get; } = [];

    public RstpTimers Timers => timers;

    public bool MustReselect { get; set; } = true;

    public void Flush(RstpPort port) => states.Flush(port.Index);

    /// <summary>Runs the machines until none has a step left, and then sends the BPDUs that are due.</summary>
    public void Run(Action<int, Bpdu> send, bool isRateLimited)
    {
        bool stepped;
        do
        {
            stepped = false;
            foreach (var port in Ports)
                stepped |= port.StepInformation();
            if (MustReselect)
            {
                SelectRoles();
                stepped = true;
                continue;
            }
            foreach (var port in Ports)
                stepped |= port.StepRole() | port.StepTopologyChange();
        }
        while (stepped);
        foreach (var port in Ports)
        {
            states.Set(port.Index, port.Status, port.Role);
            if (port.TakeBpdu(isRateLimited) is { } bpdu)
                send(port.Index, bpdu);
        }
    }

    private void SelectRoles()
    {
        MustReselect = false;
        var (best, age) = (new PriorityVector(id, 0, id, 0), 0);
        RstpPort? root = null;
        // The ports stand in the order of their numbers, so a tie goes to the lower.
        foreach (var port in Ports.Where(port => port.InfoIs == RstpPort.Info.Received))
        {
            var way = port.Held.Vector with { Cost = port.Held.Vector.Cost + port.PathCost };
            if (way.IsBetterThan(best))
                (best, age, root) = (way, port.Held.Age + 1, port);
        }
        foreach (var port in Ports)
        {
            port.Designated = (best with { Bridge = id, Port = port.Id }, age);
            port.SelectedRole = port.InfoIs == RstpPort.Info.Disabled ? PortRole.None
                : port == root ? PortRole.Root
                : port.InfoIs == RstpPort.Info.Received && !port.Designated.Vector.IsBetterThan(port.Held.Vector) ? PortRole.Alternate
                : PortRole.Designated;
            port.UpdtInfo = port.SelectedRole == PortRole.Designated && (port.InfoIs != RstpPort.Info.Mine || port.Held != port.Designated);
        }
    }
}
