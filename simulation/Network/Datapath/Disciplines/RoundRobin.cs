using System.Numerics;

namespace TrainNetLab;

/// <summary>
/// Deficit round robin, after Shreedhar and Varghese, "Efficient Fair Queuing Using Deficit Round Robin". Weighted round robin is the
/// same, with each frame counted as one. Priorities take their turns in the order in which their queues filled, and lose what is
/// left of a turn when they empty. Together they rank as the highest of them; the other priorities are strict.
/// </summary>
internal sealed class RoundRobin : StrictPriority
{
    private readonly long[] quanta = new long[PortConfig.Priorities], deficits = new long[PortConfig.Priorities];
    private readonly Queue<int> turns = new();
    private readonly bool countsBytes;
    private readonly uint sharing;
    private bool turnHasBegun;

    public RoundRobin(IDisciplineHost host, RoundRobinShares shares) : base(host)
    {
        countsBytes = shares.CountsBytes;
        foreach (var (priority, quantum) in shares.Quanta)
            (quanta[priority], sharing) = (quantum, sharing | (1u << priority));
    }

    protected override void Enqueue(in PortFrame frame)
    {
        if (quanta[frame.Priority] > 0 && !Has(frame.Priority))
            turns.Enqueue(frame.Priority);
        base.Enqueue(frame);
    }

    protected override bool TryDequeue(long now, out PortFrame frame)
    {
        uint strict = Waiting & ~sharing;
        bool strictGoes = turns.Count == 0 || BitOperations.Log2(strict) > BitOperations.Log2(sharing);
        frame = strictGoes ? Dequeue(BitOperations.Log2(strict)) : TakeTurn();
        return true;
    }

    protected override IReadOnlyList<PortFrame> RemoveAll()
    {
        turns.Clear();
        Array.Clear(deficits);
        turnHasBegun = false;
        return base.RemoveAll();
    }

    private PortFrame TakeTurn()
    {
        while (true)
        {
            int priority = turns.Peek();
            deficits[priority] += turnHasBegun ? 0 : quanta[priority];
            turnHasBegun = true;
            if (CostOfNext(priority) > deficits[priority])
            {
                EndTurn();
                continue;
            }
            deficits[priority] -= CostOfNext(priority);
            var frame = Dequeue(priority);
            if (!Has(priority) || CostOfNext(priority) > deficits[priority])
                EndTurn();
            return frame;
        }
    }

    private void EndTurn()
    {
        int priority = turns.Dequeue();
        if (Has(priority))
            turns.Enqueue(priority);
        else
            deficits[priority] = 0;
        turnHasBegun = false;
    }

    private int CostOfNext(int priority) => countsBytes ? Peek(priority).Frame.Bytes : 1;
}
