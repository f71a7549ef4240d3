using System.Collections.Concurrent;

namespace TrainNetLab.Grains.Tests;

/// <summary>An experiment that draws one number, and that a test can watch, hold up or break.</summary>
internal sealed record Dice() : Experiment<DiceResult>(Guid.NewGuid().ToString("N"))
{
    private static readonly ConcurrentDictionary<string, DiceCup> Cups = new();

    /// <summary>So many runs finish, whichever start first. The rest wait until the cup is lifted.</summary>
    public int HeldAfter { get; init; } = int.MaxValue;

    /// <summary>How many attempts throw before one succeeds.</summary>
    public int Crashes { get; init; }

    /// <summary>The replication that always throws.</summary>
    public int? FailsAt { get; init; }

    public bool IsBadInput { get; init; }

    public int Bytes { get; init; } = sizeof(double);

    internal DiceCup Cup => Cups.GetOrAdd(Name, _ => new DiceCup());

    internal override void Check()
    {
    }

    internal override RunOutput Run(int replication, CancellationToken cancellation)
    {
        Cup.Started.Enqueue(replication);
        if (IsBadInput)
            throw new InputException("The dice are loaded. Use others.");
        if (Cup.Started.Count <= Crashes || replication == FailsAt)
            throw new InvalidDataException("The dice fell off the table.");
        if (Cup.TakeTurn() >= HeldAfter)
            Cup.Hold(cancellation);
        byte[] data = new byte[Bytes];
        var draws = new RandomSource(Seed, replication, "dice");
        for (int at = 0; at < data.Length; at += sizeof(double))
            BitConverter.TryWriteBytes(data.AsSpan(at), draws.Uniform());
        return new RunOutput(data, 0);
    }

    internal override IResultBuilder<DiceResult> NewResult() => new Builder();

    internal override Table Compare(IReadOnlyList<DiceResult> results) => Table.Of("Dice", results, ("Draw", result => result.Draw));

    private sealed class Builder : IResultBuilder<DiceResult>
    {
        private readonly List<double> draws = [];

        public void Add(byte[] run) => draws.Add(BitConverter.ToDouble(run));

        public DiceResult Build(RunTotals totals) => new(new Estimate(draws), totals.Fingerprint);
    }
}

internal sealed record DiceResult(Estimate Draw, string Fingerprint) : IResult
{
    public IReadOnlyList<Table> Tables => [];
}

/// <summary>What the runs of one <see cref="Dice"/> have done.</summary>
internal sealed class DiceCup
{
    private readonly TaskCompletionSource lifted = new();
    private int held, turns;

    public ConcurrentQueue<int> Started { get; } = new();

    /// <summary>How many runs are waiting under the cup.</summary>
    public int Held => held;

    public int TakeTurn() => Interlocked.Increment(ref turns) - 1;

    public void Lift() => lifted.SetResult();

    public void Hold(CancellationToken cancellation)
    {
        Interlocked.Increment(ref held);
        try
        {
            lifted.Task.Wait(cancellation);
        }
        finally
        {
            Interlocked.Decrement(ref held);
        }
    }
}
