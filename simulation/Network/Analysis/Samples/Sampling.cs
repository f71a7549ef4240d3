using System.Text;

namespace TrainNetLab;

/// <summary>A run's raw data: a row for each counted message and destination. They come from a replay, so other runs pay nothing.</summary>
public static class Sampling
{
    private const int MostInMemory = 5_000_000;

    /// <summary>
    /// Runs the result's replications again, and lists what became of each message, in the order in which that became known.
    /// </summary>
    /// <param name="result">The result whose messages are wanted.</param>
    /// <param name="flows">The flows or control loops; null for all.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public static IReadOnlyList<MessageSample> Samples(
        this ScenarioResult result, IEnumerable<string>? flows = null, CancellationToken cancellation = default)
    {
        var chosen = Replays.SeriesNamed(result.Scenario.Plan, flows);
        long count = chosen.Select(series => result[result.Scenario.Plan.Series[series].Name])
            .Sum(flow => flow.Received + flow.Dropped);
        if (count > MostInMemory)
        {
            throw new InputException(
                $"{result.Name} has {count:N0} samples, and a list holds {MostInMemory:N0}. Name fewer flows, or call SaveSamples.");
        }
        var samples = new List<MessageSample>((int)count);
        var tap = new SampleTap(result.Scenario.Plan, chosen, samples.Add);
        Replays.Repeat(result, replication => Tapped(result.Scenario, replication, tap), cancellation);
        return samples;
    }

    /// <summary>Runs the result's replications again, and streams their samples to a <c>.csv</c> or <c>.parquet</c> file.</summary>
    /// <param name="result">The result whose messages are wanted.</param>
    /// <param name="path">The file.</param>
    /// <param name="flows">The flows or control loops; null for all.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public static SampleFile SaveSamples(
        this ScenarioResult result, string path, IEnumerable<string>? flows = null, CancellationToken cancellation = default) =>
        Save(result.Scenario, path, flows, start =>
        {
            Replays.Repeat(result, start, cancellation);
            return result;
        });

    private static ScenarioRun Tapped(Scenario scenario, int replication, SampleTap tap)
    {
        tap.Replication = replication;
        return new ScenarioRun(scenario.Plan, replication, messages: tap);
    }

    /// <summary>The file takes its name only once it is whole, so a run that fails or is stopped leaves an older one as it was.</summary>
    internal static SampleFile Save(
        Scenario scenario, string path, IEnumerable<string>? flows, Func<Func<int, ScenarioRun>, ScenarioResult> run)
    {
        var plan = scenario.Plan;
        var chosen = Replays.SeriesNamed(plan, flows);
        string extension = Path.GetExtension(path).ToLowerInvariant(), partial = $"{path}.{Environment.ProcessId}.partial";
        if (extension is not (".csv" or ".parquet"))
        {
            throw new InputException(
                [new Problem("samples are saved as CSV or Parquet. Give a name that ends in .csv or .parquet.", path)]);
        }
        if (Directory.Exists(path))
            throw new InputException([new Problem("this is a folder. Name a file.", path)]);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            SampleFile saved;
            using (var file = File.Create(partial))
            {
                var names = chosen.Select(series => plan.Series[series].Name)
                    .Concat(DestinationCounters.SinksOf(plan).All.Select(sink => sink.Node));
                using SampleWriter writer = extension == ".csv"
                    ? new CsvSampleWriter(file, names.All(name => Ascii.IsValid(name)))
                    : new ParquetSampleWriter(file);
                var tap = new SampleTap(plan, chosen, writer.Add);
                var result = run(replication => Tapped(scenario, replication, tap));
                saved = new SampleFile(path, tap.Rows, result, [.. chosen.Select(series => result[plan.Series[series].Name])]);
            }
            File.Move(partial, path, overwrite: true);
            return saved;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Export.Unwritable(path, e);
        }
        finally
        {
            if (File.Exists(partial))
                File.Delete(partial);
        }
    }
}

public sealed partial record Scenario
{
    /// <summary>Runs the scenario in this process, and streams its samples to a <c>.csv</c> or <c>.parquet</c> file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="flows">The flows or control loops; null for all.</param>
    /// <param name="replications">How many runs to make. They are the same that a study makes.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public SampleFile SaveSamples(string path, IEnumerable<string>? flows = null, int replications = 1,
        CancellationToken cancellation = default) => replications is >= 1 and <= Replays.Most
        ? Sampling.Save(this, path, flows, start => Replays.Run(this, replications, start, cancellation))
        : throw new InputException($"There cannot be {replications:N0} replications. Give 1 to {Replays.Most:N0}.");
}
