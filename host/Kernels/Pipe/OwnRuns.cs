using StreamJsonRpc;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

/// <summary>The kernel's end of the store of its user's own runs.</summary>
internal sealed class PipeStore(JsonRpc host) : IBatchStore
{
    /// <summary>What fits in a message of the pipe, as Base64.</summary>
    private const int LargestBytes = KernelPipe.LargestMessageBytes / 2;

    public Task<BatchKey?> NextAsync(string experiment, int replication) =>
        host.InvokeAsync<BatchKey?>(nameof(OwnRunsRelay.NextOwnAsync), experiment, replication);

    public async Task<BatchOutput?> FindAsync(BatchKey key) =>
        await host.InvokeAsync<byte[]?>(nameof(OwnRunsRelay.FindOwnAsync), key) is { } packed ? BatchFormat.Read(packed) : null;

    public async Task<bool> AddAsync(BatchKey key, BatchOutput batch) => batch.Bytes < LargestBytes
        && await host.InvokeAsync<bool>(nameof(OwnRunsRelay.AddOwnAsync), key.Experiment, key.First, BatchFormat.Pack(batch));
}

/// <summary>The host's end. It never unpacks what a kernel sends, and Verify's kernels get no store.</summary>
internal sealed class OwnRunsRelay(StudyRelay studies)
{
    private IBatchStore? Store => studies.Options is { UseCache: true } options ? options.Runner.OwnRuns : null;

    public async Task<BatchKey?> NextOwnAsync(string name, int replication) =>
        Store is { } store ? await store.NextAsync(name, replication) : null;

    public async Task<byte[]?> FindOwnAsync(BatchKey key) => Store is { } store ? (await store.FindAsync(key))?.Packed : null;

    public async Task<bool> AddOwnAsync(string name, int first, byte[] packed)
    {
        var batch = BatchFormat.Read(packed);
        return Store is { } store && await store.AddAsync(new BatchKey(name, first, batch.Count), batch);
    }
}
