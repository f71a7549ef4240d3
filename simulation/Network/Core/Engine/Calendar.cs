using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// The calendar of frames and timers: a wheel of buckets for the near future, with a bitmap of the busy ones, and a heap for
/// the rest. Events leave in the order of time, rank and scheduling, whatever the width of a bucket.
/// </summary>
/// <param name="shift">A bucket spans two to this power of picoseconds.</param>
internal sealed class Calendar(int shift)
{
    public const long Never = long.MaxValue;

    /// <summary>64 words of 64 bits, so that two bit scans find the next busy bucket.</summary>
    public const int Buckets = 64 * 64;

    private readonly PriorityQueue<int, (long Time, long Rank, long Order)> far = new();
    private Wheel buckets;
    private Bitmap busyBuckets;

    // Entry 0 stands for "none". Freed entries are chained through Next, and reused newest first while they are still in cache.
    // One is always free.
    private CalendarEvent[] events = new CalendarEvent[256];
    private int free = 1, used = 2;
    private ulong busyWords;
    private long nearTime = Never, farTime = Never, farCount;

    public long NextTime => Math.Min(nearTime, farTime);

    /// <summary>The most events that it has held at once.</summary>
    public int PeakCount => used - 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long now, long time, long rank, int hop, long born, int tag, int bytes)
    {
        int entry = free;
        ref var added = ref events.At(entry);
        int next = free = added.Next;
        added = new CalendarEvent { Time = time, Born = born, Hop = hop, Tag = tag, Rank = rank, Bytes = bytes };
        long turn = time >> shift;
        int index = (int)turn & (Buckets - 1);
        if (turn - (now >> shift) >= Buckets || next == 0 || buckets[index].First != 0)
            AddSlowly(now, entry);
        else
            Fill(index, entry, time);
    }

    /// <summary>Removes the first event. The reference holds until the next one is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly CalendarEvent Take()
    {
        int entry = farTime <= nearTime && FarIsFirst() ? TakeFar() : TakeNear();
        ref var taken = ref events.At(entry);
        taken.Next = free;
        free = entry;
        return ref taken;
    }

    /// <summary>Puts an event in an empty bucket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fill(int index, int entry, long time)
    {
        buckets[index & (Buckets - 1)] = (entry, entry);
        nearTime = Math.Min(nearTime, time);
        busyBuckets[(index >> 6) & 63] |= 1UL << index;
        busyWords |= 1UL << (index >> 6);
    }

    [MethodImpl(Hot.Path)]
    private void AddSlowly(long now, int entry)
    {
        if (free == 0)
            Grow();
        long time = events.At(entry).Time;
        int index = (int)(time >> shift) & (Buckets - 1);
        if ((time >> shift) - (now >> shift) >= Buckets)
        {
            AddFar(entry);
        }
        else if (buckets[index].First == 0)
        {
            Fill(index, entry, time);
        }
        else
        {
            nearTime = Math.Min(nearTime, time);
            Insert(ref buckets[index], entry);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeNear()
    {
        int index = (int)(nearTime >> shift) & (Buckets - 1);
        ref var bucket = ref buckets[index];
        int entry = bucket.First, next = bucket.First = events.At(entry).Next;
        if (next == 0)
        {
            int word = (index >> 6) & 63;
            ulong bits = busyBuckets[word] &= ~(1UL << index);
            busyWords &= ~((bits == 0 ? 1UL : 0UL) << word);
            if (busyWords == 0)
            {
                nearTime = Never;
                return entry;
            }
            // Buckets before this one in the same word lie a whole turn ahead, so they are looked at last.
            bits &= ulong.MaxValue << index;
            if (bits == 0)
            {
                word = (word + 1 + BitOperations.TrailingZeroCount(BitOperations.RotateRight(busyWords, word + 1))) & 63;
                bits = busyBuckets[word];
            }
            next = buckets[((word << 6) + BitOperations.TrailingZeroCount(bits)) & (Buckets - 1)].First;
        }
        nearTime = events.At(next).Time;
        return entry;
    }

    /// <summary>Keeps a bucket sorted. Most events belong at its end, even when hundreds share an instant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Insert(ref (int First, int Last) bucket, int entry)
    {
        ref var added = ref events[entry];
        ref var last = ref events[bucket.Last];
        if (!Precedes(added, last))
        {
            bucket.Last = last.Next = entry;
            return;
        }
        ref int link = ref bucket.First;
        while (!Precedes(added, events[link]))
            link = ref events[link].Next;
        added.Next = link;
        link = entry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Precedes(in CalendarEvent a, in CalendarEvent b) => a.Time < b.Time || (a.Time == b.Time && a.Rank < b.Rank);

    /// <summary>Of two events with one time and rank, the far one was scheduled first: the wheel only turns towards it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool FarIsFirst() =>
        farTime < nearTime || !Precedes(events[buckets[(int)(nearTime >> shift) & (Buckets - 1)].First], events[far.Peek()]);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddFar(int entry)
    {
        far.Enqueue(entry, (events[entry].Time, events[entry].Rank, farCount++));
        farTime = Math.Min(farTime, events[entry].Time);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int TakeFar()
    {
        int entry = far.Dequeue();
        farTime = far.TryPeek(out _, out var next) ? next.Time : Never;
        return entry;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow()
    {
        if (used == events.Length)
            Array.Resize(ref events, used * 2);
        free = used++;
    }

    [InlineArray(Buckets)]
    private struct Wheel
    {
        private (int First, int Last) bucket;
    }

    [InlineArray(64)]
    private struct Bitmap
    {
        private ulong word;
    }
}
