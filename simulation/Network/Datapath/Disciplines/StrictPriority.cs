using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>A first-come queue for each priority. The highest that has a frame sends.</summary>
internal sealed class StrictPriority(IDisciplineHost host) : PortDiscipline(host)
{
    private readonly Fifo<PortFrame>[] queues = new Fifo<PortFrame>[PortConfig.Priorities];

    /// <summary>A bit for each priority that has a frame.</summary>
    private uint waiting;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override void Enqueue(in PortFrame frame)
    {
        queues[frame.Priority].Enqueue(frame);
        waiting |= 1u << frame.Priority;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override bool TryDequeue(long now, out PortFrame frame)
    {
        int priority = BitOperations.Log2(waiting);
        ref var queue = ref queues[priority];
        frame = queue.Dequeue();
        waiting &= ~((queue.Count == 0 ? 1u : 0u) << priority);
        return true;
    }

    protected override IReadOnlyList<PortFrame> RemoveAll()
    {
        List<PortFrame> all = [];
        foreach (ref var queue in queues.AsSpan())
        {
            while (queue.Count > 0)
                all.Add(queue.Dequeue());
        }
        waiting = 0;
        return all;
    }
}
