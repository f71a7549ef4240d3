namespace TrainNetLab;

/// <summary>The RSTP bridges of one run: their identities, their one-second ticks, and their BPDUs on the wire.</summary>
internal sealed class SpanningTree : ILoopGuard
{
    private const int UsualPriority = 32_768, PortPriority = 0x8000;

    /// <summary>A bridge's address is this plus its place in the list, so that ties go to the one listed first.</summary>
    private const ulong FirstAddress = 0x02_00_01_00_00_01;

    private readonly RunContext run;
    private readonly LinkView links;
    private readonly List<(int Node, RstpBridge Bridge)> bridges = [];
    private readonly Dictionary<int, (RstpBridge Bridge, RstpPort Port)> byPort = [];

    public SpanningTree(RunContext run, SpanningTreePlan plan, LinkView links, BridgePorts states)
    {
        (this.run, this.links) = (run, links);
        var topology = run.Plan.Topology;
        var members = plan.Bridges.SelectMany(bridge => bridge.Ports).ToHashSet();
        foreach (var (node, ports) in plan.Bridges)
        {
            ulong priority = (ulong)(topology.Nodes[node].BridgePriority ?? UsualPriority);
            var bridge = new RstpBridge((priority << 48) | (FirstAddress + (ulong)bridges.Count), plan.Timers, states);
            foreach (int port in ports)
            {
                long rate = run.Plan.Recovery!.Members(port).Sum(member => topology.Ports[member].Link!.Rate.BitsPerSecond);
                bool isEdge = plan.HasEdgePorts && !members.Contains(port ^ 1);
                bridge.Ports.Add(new RstpPort(bridge, port, PortPriority + bridge.Ports.Count + 1, PathCost(rate), isEdge));
                byPort[port] = (bridge, bridge.Ports[^1]);
            }
            bridges.Add((node, bridge));
        }
        Settle(plan.Timers);
    }

    /// <summary>The cost that IEEE 802.1D recommends for a link: 20,000 at a gigabit.</summary>
    public static long PathCost(long bitsPerSecond) => Math.Clamp(20_000_000_000_000 / bitsPerSecond, 1, 200_000_000);

    public void Start(ControlChannels channels)
    {
        Action<int, Bpdu> send = channels.Send;
        foreach (var (node, bridge) in bridges)
        {
            var random = run.Random($"RSTP at {run.Plan.Topology.Nodes[node].Name}");
            int secondsToHello = 1 + (int)random.Below(bridge.Timers.HelloTime);
            foreach (var port in bridge.Ports)
            {
                port.Begin(secondsToHello);
                channels.Listen<Bpdu>(port.Index, bpdu => Act(bridge, () => port.Receive(bpdu)));
            }
            run.Engine.Every(random.Below(Time.PerSecond), Time.PerSecond, () =>
                Act(bridge, () => bridge.Ports.ForEach(port => port.Tick())));
        }
        links.Changed += port =>
        {
            if (byPort.TryGetValue(port, out var own))
                Act(own.Bridge, () => own.Bridge.Ports.ForEach(each => each.IsEnabled = links.IsUp(each.Index)));
        };

        void Act(RstpBridge bridge, Action cause)
        {
            if (run.Engine.Clock >= run.Engine.Duration)
                return;
            cause();
            bridge.Run(send, isRateLimited: true);
        }
    }

    /// <summary>Plays the time before the run, in which BPDUs take no time, until the tree stands.</summary>
    private void Settle(RstpTimers timers)
    {
        Queue<(int Port, Bpdu Bpdu)> sent = new();
        Action<int, Bpdu> send = (port, bpdu) => sent.Enqueue((port, bpdu));
        var ports = byPort.Values.Select(own => own.Port).ToList();
        foreach (var (_, bridge) in bridges)
        {
            bridge.Run(send, isRateLimited: false);
            bridge.Ports.ForEach(port => port.IsEnabled = links.IsUp(port.Index));
        }
        for (int second = 0; second == 0 || (second < 3 * timers.MaxAge && !ports.TrueForAll(port => port.IsSettled)); second++)
        {
            ports.ForEach(port => port.Tick());
            bridges.ForEach(each => each.Bridge.Run(send, isRateLimited: false));
            // A tree that is deeper than its max-age never comes to rest.
            for (long left = 100L * ports.Count * bridges.Count; left > 0 && sent.TryDequeue(out var next); left--)
            {
                bool arrives = run.Plan.Recovery!.Members(next.Port).Any(port => !run.Faults.OfPort(port).IsDownAt(0));
                if (!arrives || !byPort.TryGetValue(next.Port ^ 1, out var far))
                    continue;
                far.Port.Receive(next.Bpdu);
                far.Bridge.Run(send, isRateLimited: false);
            }
        }
    }
}
