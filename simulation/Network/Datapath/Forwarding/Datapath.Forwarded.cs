using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TrainNetLab;

internal sealed partial class Datapath
{
    /// <summary>Sends one frame of a replicated route on one of its paths alone. They must part at the source.</summary>
    public void SendOn(int path, int route, int tag, int bytes) => forwarded!.SendOn(path, route, tag, bytes);

    /// <summary>
    /// Carries the frames whose way a forwarder decides. It lays a hop out when a frame first takes it, and keeps the forwarder's answer
    /// as that hop's children. A hop with one child is then an ordinary one, on the hot path.
    /// </summary>
    private sealed class ForwardedFrames : IReceiver
    {
        private readonly Datapath path;
        private readonly IForwarder forwarder;
        private readonly CopyTracker copies;
        private readonly Topology topology;
        private readonly int deepest;
        private readonly Forwarding chosen = new();

        /// <summary>The hop that follows another by a port, in a lane. A route's start stands as its complement.</summary>
        private readonly Dictionary<(int Parent, int Port, int Lane), int> children = [];

        /// <summary>For each node, the hops and starts whose answers are kept.</summary>
        private readonly List<int>?[] keptAt;

        private readonly Answer[] ofStarts;
        private Answer[] ofHops = [];

        public ForwardedFrames(Datapath path, IForwarder forwarder)
        {
            (this.path, this.forwarder, topology, copies) = (path, forwarder, path.Plan.Topology, new CopyTracker(path));
            (keptAt, ofStarts) = (new List<int>[topology.Nodes.Length], new Answer[path.Plan.Routes.Length]);
            // A frame that has passed each node twice is going round a loop, and ends here so that the run does.
            deepest = 2 * (1 + Enumerable.Range(0, topology.Nodes.Length).Count(node =>
                topology.IsBridge(node) || topology.Outgoing[node].Count > 1));
        }

        /// <summary>Each hop says for itself whether it needs an event.</summary>
        bool IReceiver.Reacts => true;

        public void Attach(int route, IReceiver receiver) => copies.Attach(route, receiver);

        public Frame AsSent(in Frame frame) => copies.AsSent(frame);

        public long SequenceOf(in Frame frame) => copies.SequenceOf(frame.Tag);

        /// <summary>Whether a route's first hop is the first in its list.</summary>
        public bool IsFirstLane(int hop) => ofStarts[path.infos[hop].Route].FirstChild == hop;

        [MethodImpl(Hot.Path)]
        public void Send(int route, int tag, int bytes) =>
            PassOn(~route, path.sources[route].Node, new Frame(None, path.Engine.Clock, copies.Track(route, tag), bytes));

        public void SendOn(int lane, int route, int tag, int bytes)
        {
            var frame = new Frame(None, path.Engine.Clock, copies.Track(route, tag), bytes);
            if (!ofStarts[route].IsKept)
                Ask(~route, path.sources[route].Node, frame);
            int hop = ofStarts[route].FirstChild;
            while (lane-- > 0)
                hop = path.hops[hop].Sibling;
            path.Enqueue(hop, path.PassEngine(path.sources[route].Node, frame.Born), frame.Born, frame.Tag, bytes);
        }

        [MethodImpl(Hot.Path)]
        public void Forward(in Frame frame) => PassOn(frame.Hop, path.hops[frame.Hop].Target, frame);

        public void Invalidate(int node)
        {
            foreach (int from in keptAt[node] ?? [])
            {
                AnswerOf(from).IsKept = false;
                if (from >= 0)
                    path.hops[from].Ending = Ending.Forwarder;
            }
            keptAt[node]?.Clear();
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Receive(in Frame frame, int destination, long arrival)
        {
            if (destination != None)
                copies.Arrive(frame, destination, arrival);
            copies.Discard(frame, null);
        }

        public void Lose(in Frame frame, int destination, DropCause cause) => copies.Discard(frame, cause);

        private ref Answer AnswerOf(int from) => ref from < 0 ? ref ofStarts[~from] : ref ofHops[from];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void PassOn(int from, int node, in Frame frame)
        {
            if (!AnswerOf(from).IsKept)
                Ask(from, node, frame);
            var answer = AnswerOf(from);
            if (answer.Delivers)
                copies.Arrive(frame, path.infos[from].Destination!.Value, path.Engine.Clock);
            if (answer.Count == 0)
            {
                copies.Discard(frame, answer.Discards ? DropCause.Discarded : null);
                return;
            }
            copies.AddCopies(frame.Tag, answer.Count - 1);
            path.Replicate(answer.FirstChild, path.PassEngine(node, path.Engine.Clock), frame.Born, frame.Tag, frame.Bytes);
        }

        [MethodImpl(Hot.Path)]
        private void Ask(int from, int node, in Frame frame)
        {
            var answer = AnswerOf(from) with { FirstChild = None };
            var (route, port, _, destination) = from < 0 ? new HopInfo(~from, None, null, null) : path.infos[from];
            chosen.Clear();
            if (answer.Depth < deepest)
                forwarder.Forward(new Ingress(route, node, from < 0 ? null : port ^ 1, answer.Lane, SequenceOf(frame)), chosen);
            for (int i = chosen.Exits.Count - 1; i >= 0; i--)
            {
                int child = ChildOf(from, route, chosen.Exits[i].Port, chosen.Exits[i].Lane, answer.Depth + 1);
                (path.hops[child].Sibling, answer.FirstChild) = (answer.FirstChild, child);
            }
            (answer.Count, answer.IsKept) = (chosen.Exits.Count, chosen.HoldsForNextFrame);
            AnswerOf(from) = answer with { Delivers = destination is not null && !chosen.IsDiscarded, Discards = chosen.IsDiscarded };
            if (!answer.IsKept)
                return;
            (keptAt[node] ??= []).Add(from);
            if (from >= 0 && answer.Count == 1 && destination is null)
                (path.hops[from].Ending, path.hops[from].FirstChild) = (Ending.Bridge, answer.FirstChild);
        }

        private int ChildOf(int from, int route, int port, int lane, int depth)
        {
            ref int known = ref CollectionsMarshal.GetValueRefOrAddDefault(children, (from, port, lane), out bool exists);
            if (exists)
                return known;
            if (path.hopCount >= 2 * Limits.RouteHops)
            {
                throw new InputException(
                    $"Frames have taken over {2 * Limits.RouteHops:N0} different hops. Give fewer flows, or fewer faults.");
            }
            int node = topology.Ports[port].To, destination = path.Plan.Routes[route].DestinationAt(node) ?? None;
            int hop = known = path.AddHop(new HopInfo(route, port, from < 0 ? null : from, destination == None ? null : destination));
            if (ofHops.Length <= hop)
                Array.Resize(ref ofHops, path.hops.Length);
            ofHops[hop] = new Answer { Depth = depth, Lane = lane };
            // Copies that come by several ports must be taken in the order of their arrival.
            if (forwarder.Relays(route, node))
            {
                path.hops[hop].Ending = Ending.Forwarder;
            }
            else
            {
                path.EndAt(hop, this, destination != None && (copies.Reacts(route) || topology.Outgoing[node].Count > 1), destination,
                    None);
            }
            return hop;
        }

        /// <summary>Where frames go after a hop, or from a route's start.</summary>
        private struct Answer
        {
            public int FirstChild, Count;

            /// <summary>How many links a frame has crossed by then.</summary>
            public int Depth;

            public int Lane;
            public bool IsKept, Delivers, Discards;
        }
    }
}
