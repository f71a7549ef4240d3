using Orleans.GrainDirectory;
using Orleans.Placement;
using Orleans.Runtime.Hosting;
using Orleans.Runtime.Placement;

namespace TrainNetLab.Grains;

/// <summary>
/// Places a grain on the silo that its key names. The lab decides where each run goes, so no directory is needed, and a
/// worker that dies takes no part of one with it. A grain service is addressed like this too, but cannot answer with a stream.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed class PinnedPlacement : PlacementStrategy
{
    public const string Directory = "none";

    public override bool IsUsingGrainDirectory => false;
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class PinnedAttribute() : PlacementAttribute(new PinnedPlacement());

internal static class PinnedGrains
{
    public static IWorkerGrain On(this IGrainFactory grains, SiloAddress silo) =>
        grains.GetGrain<IWorkerGrain>(silo.ToParsableString());

    public static void AddPinnedGrains(this ISiloBuilder silo) => silo
        .AddPlacementDirector<PinnedPlacement, Director>()
        .AddGrainDirectory(PinnedPlacement.Directory, (_, _) => new EmptyDirectory());

    private sealed class Director : IPlacementDirector
    {
        public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
            Task.FromResult(SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString()));
    }

    private sealed class EmptyDirectory : IGrainDirectory
    {
        public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

        public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(null);

        public Task Unregister(GrainAddress address) => Task.CompletedTask;

        public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;
    }
}
