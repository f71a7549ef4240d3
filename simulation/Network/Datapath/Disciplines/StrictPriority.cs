using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>A first-come queue for each priority. The highest that has a frame sends.</summary>
internal class StrictPriority(IDisciplineHost host) : PortDiscipline(host)
{
    private readonly Queue<PortFrame>?[] queues = new Queue<PortFrame>[PortConfig.Priorities];

    /// <summary>A bit for each priority that has a frame.</summary>
    protected uint Waiting { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Enqueue(in PortFrame frame)
    {
        (queues[frame.Priority] ??= new()).Enqueue(frame);
        Waiting |= 1u << frame.Priority;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool TryDequeue(long now, out PortFrame frame)
    {
        frame = Dequeue(BitOperations.Log2(Waiting));
        return true;
    }

    protected override IReadOnlyList<PortFrame> RemoveAll()
    {
        PortFrame[] all = [.. queues.SelectMany(queue => queue ?? [])];
        Array.Clear(queues);
        Waiting = 0;
        return all;
    }

    protected bool Has(int priority) => (Waiting & (1u << priority)) != 0;

    protected PortFrame Peek(int priority) => queues[priority]!.Peek();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected PortFrame Dequeue(int priority)
    {
        var queue = queues[priority]!;
        if (queue.Count == 1)
            Waiting &= ~(1u << priority);
        return queue.Dequeue();
    }
}
