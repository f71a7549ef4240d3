using System.Text.Json.Serialization;

namespace TrainNetLab.Wayside;

/// <summary>What befell one field controller in a run.</summary>
internal sealed record DeviceOutcome(SafeSpells Stops, Time LongestDown, Time LongestUp, long Flags)
{
    /// <summary>Whether a path had not come up by the end of the start-up cycles.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool StartedLate { get; init; }
}
