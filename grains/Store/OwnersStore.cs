using System.Security.Cryptography;
using System.Text;

namespace TrainNetLab.Grains;

/// <summary>
/// The part of the store in which an owner's kernels keep the runs of their own code. A kernel can send any name and any bytes, so
/// its names are hashed with its owner's, apart from those of the lab's own runs. No other owner can be given what it keeps.
/// </summary>
internal sealed class OwnersStore(IBatchStore store, string owner, string engineVersion) : IBatchStore
{
    public async Task<BatchKey?> NextAsync(string experiment, int replication) =>
        await store.NextAsync(Scoped(experiment), replication) is { } key ? key with { Experiment = experiment } : null;

    public Task<BatchOutput?> FindAsync(BatchKey key) => store.FindAsync(key with { Experiment = Scoped(key.Experiment) });

    public Task<bool> AddAsync(BatchKey key, BatchOutput batch) => store.AddAsync(key with { Experiment = Scoped(key.Experiment) }, batch);

    private string Scoped(string name) =>
        "own " + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{engineVersion} {owner.Length} {owner} {name}")));
}
