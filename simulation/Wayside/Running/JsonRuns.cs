using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace TrainNetLab.Wayside;

/// <summary>Carries a run's results, which are small, as the JSON of a record.</summary>
internal static class JsonRuns
{
    private static readonly JsonSerializerOptions Options = new()
    {
        // Computed properties stay out of the fingerprint. Properties of a positional record are not read-only in this sense.
        IgnoreReadOnlyProperties = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static RunOutput Measure<TRun>(Func<TRun> run)
    {
        long start = Stopwatch.GetTimestamp();
        var result = run();
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return new RunOutput(ToBytes(result), seconds);
    }

    public static byte[] ToBytes<T>(T record) => JsonSerializer.SerializeToUtf8Bytes(record, Options);

    /// <summary>Writes a record among the bytes of a scenario's run.</summary>
    public static void WriteJson<T>(this BinaryWriter writer, T record) =>
        writer.Write(JsonSerializer.Serialize(record, Options));

    public static T ReadJson<T>(this BinaryReader reader) => JsonSerializer.Deserialize<T>(reader.ReadString(), Options)!;

    public static IResultBuilder<TResult> Merge<TRun, TResult>(Func<IReadOnlyList<TRun>, RunTotals, TResult> build) =>
        new Builder<TRun, TResult>(build);

    private sealed class Builder<TRun, TResult>(Func<IReadOnlyList<TRun>, RunTotals, TResult> build) : IResultBuilder<TResult>
    {
        private readonly List<TRun> runs = [];

        public void Add(byte[] run) => runs.Add(JsonSerializer.Deserialize<TRun>(run, Options)!);

        public TResult Build(RunTotals totals) => build([.. runs], totals);
    }
}
