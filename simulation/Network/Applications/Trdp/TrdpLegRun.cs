namespace TrainNetLab;

/// <summary>The topology counters that devices hold. Without them, every telegram carries zero, which any device takes.</summary>
internal interface ITopologyCounters
{
    /// <summary>The counter that a route's source puts on a telegram now.</summary>
    uint Of(int route);

    bool IsStale(int route, int destination, uint counter);

    /// <summary>A destination has taken a telegram.</summary>
    void Taken(int route, int destination, long born);
}

/// <summary>TRDP on the flow of one leg: its sequence and topology counters. What an arrival means is left to a subclass.</summary>
internal class TrdpLegRun : IFlowProtocol
{
    private readonly uint[] sequences;

    public TrdpLegRun(ServedFlowRun carrier)
    {
        (Carrier, sequences) = (carrier, new uint[carrier.Flow.From.Nodes.Length]);
        carrier.Protocol = this;
    }

    public ITopologyCounters? Counters { get; set; }

    public virtual bool AsksAgain => false;

    protected ServedFlowRun Carrier { get; }

    public static (uint Sequence, uint Topology) Read(long stamp) => ((uint)(stamp >> 32), (uint)stamp);

    /// <summary>
    /// Process data counts each source's telegrams. Message data counts the repeats of one request, and replies echo that.
    /// </summary>
    public virtual long Stamp(int route, Exchange exchange)
    {
        uint sequence = Carrier.Flow.Written.Trdp!.IsProcessData ? sequences[Carrier.Flow.SourceOf(route)]++ : (uint)exchange.Attempt;
        return ((long)sequence << 32) | (Counters?.Of(route) ?? 0);
    }

    public DropCause? Refusal(int route, int destination, long stamp) =>
        Counters?.IsStale(route, destination, Read(stamp).Topology) == true ? DropCause.StaleTopology : null;

    public virtual bool Receive(int route, int destination, long born, Exchange exchange)
    {
        Counters?.Taken(route, destination, born);
        return true;
    }

    public virtual void Lose(int destination, long born, DropCause cause)
    {
    }
}
