using System.Text.Json.Serialization;

namespace TrainNetLab.Grains;

/// <summary>The runs that a study asks for at one time, packed for the workers and the journal.</summary>
/// <param name="Title">The study's title.</param>
/// <param name="Owner">Whose study it is.</param>
/// <param name="UseCache">False to compute every run afresh, and keep none.</param>
/// <param name="Batches">The runs, in the order in which they are read.</param>
/// <param name="DoneBefore">How many runs the study had made when it asked for these.</param>
internal sealed record StudyPlan(string Title, string Owner, bool UseCache, PlannedBatch[] Batches, long DoneBefore = 0)
{
    [JsonIgnore]
    public long Runs => Batches.Sum(batch => (long)batch.Count);

    /// <summary>The length of its experiments' JSON.</summary>
    [JsonIgnore]
    public long Bytes => Batches.Sum(batch => (long)batch.Json.Length);
}

/// <summary>Consecutive replications of one packed experiment.</summary>
internal sealed record PlannedBatch(string Name, string Hash, string Kind, string Json, int First, int Count)
{
    public static PlannedBatch Of(RunBatch batch, ExperimentCatalog catalog)
    {
        var (experiment, first, count) = batch;
        if (!experiment.IsPortable)
            throw new InputException($"\"{experiment.Name}\" holds code of your own, so it cannot leave your process.");
        if (first < 0 || count < 0 || first > int.MaxValue - count)
            throw new InputException("The study asks for replications that do not exist. They are numbered from 0.");
        var packed = ExperimentCatalog.Pack(experiment);
        return new PlannedBatch(experiment.Name, catalog.HashOf(packed), packed.Kind, packed.Json, first, count);
    }

    public RunBatch Unpack(ExperimentCatalog catalog) => new(catalog.Unpack(new PackedExperiment(Kind, Json)), First, Count);
}
