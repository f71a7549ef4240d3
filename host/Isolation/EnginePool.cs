namespace TrainNetLab.Host;

/// <summary>
/// Lends out engine processes, each to one piece of work at a time, so that work which passes its limit on memory ends alone.
/// An idle one is kept for a while, since a new one must compile the engine first.
/// </summary>
internal sealed class EnginePool : IDisposable
{
    /// <summary>A process that has grown past this is kept only a moment, for the next run of the same experiment.</summary>
    private const long LargeBytes = 200_000_000;

    private static readonly TimeSpan KeptIfSmall = TimeSpan.FromMinutes(10), KeptIfLarge = TimeSpan.FromSeconds(3);

    private readonly Lock gate = new();
    private readonly List<Idle> idle = [];
    private readonly Dictionary<EngineProcess, string> busy = [];
    private bool disposed;

    /// <summary>The process of each piece of work in hand, with its owner.</summary>
    public List<(string Owner, int Process)> Processes()
    {
        lock (gate)
            return [.. busy.Select(each => (each.Value, each.Key.Id))];
    }

    public List<int> IdleProcesses()
    {
        lock (gate)
            return idle.ConvertAll(each => each.Engine.Id);
    }

    /// <summary>Does some work in a process with this limit; if possible, in one that has the experiment already.</summary>
    public async Task<T> UseAsync<T>(string owner, long memoryBytes, string? experiment, Func<EngineProcess, Task<T>> work)
    {
        var engine = TakeIdle(memoryBytes, experiment) ?? new EngineProcess(memoryBytes);
        lock (gate)
            busy.Add(engine, owner);
        try
        {
            var result = await work(engine);
            Keep(engine);
            return result;
        }
        catch
        {
            lock (gate)
                busy.Remove(engine);
            engine.Dispose();
            throw;
        }
    }

    /// <summary>Ends the idle processes. A busy one ends when its work does.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            idle.ToList().ForEach(End);
        }
    }

    private EngineProcess? TakeIdle(long memoryBytes, string? experiment)
    {
        lock (gate)
        {
            var fitting = idle.FindAll(each => each.Engine.IsAlive && each.Engine.MemoryBytes == memoryBytes);
            var best = fitting.FindLast(each => each.Engine.Experiment == experiment) ?? fitting.FindLast(each => !each.IsLarge);
            if (best is null)
            {
                // A new process takes the place of a large one, so that there are never more than the work in hand has needed.
                if (idle.Find(each => each.IsLarge) is { } large)
                    End(large);
                return null;
            }
            idle.Remove(best);
            best.Expiry?.Dispose();
            return best.Engine;
        }
    }

    private void Keep(EngineProcess engine)
    {
        var kept = new Idle(engine, engine.ResidentBytes > LargeBytes);
        lock (gate)
        {
            busy.Remove(engine);
            idle.Add(kept);
            var time = disposed ? TimeSpan.Zero : kept.IsLarge ? KeptIfLarge : KeptIfSmall;
            kept.Expiry = new Timer(_ => End(kept), null, time, Timeout.InfiniteTimeSpan);
        }
    }

    private void End(Idle kept)
    {
        lock (gate)
        {
            if (!idle.Remove(kept))
                return;
            kept.Expiry?.Dispose();
            kept.Engine.Dispose();
        }
    }

    private sealed record Idle(EngineProcess Engine, bool IsLarge)
    {
        public Timer? Expiry { get; set; }
    }
}
