using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// Fragments and reassembles the messages of one route, and carries their contents. A message arrives with its last frame, and is
/// dropped with the first that is lost.
/// </summary>
internal class UdpChannel : IReceiver, IMessageSender
{
    private readonly Pool<InFlight> messages = new();
    private readonly Datapath datapath;
    private readonly Route route;
    private readonly int index;
    private readonly bool isShared;
    private readonly Arrival? arrived;
    private readonly MessageSizes? sizes;

    /// <summary>Takes over a route, and calls <paramref name="arrived"/> whenever a message is whole at a destination.</summary>
    public UdpChannel(Datapath datapath, int index, Arrival? arrived)
    {
        (this.datapath, this.index, this.arrived, route) = (datapath, index, arrived, datapath.Plan.Routes[index]);
        isShared = datapath.Plan.Series[route.Series].IsShared;
        sizes = route.Flow.HasOwnSizes ? new MessageSizes(route.Flow, datapath.Context.Random) : null;
        datapath.Attach(index, this);
    }

    public delegate void Arrival(int destination, long born, long data, object? content);

    public virtual bool Reacts => arrived is not null;

    /// <summary>What a frame's message holds, until its last frame has arrived or is lost.</summary>
    public object? ContentOf(int tag) => messages[tag].Content;

    /// <summary>The size of a frame's whole message.</summary>
    public long DataOf(int tag) => messages[tag].Data;

    /// <summary>Takes the size of the flow's next message.</summary>
    public long NextSize() => sizes?.Next() ?? route.Data;

    /// <summary>
    /// Sends a message now: so much UDP data, or for a flow of whole frames, one of that size. The caller counts it. A replicated flow's
    /// message goes on all its paths, unless one is given.
    /// </summary>
    public void Send(long data, object? content, int? path = null)
    {
        int frames = route.FramesFor(data), tag = messages.Rent();
        ref var message = ref messages[tag];
        Array.Fill(message.Missing ??= new int[route.Flow.To.Length], frames);
        (message.Data, message.Content, message.References) = (data, content, (long)frames * route.Flow.To.Length);
        for (long left = data; frames-- > 0; left -= Wire.UdpData)
        {
            int bytes = route.Flow.Frame is null ? Wire.FrameFor(route.Flow, (int)Math.Min(left, Wire.UdpData)) : (int)data;
            if (path is null)
                datapath.Send(index, tag, bytes);
            else
                datapath.SendOn(path.Value, index, tag, bytes);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public virtual void SendMessage() => Send(NextSize(), null);

    public virtual void SkipMessage() => NextSize();

    public void Receive(in Frame frame, int destination, long arrival)
    {
        var message = messages[frame.Tag];
        bool isWhole = --message.Missing![destination] == 0;
        Release(frame.Tag);
        if (!isWhole)
            return;
        CountArrival(destination, frame.Born, arrival, message.Data, message.Content);
    }

    public void Lose(in Frame frame, int destination, DropCause cause)
    {
        ref int missing = ref messages[frame.Tag].Missing![destination];
        if (missing > 0)
            CountLoss(destination, frame.Born, cause, messages[frame.Tag].Content);
        missing = -1;
        Release(frame.Tag);
    }

    public void Retain(int tag) => messages[tag].References++;

    public void Release(int tag)
    {
        if (--messages[tag].References > 0)
            return;
        messages[tag].Content = null;
        messages.Return(tag);
    }

    protected virtual void CountArrival(int destination, long born, long arrival, long data, object? content)
    {
        if (isShared)
            datapath.Counters.Received(route.Series, born, arrival, data);
        else
            datapath.Counters.Delivered(index, destination, born, arrival, data);
        arrived?.Invoke(destination, born, data, content);
    }

    protected virtual void CountLoss(int destination, long born, DropCause cause, object? content) =>
        datapath.Counters.Lost(index, destination, born, cause);

    private struct InFlight
    {
        /// <summary>For each destination, the frames still to come; negative once one is lost.</summary>
        public int[]? Missing;

        public long Data, References;
        public object? Content;
    }
}
