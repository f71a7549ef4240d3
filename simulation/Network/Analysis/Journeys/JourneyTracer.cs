namespace TrainNetLab;

/// <summary>Tells the steps of one message, given its last crossing and those of the frames that were about at the time.</summary>
internal sealed class JourneyTracer(Plan plan, Crossing last, long born)
{
    private readonly Topology topology = plan.Topology;
    private readonly List<JourneyStep> steps = [];
    private List<Crossing> about = [];

    /// <param name="replay">A replay that has not run yet.</param>
    /// <param name="isLoop">Whether the last crossing is a command's, whose journey starts with the sample that it waited for.</param>
    /// <param name="cancellation">Stops the replay.</param>
    public IReadOnlyList<JourneyStep> Trace(Replay replay, bool isLoop, CancellationToken cancellation)
    {
        var samples = isLoop ? plan.Train!.Loops.SelectMany(loop => loop.Branches).First(b => b.Command == last.Route).Samples : [];
        var senders = samples.Append(last.Route).SelectMany(route => plan.Routes[route].Hops)
            .Select(hop => topology.Ports[hop.Port].From).ToHashSet();
        about = replay.Collect(
            other => other.Ready <= last.Arrival && FreeAt(other) >= born
                && (PortOf(other).Link is null || senders.Contains(PortOf(other).From)),
            cancellation);
        if (isLoop)
        {
            var sample = about.Where(other => samples.Contains(other.Route) && other.Frame.Born == born && IsLast(other))
                .MaxBy(s => s.Arrival);
            Follow(sample);
            Add(topology.Nodes[PortOf(sample).To].Name, StepKind.Processing, sample.Arrival, last.Frame.Born);
        }
        Follow(last);
        return steps;
    }

    private void Follow(Crossing end)
    {
        var hops = plan.Routes[end.Route].Hops;
        // Frames of one message share their birth and tag, and keep their order: the message arrives with the last of them.
        var own = about.FindAll(other =>
            other.Route == end.Route && (other.Frame.Born, other.Frame.Tag) == (end.Frame.Born, end.Frame.Tag));
        Stack<Crossing> way = new([end]);
        while (hops[way.Peek().Hop].Parent is { } parent)
            way.Push(own.FindLast(crossing => crossing.Hop == parent));
        long reached = end.Frame.Born;
        foreach (var crossing in way)
        {
            if (topology.Nodes[PortOf(crossing).From] is Switch device)
                Forward(device, crossing, reached);
            Send(crossing);
            reached = crossing.Arrival;
        }
    }

    private void Forward(Switch device, Crossing crossing, long reached)
    {
        long service = device.ForwardingRate?.TimePerFrame().Picoseconds ?? 0, takes = service + device.Latency.Picoseconds;
        // The copies of a multicast passed the engine once, and so are ready together.
        var served = about.Where(other => PortOf(other).From == PortOf(crossing).From).DistinctBy(other => other.Ready);
        Wait(device.Name, reached, crossing.Ready - takes, "(frames dropped at a full port)",
            served.Select(other => (other, other.Ready - takes, other.Ready - takes + service)));
        Add(device.Name, StepKind.Forwarding, crossing.Ready - takes, crossing.Ready);
    }

    private void Send(Crossing crossing)
    {
        string place = topology.Label(plan.Routes[crossing.Route].Hops[crossing.Hop].Port);
        var rivals = about.Where(other => Medium(other) == Medium(crossing));
        Wait(place, crossing.Ready, crossing.Start, "(Wi-Fi backoff, ACKs and retries)",
            rivals.Select(other => (other, other.Start, FreeAt(other))));
        long sent = crossing.Arrival - (PortOf(crossing).Link?.CableDelay.Picoseconds ?? 0);
        Add(place, StepKind.Transmission, crossing.Start, sent);
        Add(place, StepKind.Cable, sent, crossing.Arrival);
    }

    /// <summary>A wait, shared out among the frames served in it. What is left goes under <paramref name="rest"/>.</summary>
    private void Wait(string place, long from, long until, string rest, IEnumerable<(Crossing Frame, long From, long Until)> served)
    {
        List<Blocker> behind =
        [
            .. from other in served
               let overlap = Math.Min(until, other.Until) - Math.Max(@from, other.From)
               where overlap > 0
               group overlap by NameOf(other.Frame) into flow
               select new Blocker(flow.Key, flow.Count(), new Time(flow.Sum())),
        ];
        if (until - from - behind.Sum(blocker => blocker.Wait.Picoseconds) is > 0 and long unexplained)
            behind.Add(new Blocker(rest, 0, new Time(unexplained)));
        Add(place, StepKind.Queueing, from, until, [.. behind.OrderByDescending(blocker => blocker.Wait)]);
    }

    private void Add(string place, StepKind kind, long from, long until, IReadOnlyList<Blocker>? behind = null)
    {
        if (until > from)
            steps.Add(new JourneyStep(place, kind, new Time(from - born), new Time(until - from), behind ?? []));
    }

    private string NameOf(Crossing crossing) => plan.Series[plan.Routes[crossing.Route].Series].Name;

    private bool IsLast(Crossing crossing) => plan.Routes[crossing.Route].Hops[crossing.Hop].Destination is not null;

    private Port PortOf(Crossing crossing) => topology.Ports[plan.Routes[crossing.Route].Hops[crossing.Hop].Port];

    /// <summary>What only one frame can use at a time: a port, or the channel of an access point.</summary>
    private (int From, int? To) Medium(Crossing crossing) => PortOf(crossing) switch
    {
        { Link: not null } port => (port.From, port.To),
        var air => (topology.IsBridge(air.From) ? air.From : air.To, null),
    };

    private long FreeAt(Crossing crossing) =>
        PortOf(crossing).Link is { } link ? crossing.Arrival - link.CableDelay.Picoseconds + Wire.GapTime(link.Rate) : crossing.Arrival;
}
