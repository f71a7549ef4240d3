using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace TrainNetLab.Host;

/// <summary>The tabs that show one notebook. Each gets a snapshot and then every event, in order, exactly once.</summary>
internal sealed class Audience(Lock gate, Func<object> snapshot)
{
    private const int MostEventsBehind = 2000;
    private const long MostBytesBehind = 32_000_000;

    private readonly List<Tab> tabs = [];

    public bool IsEmpty => tabs.Count == 0;

    public static FrozenJson Closed(string message) => new(new { type = "closed", message });

    /// <summary>Call under the gate, after the change that the event tells of.</summary>
    public void Tell(object change)
    {
        if (IsEmpty)
            return;
        var frozen = new FrozenJson(change);
        foreach (var tab in tabs.Where(tab => !tab.NeedsSnapshot))
        {
            tab.Events.Enqueue(frozen);
            tab.Bytes += frozen.Bytes.Length;
            if (tab.Events.Count > MostEventsBehind || tab.Bytes > MostBytesBehind)
                tab.StartOver();
            tab.Wake();
        }
    }

    /// <summary>Tells of a change so wide that only a snapshot describes it.</summary>
    public void TellEverything() => Tell(new { type = "snapshot", notebook = snapshot() });

    public void Dismiss(string message)
    {
        foreach (var tab in tabs)
        {
            tab.NeedsSnapshot = false;
            tab.Events.Enqueue(Closed(message));
            tab.Wake();
            tab.Signal.Writer.TryComplete();
        }
    }

    /// <summary>Call under the gate. The tab leaves when it is cancelled, whether or not it has begun to read.</summary>
    public IAsyncEnumerable<FrozenJson> Join(CancellationToken cancellation)
    {
        var tab = new Tab();
        tab.StartOver();
        tabs.Add(tab);
        cancellation.Register(() =>
        {
            lock (gate)
                tabs.Remove(tab);
        });
        return Follow(tab, cancellation);
    }

    private async IAsyncEnumerable<FrozenJson> Follow(Tab tab, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (bool _ in tab.Signal.Reader.ReadAllAsync(cancellation))
        {
            while (Next(tab)?.Lend() is { } next)
            {
                yield return next;
                next.Release();
            }
        }
    }

    private FrozenJson? Next(Tab tab)
    {
        lock (gate)
        {
            if (tab.NeedsSnapshot)
            {
                tab.NeedsSnapshot = false;
                return new(new { type = "snapshot", notebook = snapshot() });
            }
            if (!tab.Events.TryDequeue(out var next))
                return null;
            tab.Bytes -= next.Bytes.Length;
            return next;
        }
    }

    /// <summary>A tab that falls behind costs no memory: its events are dropped, and it gets a snapshot when it next reads.</summary>
    private sealed class Tab
    {
        public Channel<bool> Signal { get; } = Channel.CreateBounded<bool>(1);

        public Queue<FrozenJson> Events { get; } = [];

        public long Bytes { get; set; }

        public bool NeedsSnapshot { get; set; }

        public void Wake() => Signal.Writer.TryWrite(true);

        public void StartOver()
        {
            Events.Clear();
            (Bytes, NeedsSnapshot) = (0, true);
            Wake();
        }
    }
}
