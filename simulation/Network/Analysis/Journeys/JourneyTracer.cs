namespace TrainNetLab;

/// <summary>Tells the steps of one message, given its last crossing and those of the frames that were about at the time.</summary>
/// <param name="replay">A replay that has not run yet.</param>
/// <param name="last">The crossing with which the message arrived.</param>
/// <param name="born">When its delay began.</param>
internal sealed class JourneyTracer(Replay replay, Crossing last, long born)
{
    private readonly Plan plan = replay.Context.Plan;
    private readonly Topology topology = replay.Context.Plan.Topology;
    private readonly List<JourneyStep> steps = [];
    private List<Crossing> about = [];

    /// <param name="isLoop">Whether the last crossing is a command's, whose journey starts with the sample that it waited for.</param>
    /// <param name="cancellation">Stops the replay.</param>
    public IReadOnlyList<JourneyStep> Trace(bool isLoop, CancellationToken cancellation)
    {
        var samples = isLoop ? plan.Loops.SelectMany(loop => loop.Branches).First(b => b.Command == last.Route).Samples : [];
        var senders = replay.SendersOf([.. samples, last.Route]);
        replay.Shapers = new ShaperLog(port => senders?.Contains(topology.Ports[port].From) ?? true, born, last.Arrival);
        about = replay.Collect(
            other => other.Ready <= last.Arrival && FreeAt(other) >= born
                && (PortOf(other).Link is null || (senders?.Contains(PortOf(other).From) ?? true)),
            cancellation);
        if (isLoop)
        {
            var sample = about.Where(other => samples.Contains(other.Route) && other.ReachesDestination && IsAnswered(other))
                .MaxBy(s => s.Arrival);
            Add(topology.Nodes[plan.Routes[sample.Route].Source].Name, StepKind.TimeOut, born, sample.Frame.Born);
            Follow(sample);
            Add(topology.Nodes[PortOf(sample).To].Name, StepKind.Processing, sample.Arrival, last.Frame.Born);
        }
        Follow(last);
        return steps;
    }

    /// <summary>A request may have been sent again since its loop began, so it is known by its arrival.</summary>
    private bool IsAnswered(Crossing sample) => plan.Routes[last.Route].Flow is { ReplyTo: not null } reply
        ? sample.Arrival + reply.Processing.Picoseconds == last.Frame.Born
        : sample.Frame.Born == born;

    private void Follow(Crossing end)
    {
        // Frames of one message share their birth and tag, and keep their order: the message arrives with the last of them.
        var own = about.FindAll(other =>
            other.Route == end.Route && (other.Frame.Born, other.Frame.Tag) == (end.Frame.Born, end.Frame.Tag));
        Stack<Crossing> way = new([end]);
        while (way.Peek().Place.Parent is { } parent)
            way.Push(own.FindLast(crossing => crossing.Frame.Hop == parent));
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
        string place = topology.Label(crossing.Place.Port);
        var rivals = about.Where(other => Medium(other) == Medium(crossing) && other != crossing)
            .SelectMany(PiecesOf, (other, piece) => (other, piece.From, piece.Until + GapOf(other))).OrderBy(piece => piece.From).ToList();
        var shaped = plan.ConfigOf(crossing.Place.Port).IsShaped || replay.Shapers!.EligibilityOf(crossing) is not null
            ? new ShapedWait(replay.Context, replay.Shapers!, crossing, rivals)
            : null;
        long time = crossing.Ready;
        foreach (var (from, until) in PiecesOf(crossing))
        {
            string rest = PortOf(crossing).Link is null ? "(Wi-Fi backoff, ACKs and retries)"
                : time > crossing.Ready ? "(the gap after a cut)" : "(held by the queue discipline)";
            if (shaped is null)
                Wait(place, time, from, rest, rivals);
            foreach (var step in shaped?.Steps(time, from) ?? [])
            {
                long start = time;
                List<(Crossing, long, long)> served = [];
                foreach (var (rival, length) in step)
                {
                    if (rival is { } index)
                        served.Add((rivals[index].other, time, time + length));
                    time += length;
                }
                if (step.Key.Kind == StepKind.Queueing)
                    Wait(place, start, time, rest, served);
                else
                    Add(place, step.Key.Kind, start, time);
            }
            Add(place, StepKind.Transmission, from, time = until);
        }
        Add(place, StepKind.Cable, time, crossing.Arrival);
    }

    /// <summary>A wait, shared out among the frames served in it. What is left goes under <paramref name="rest"/>.</summary>
    private void Wait(string place, long from, long until, string rest, IEnumerable<(Crossing Frame, long From, long Until)> served)
    {
        List<Blocker> behind =
        [
            .. from other in served
               let overlap = Math.Min(until, other.Until) - Math.Max(@from, other.From)
               where overlap > 0
               group (other.Frame, overlap) by NameOf(other.Frame) into flow
               select new Blocker(flow.Key, flow.DistinctBy(one => one.Frame).Count(), new Time(flow.Sum(one => one.overlap))),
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

    private Port PortOf(Crossing crossing) => topology.Ports[crossing.Place.Port];

    /// <summary>What only one frame can use at a time: a port, or the channel of an access point.</summary>
    private (int? Port, int? AccessPoint) Medium(Crossing crossing) => PortOf(crossing) switch
    {
        { Link: not null } => (crossing.Place.Port, null),
        var air => (null, topology.IsBridge(air.From) ? air.From : air.To),
    };

    /// <summary>When a frame was on its port's wire: once, unless it was preempted.</summary>
    private IReadOnlyList<(long From, long Until)> PiecesOf(Crossing crossing) =>
        crossing.Sent.Pieces ?? [(crossing.Start, crossing.Arrival - (PortOf(crossing).Link?.CableDelay.Picoseconds ?? 0))];

    private long GapOf(Crossing crossing) => PortOf(crossing).Link is { } link ? Wire.GapTime(link.Rate) : 0;

    private long FreeAt(Crossing crossing) => crossing.Arrival - (PortOf(crossing).Link?.CableDelay.Picoseconds ?? 0) + GapOf(crossing);
}
