using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>A first-come queue for the hot path. Unlike the platform's, it is inlined, and lies within its owner.</summary>
internal struct Fifo<T> where T : struct
{
    private T[]? items;
    private int head, capacity;

    public int Count { get; private set; }

    /// <summary>The oldest item. There must be one.</summary>
    public readonly ref readonly T First => ref items![head];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enqueue(in T item)
    {
        if (Count == capacity)
            Grow();
        items![(head + Count++) & (capacity - 1)] = item;
    }

    /// <summary>Removes the oldest item. The reference holds until the next is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly T Dequeue()
    {
        ref var first = ref items![head];
        head = (head + 1) & (capacity - 1);
        Count--;
        return ref first;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow()
    {
        var wider = new T[Math.Max(4, 2 * capacity)];
        items.AsSpan(head).CopyTo(wider);
        items.AsSpan(0, head).CopyTo(wider.AsSpan(capacity - head));
        (items, head, capacity) = (wider, 0, wider.Length);
    }
}
