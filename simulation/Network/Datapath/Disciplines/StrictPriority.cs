using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>A first-come queue for each priority. The highest that has a frame sends.</summary>
internal sealed class StrictPriority(IDisciplineHost host) : PortDiscipline(host)
{
    private readonly Queue<PortFrame>?[] queues = new Queue<PortFrame>[PortConfig.Priorities];

    /// <summary>A bit for each priority that has a frame.</summary>
    private uint waiting;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Enqueue(in PortFrame frame)
    {
        (queues[frame.Priority] ??= new()).Enqueue(frame);
        waiting |= 1u << frame.Priority;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool TryDequeue(long now, out PortFrame frame)
    {
        int priority = BitOperations.Log2(waiting);
        var queue = queues[priority]!;
        if (queue.Count == 1)
            waiting &= ~(1u << priority);
        frame = queue.Dequeue();
        return true;
    }

    protected override IReadOnlyList<PortFrame> RemoveAll()
    {
        PortFrame[] all = [.. queues.SelectMany(queue => queue ?? [])];
        Array.Clear(queues);
        waiting = 0;
        return all;
    }
}
