using System.Text.Json.Serialization;

namespace TrainNetLab.Grains;

[JsonConverter(typeof(JsonStringEnumConverter<StudyState>))]
internal enum StudyState
{
    [JsonStringEnumMemberName("running")] Running,
    [JsonStringEnumMemberName("done")] Done,
    [JsonStringEnumMemberName("cancelled")] Cancelled,
    [JsonStringEnumMemberName("failed")] Failed,

    /// <summary>The lab was restarted, and the study cannot go on without its kernel.</summary>
    [JsonStringEnumMemberName("interrupted")] Interrupted,
}

/// <summary>A row of the list of studies, as the page shows it and the journal keeps it.</summary>
internal sealed record StudyStatus(string Id, string Title, string Owner, DateTimeOffset Started)
{
    /// <summary>The path, in its owner's workspace, of the notebook that started it.</summary>
    public string? Notebook { get; init; }

    public StudyState State { get; init; }

    public long Done { get; init; }

    public long Total { get; init; }

    /// <summary>True if the study decides as it goes how many runs it needs, as a search does.</summary>
    public bool TotalIsEstimate { get; init; }

    /// <summary>How many of the done runs came from the store.</summary>
    public long Cached { get; init; }

    public double ElapsedSeconds { get; init; }

    public double? SecondsLeft { get; init; }

    public string? Error { get; init; }

    /// <summary>Whether the lab took it up again after a restart.</summary>
    public bool Resumed { get; init; }
}
