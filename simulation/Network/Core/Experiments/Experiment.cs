namespace TrainNetLab;

/// <summary>
/// Something that the lab can run, such as a <c>Scenario</c>. A run is a pure function of the experiment, the replication's
/// number and the engine's version, so it can be cached, repeated after a crash, and verified.
/// </summary>
public abstract record Experiment
{
    internal Experiment(string name) => Name = name;

    /// <summary>The name in tables and charts.</summary>
    public string Name { get; init; }

    /// <summary>The seed from which every random draw derives.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>False if its JSON is not the whole of it, as when it holds a user's code. It then runs in the caller's process.</summary>
    internal virtual bool IsPortable => true;

    /// <summary>The user's code that it holds, with where each piece goes. With its JSON, this must be all that a run depends on.</summary>
    internal virtual IEnumerable<object> UserCode => [];

    /// <summary>Whether its runs must be made in their order and never cached, whatever any code of the user's does.</summary>
    internal virtual bool MustRunInTurn => !IsPortable && !UserCode.Any();

    /// <summary>A notebook has no nullable warnings, and a cell that failed leaves its variables null.</summary>
    internal static T Given<T>(T? design) where T : class =>
        design ?? throw new InputException("What was given to run is null. If it is a variable, run the cell that sets it.");

    /// <summary>Throws an <see cref="InputException"/> with everything that is wrong.</summary>
    internal abstract void Check();

    /// <summary>Runs one replication, counted from 0, on the calling thread. Several threads may call it at once.</summary>
    internal abstract RunOutput Run(int replication, CancellationToken cancellation);

    /// <summary>Does what it can of the merging of consecutive runs, where they were made. Null if that saves nothing.</summary>
    internal virtual byte[]? Merge(IReadOnlyList<RunOutput> runs) => null;
}

/// <summary>An experiment whose replications merge into a <typeparamref name="TResult"/>.</summary>
public abstract partial record Experiment<TResult> : Experiment where TResult : IResult
{
    internal Experiment(string name) : base(name)
    {
    }

    internal abstract IResultBuilder<TResult> NewResult();

    /// <summary>The table of a study: a row for each experiment of this kind.</summary>
    internal abstract Table Compare(IReadOnlyList<TResult> results);

    /// <summary>What may make any one measure of a result misleading, such as lost messages.</summary>
    internal virtual IEnumerable<string> Warnings(TResult result) => [];

    /// <summary>Why the result's usual verdict could not have been a failure; null if it could.</summary>
    internal virtual string? NothingToJudge(TResult result) => null;
}

/// <summary>Merges an experiment's runs, which come in the order of their replications.</summary>
internal interface IResultBuilder<out TResult>
{
    void Add(byte[] run);

    void Add(BatchOutput batch)
    {
        foreach (var run in batch.Runs)
            Add(run.Data);
    }

    /// <summary>The result of the runs so far. More runs may be added afterwards, and must not change it.</summary>
    TResult Build(RunTotals totals);
}

/// <summary>What one run gave.</summary>
/// <param name="Data">Its results, and nothing else. The fingerprint is a hash of these bytes, less any <see cref="RunDetails"/>.</param>
/// <param name="WallSeconds">The engine's own time, from the first event to the last.</param>
internal sealed record RunOutput(byte[] Data, double WallSeconds)
{
    public ReadOnlySpan<byte> Fingerprinted() => RunDetails.Split(Data).Results;
}

/// <summary>What is known of any experiment's runs, whatever they hold.</summary>
internal sealed record RunTotals(int Replications, string Fingerprint, double WallSeconds);
