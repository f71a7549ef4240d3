namespace TrainNetLab.Wayside;

/// <summary>
/// The duplicate discard of PRP and HSR. It pairs frames and keeps no window: a frame is discarded only if a twin with the same
/// sender, number and content came by the other network and is still unpaired. When in doubt, it delivers.
/// </summary>
internal sealed class DuplicateFilter
{
    public static readonly Time EntryLifetime = new(CopyTracker.EntryLifetime);

    private readonly Dictionary<MacAddress, Sender> senders = [];

    /// <summary>Whether to discard this frame.</summary>
    public bool IsDuplicate(MacAddress from, ushort sequence, ulong contentHash, Lan lan, Time now)
    {
        if (!senders.TryGetValue(from, out var sender))
            senders[from] = sender = new Sender();
        sender.Forget(now);
        var key = new Key(sequence, contentHash);
        if (sender.Unpaired.TryGetValue(key, out var twin) && twin.Lan != lan)
        {
            if (twin.Copies > 1)
                sender.Unpaired[key] = twin with { Copies = twin.Copies - 1 };
            else
                sender.Unpaired.Remove(key);
            return true;
        }
        var entry = new Entry(key, lan, now, twin.Copies + 1);
        sender.Unpaired[key] = entry;
        sender.Oldest.Enqueue(entry);
        return false;
    }

    private readonly record struct Key(ushort Sequence, ulong ContentHash);

    private readonly record struct Entry(Key Key, Lan Lan, Time At, int Copies);

    private sealed class Sender
    {
        public Dictionary<Key, Entry> Unpaired { get; } = [];

        public Queue<Entry> Oldest { get; } = [];

        public void Forget(Time now)
        {
            while (Oldest.TryPeek(out var old) && (now - old.At > EntryLifetime || Oldest.Count > CopyTracker.MostRemembered))
            {
                Oldest.Dequeue();
                if (Unpaired.TryGetValue(old.Key, out var entry) && entry.At == old.At)
                    Unpaired.Remove(old.Key);
            }
        }
    }
}
