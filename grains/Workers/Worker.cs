using System.Text.Json.Serialization;

namespace TrainNetLab.Grains;

[JsonConverter(typeof(JsonStringEnumConverter<WorkerState>))]
internal enum WorkerState
{
    [JsonStringEnumMemberName("ready")] Ready,
    [JsonStringEnumMemberName("leaving")] Leaving,
    [JsonStringEnumMemberName("unreachable")] Unreachable,

    /// <summary>It has another engine version.</summary>
    [JsonStringEnumMemberName("refused")] Refused,
}

/// <summary>A row of the list of workers.</summary>
internal sealed record WorkerStatus(string Name, int Cores, int Busy, long Completed, bool IsLab, WorkerState State);

/// <summary>Has a worker make a batch of an experiment, which only a worker without a silo takes as it is.</summary>
internal delegate Task<RunReply> WorkerCall(RunOrder order, Experiment experiment, CancellationToken stop);

/// <summary>What the lab knows of a silo that takes runs, its own included. Only the scheduler changes it.</summary>
internal sealed class Worker(WorkerCall call, string name, int cores, bool isLab)
{
    public WorkerCall CallAsync => call;

    public string Name => name;

    public int Cores => cores;

    public bool IsLab => isLab;

    public WorkerState State { get; set; }

    public int Busy { get; set; }

    public long Completed { get; set; }

    /// <summary>Cancelled, and replaced, when the worker falls silent.</summary>
    public CancellationTokenSource Lost { get; set; } = new();

    public WorkerStatus Status() => new(name, cores, Busy, Completed, isLab, State);
}
