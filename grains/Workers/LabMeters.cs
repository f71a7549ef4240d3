using System.Diagnostics.Metrics;

namespace TrainNetLab.Grains;

/// <summary>What the lab tells OpenTelemetry.</summary>
internal sealed class LabMeters : IDisposable
{
    public const string Name = "TrainNetLab";

    private readonly Meter meter = new(Name);
    private readonly Counter<long> runs;

    public LabMeters() =>
        runs = meter.CreateCounter<long>("trainnetlab.runs", description: "Runs by outcome: computed, cached, failed or lost.");

    public void CountRuns(int count, string outcome) => runs.Add(count, new KeyValuePair<string, object?>("outcome", outcome));

    public void AddGauge(string name, Func<long> read, string? unit = null) =>
        meter.CreateObservableGauge($"trainnetlab.{name}", read, unit);

    public void Dispose() => meter.Dispose();
}
