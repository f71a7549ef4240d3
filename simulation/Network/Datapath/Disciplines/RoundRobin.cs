using System.Numerics;

namespace TrainNetLab;

/// <summary>
/// Deficit round robin, after Shreedhar and Varghese, "Efficient Fair Queuing Using Deficit Round Robin". Weighted round robin is the
/// same, with each frame counted as one. Priorities take their turns in the order in which their queues filled, and lose what is
/// left of a turn when they empty. One that may not send misses its turn. Together they rank as the highest of them; the other
/// priorities are strict.
/// </summary>
internal sealed class RoundRobin
{
    private readonly long[] quanta = new long[PortConfig.Priorities], deficits = new long[PortConfig.Priorities];
    private readonly Queue<int> turns = new();
    private readonly ShapedQueue?[] queues;
    private readonly bool countsBytes;
    private readonly uint sharing;
    private bool turnHasBegun;

    public RoundRobin(RoundRobinShares shares, ShapedQueue?[] queues)
    {
        (countsBytes, this.queues) = (shares.CountsBytes, queues);
        foreach (var (priority, quantum) in shares.Quanta)
            (quanta[priority], sharing) = (quantum, sharing | (1u << priority));
    }

    /// <summary>A frame comes to an empty queue.</summary>
    public void Join(int priority)
    {
        if (quanta[priority] > 0)
            turns.Enqueue(priority);
    }

    /// <summary>
    /// The priority that sends, given a bit for each that may. Call <see cref="Sent"/> when its frame has left the queue.
    /// </summary>
    public int Choose(uint maySend)
    {
        int strict = BitOperations.Log2(maySend & ~sharing);
        if ((maySend & sharing) == 0 || strict > BitOperations.Log2(sharing))
            return strict;
        for (; ; EndTurn())
        {
            int priority = turns.Peek();
            if ((maySend & (1u << priority)) == 0)
            {
                // A queue that is often stopped in its turn must not save up.
                deficits[priority] = Math.Min(deficits[priority], CostOfNext(priority));
                continue;
            }
            deficits[priority] += turnHasBegun ? 0 : quanta[priority];
            turnHasBegun = true;
            if (CostOfNext(priority) <= deficits[priority])
            {
                deficits[priority] -= CostOfNext(priority);
                return priority;
            }
        }
    }

    public void Sent(int priority)
    {
        if (quanta[priority] > 0 && (queues[priority]!.Count == 0 || CostOfNext(priority) > deficits[priority]))
            EndTurn();
    }

    public void Clear()
    {
        turns.Clear();
        Array.Clear(deficits);
        turnHasBegun = false;
    }

    private void EndTurn()
    {
        int priority = turns.Dequeue();
        if (queues[priority]!.Count > 0)
            turns.Enqueue(priority);
        else
            deficits[priority] = 0;
        turnHasBegun = false;
    }

    private int CostOfNext(int priority) => countsBytes ? queues[priority]!.HeadBytes : 1;
}
