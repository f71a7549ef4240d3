namespace TrainNetLab.Grains;

/// <summary>What the lab asks of a worker.</summary>
/// <param name="Hash">Names the experiment.</param>
/// <param name="Kind">The experiment's type.</param>
/// <param name="Json">The experiment. It can be large, so it is left out until a worker asks for it.</param>
/// <param name="First">The first replication to make.</param>
/// <param name="Count">How many to make, at most.</param>
/// <param name="Time">After how long to start no more of them.</param>
/// <param name="Owner">Whose study it is.</param>
/// <param name="MemoryBytes">The most memory that a run may take; null for no limit.</param>
[GenerateSerializer, Immutable]
internal sealed record RunOrder(
    string Hash, string Kind, string? Json, int First, int Count, TimeSpan Time, string Owner, long? MemoryBytes);

internal enum RunStatus
{
    Done,

    /// <summary>The run cannot be made, here or anywhere.</summary>
    BadInput,
    Failed,
    NeedsExperiment,

    /// <summary>The worker is leaving. The run should go elsewhere.</summary>
    HandedBack,
}

/// <summary>A worker's answer: a packed batch if it is done, and a message if its input was bad or it failed.</summary>
[GenerateSerializer, Immutable]
internal sealed record RunReply(RunStatus Status, byte[]? Data = null, double WallSeconds = 0, string Message = "");

/// <summary>Makes runs outside this process, where one that passes its limit on memory can end alone.</summary>
internal interface IIsolatedRunner
{
    /// <summary>The order has its experiment and a limit.</summary>
    Task<RunReply> RunAsync(RunOrder order, CancellationToken cancellation);
}
