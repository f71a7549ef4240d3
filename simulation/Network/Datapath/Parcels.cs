using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// The messages of a route that are split over frames, or that have contents. A message arrives with its last frame, and is
/// dropped with the first that is lost.
/// </summary>
internal sealed class Parcels : IReceiver
{
    private readonly Pool<Parcel> pool = new();
    private readonly ScenarioRun run;
    private readonly Route route;
    private readonly int index;
    private readonly List<int>[] destinationsBeyond;
    private readonly Arrival? arrived;

    /// <summary>Takes over a route, and calls <paramref name="arrived"/> whenever a message is whole at a destination.</summary>
    public Parcels(ScenarioRun run, int index, Arrival? arrived)
    {
        (this.run, this.index, this.arrived, route) = (run, index, arrived, run.Plan.Routes[index]);
        destinationsBeyond = [.. route.Hops.Select(_ => new List<int>())];
        foreach (var (last, hop) in route.Hops.Index())
        {
            for (int? step = last; hop.Destination is not null && step is not null; step = route.Hops[step.Value].Parent)
                destinationsBeyond[step.Value].Add(hop.Destination.Value);
        }
        run.Fabric.Attach(index, this);
    }

    public delegate void Arrival(int destination, long born, long data, object? content);

    public bool Reacts => arrived is not null;

    /// <summary>What a frame's message holds, until its last frame has arrived or is lost.</summary>
    public object? ContentOf(int tag) => pool[tag].Content;

    /// <summary>The size of a frame's whole message.</summary>
    public long DataOf(int tag) => pool[tag].Data;

    /// <summary>Sends a message now: so much UDP data, or for a flow of whole frames, one of that size. The caller counts it.</summary>
    public void Send(long data, object? content)
    {
        int frames = route.FramesFor(data), tag = pool.Rent();
        ref var parcel = ref pool[tag];
        Array.Fill(parcel.Missing ??= new int[route.Flow.To.Length], frames);
        (parcel.Data, parcel.Content, parcel.Unsettled) = (data, content, (long)frames * route.Flow.To.Length);
        for (long left = data; frames-- > 0; left -= Wire.UdpData)
        {
            int bytes = route.Flow.Frame is null ? Wire.FrameFor(route.Flow, (int)Math.Min(left, Wire.UdpData)) : (int)data;
            run.Fabric.Send(index, tag, bytes);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Bear() => Send(route.Data, null);

    public void Receive(in Frame frame, long arrival)
    {
        int destination = route.Hops[run.Fabric.Place(frame.Hop).Hop].Destination!.Value;
        var parcel = pool[frame.Tag];
        bool whole = --parcel.Missing![destination] == 0;
        Settle(frame.Tag);
        if (!whole)
            return;
        run.Ledger.Received(route.Series, frame.Born, arrival, parcel.Data);
        arrived?.Invoke(destination, frame.Born, parcel.Data, parcel.Content);
    }

    public void Lose(in Frame frame, DropCause cause)
    {
        foreach (int destination in destinationsBeyond[run.Fabric.Place(frame.Hop).Hop])
        {
            ref int missing = ref pool[frame.Tag].Missing![destination];
            if (missing > 0)
                run.Ledger.Dropped(route.Series, frame.Born, cause, 1);
            missing = -1;
            Settle(frame.Tag);
        }
    }

    private void Settle(int tag)
    {
        if (--pool[tag].Unsettled > 0)
            return;
        pool[tag].Content = null;
        pool.Return(tag);
    }

    private struct Parcel
    {
        /// <summary>For each destination, the frames still to come; negative once one is lost.</summary>
        public int[]? Missing;
        public long Data, Unsettled;
        public object? Content;
    }
}
