using System.Runtime.CompilerServices;
using Orleans.Concurrency;
using Orleans.GrainDirectory;

namespace TrainNetLab.Grains;

/// <summary>Makes runs on one silo, the lab's own or a worker's. Its key is the silo's address.</summary>
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>
    /// Answers as a stream, because Orleans keeps a stream alive with heartbeats however long a run takes, and cancels it when
    /// its reader leaves or falls silent.
    /// </summary>
    IAsyncEnumerable<RunReply> Run(RunOrder order, CancellationToken cancellation = default);

    [ResponseTimeout("00:00:15")]
    Task<WorkerReport> Report();
}

[GenerateSerializer, Immutable]
internal sealed record WorkerReport(string Machine, int Cores, string EngineVersion, bool IsLeaving);

[Reentrant, Pinned, GrainDirectory(PinnedPlacement.Directory)]
internal sealed class WorkerGrain(Simulator simulator) : Grain, IWorkerGrain
{
    public async IAsyncEnumerable<RunReply> Run(RunOrder order, [EnumeratorCancellation] CancellationToken cancellation)
    {
        yield return await simulator.RunAsync(order, given: null, cancellation);
    }

    public Task<WorkerReport> Report() =>
        Task.FromResult(new WorkerReport(Environment.MachineName, simulator.Cores, simulator.EngineVersion, simulator.IsLeaving));
}
