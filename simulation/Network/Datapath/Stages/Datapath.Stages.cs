using System.Runtime.CompilerServices;

namespace TrainNetLab;

// Carries frames port by port, with no calendar. StageLoop says when and why.
internal sealed partial class Datapath
{
    private static readonly PerPlan<int[]?> Stages = new(UpstreamFirst);

    private PortInbox[]? inboxes;

    public bool RunsInStages => inboxes is not null;

    /// <summary>
    /// Makes frames go to inboxes from now on, and gives the ports in use, each after all that feed it. It does nothing and gives null
    /// if anything but a port and a counter would hear of a frame, or if ports feed each other in a circle.
    /// </summary>
    public int[]? BeginStages()
    {
        bool isAlone = Tap is null && Counters.Tap is null && forwarder is null && Cells.Count == 0 && Plan.Scenario.Disciplines.IsEmpty
            && Plan.Faults.Count == 0 && calendar.NextTime == Calendar.Never && Engine.NextProcessTime == Calendar.Never
            && Array.TrueForAll(receivers, receiver => receiver is null) && Array.TrueForAll(sources, source => source.IsPlain);
        if (!isAlone || Stages[Plan] is not { } order)
            return null;
        inboxes = new PortInbox[ports.Length];
        Array.Fill(inboxes, new PortInbox { Frames = [] });
        return order;
    }

    /// <summary>
    /// Gives a port the frames that reach its switch in a span of time, and has it send all that starts in that span. It gives the
    /// number of frames that are left for later, or null if their order is not known.
    /// </summary>
    [MethodImpl(Hot.Path)]
    public int? RunStage(int port, long from, long until, ArrivalOrder order)
    {
        ref var inbox = ref inboxes![port];
        var frames = inbox.Frames.AsSpan(0, inbox.Count);
        if (order.Sort(frames, from, until) is not { } due)
            return null;
        long latency = bridges[Plan.Topology.Ports[port].From].Latency;
        for (int turn = 0; turn < due; turn++)
        {
            ref var frame = ref frames[order[turn]];
            Engine.Clock = frame.Time;
            Enqueue(frame.Hop, frame.Time + latency, frame.Born, frame.Tag, frame.Bytes);
        }
        inbox.Count = 0;
        for (int place = 0; inbox.Count < frames.Length - due; place++)
        {
            if (frames[place].Time >= until)
                frames[inbox.Count++] = frames[place];
        }
        ports[port].CatchUp(until - 1);
        return inbox.Count;
    }

    /// <summary>Null if there is no such order, or if ports share a forwarding engine.</summary>
    private static int[]? UpstreamFirst(Plan plan)
    {
        var topology = plan.Topology;
        var feeds = (
            from route in plan.Routes
            from hop in route.Hops
            where hop.Parent is not null
            select (From: route.Hops[hop.Parent!.Value].Port, To: hop.Port)).Distinct().ToLookup(feed => feed.From, feed => feed.To);
        var waitsFor = feeds.SelectMany(fed => fed).CountBy(port => port).ToDictionary();
        if (waitsFor.Keys.Any(port => topology.Nodes[topology.Ports[port].From] is Switch { ForwardingRate: not null }))
            return null;
        List<int> order = [.. plan.Routes.SelectMany(route => route.Hops).Select(hop => hop.Port).Except(waitsFor.Keys)];
        for (int done = 0; done < order.Count; done++)
        {
            foreach (int next in feeds[order[done]])
            {
                if (--waitsFor[next] == 0)
                    order.Add(next);
            }
        }
        return waitsFor.Values.Any(feeders => feeders > 0) ? null : [.. order];
    }

    /// <summary>Leaves a frame that has crossed a hop at each port that it goes to next.</summary>
    [MethodImpl(Hot.Path)]
    private void Stage(int index, long arrival, long born, int tag, int bytes, long rank)
    {
        for (int child = hops.At(index).FirstChild; child != None; child = hops.At(child).Sibling)
        {
            inboxes!.At(hops.At(child).Port).Add() =
                new CalendarEvent { Time = arrival, Rank = rank, Born = born, Hop = child, Tag = tag, Bytes = bytes };
        }
    }
}
