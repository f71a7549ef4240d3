using System.Diagnostics;

namespace TrainNetLab;

/// <summary>What consecutive replications of one experiment gave. They travel, and rest in the store, together.</summary>
internal sealed class BatchOutput
{
    /// <summary>A batch ends once its runs take this much.</summary>
    public const int MostBytes = 8_000_000;

    /// <summary>Fewer runs are read as fast as their merger would be.</summary>
    public const int FewestToMerge = 4;

    private readonly Lazy<(IReadOnlyList<RunOutput> Runs, byte[]? Merged)> contents;

    public BatchOutput(IReadOnlyList<RunOutput> runs, byte[]? merged = null) =>
        (Count, Bytes, contents) = (runs.Count, runs.Sum(run => (long)run.Data.Length), new((runs, merged)));

    /// <summary>A batch that stays packed until its runs are read, which a lab that only passes it on never does.</summary>
    public BatchOutput(int count, long bytes, byte[] packed, Func<(IReadOnlyList<RunOutput>, byte[]?)> unpack) =>
        (Count, Bytes, Packed, contents) = (count, bytes, packed, new(unpack));

    public int Count { get; }

    /// <summary>The size of its runs, unpacked.</summary>
    public long Bytes { get; }

    /// <summary>How long it took to make, set-up included.</summary>
    public double Seconds { get; init; }

    public byte[]? Packed { get; }

    public IReadOnlyList<RunOutput> Runs => contents.Value.Runs;

    /// <summary>What <see cref="Experiment.Merge"/> made of the runs, if anything.</summary>
    public byte[]? Merged => contents.Value.Merged;

    /// <summary>
    /// Makes a run, and as many of the next as are asked for and fit in the time. A later run that fails ends the batch, so that
    /// those before it are kept, and its error comes with a batch of its own.
    /// </summary>
    public static BatchOutput Make(Experiment experiment, int first, int count, TimeSpan time, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        List<RunOutput> runs = [experiment.Run(first, cancellation)];
        try
        {
            for (long bytes = runs[0].Data.Length; runs.Count < count && bytes < MostBytes && clock.Elapsed < time;)
            {
                cancellation.ThrowIfCancellationRequested();
                runs.Add(experiment.Run(first + runs.Count, cancellation));
                bytes += runs[^1].Data.Length;
            }
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            // The batch ends here.
        }
        return new BatchOutput(runs, runs.Count < FewestToMerge ? null : experiment.Merge(runs)) { Seconds = clock.Elapsed.TotalSeconds };
    }

    /// <summary>Unpacks it on the calling thread.</summary>
    public BatchOutput Opened()
    {
        _ = contents.Value;
        return this;
    }

    /// <summary>Up to so many of its runs, after skipping some.</summary>
    public BatchOutput Slice(int skip, int most) =>
        skip == 0 && most >= Count ? this : new BatchOutput([.. Runs.Skip(skip).Take(most)]);
}
