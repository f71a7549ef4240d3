using System.Text.Json.Serialization;

namespace TrainNetLab.Wayside;

/// <summary>What a section read. Times are means over the replications.</summary>
public sealed record SectionResult
{
    [JsonConstructor]
    internal SectionResult(int section, Time clear, Time occupied, Time disturbed, long disturbances, Time longestFalseClear) =>
        (Section, Clear, Occupied, Disturbed, Disturbances, LongestFalseClear) =
        (section, clear, occupied, disturbed, disturbances, longestFalseClear);

    /// <summary>Its number: it lies between this module and the next.</summary>
    [JsonInclude]
    public int Section { get; internal init; }

    /// <summary>How long it read clear.</summary>
    [JsonInclude]
    public Time Clear { get; internal init; }

    /// <summary>How long it read occupied.</summary>
    [JsonInclude]
    public Time Occupied { get; internal init; }

    /// <summary>How long it read disturbed, from the start until first contact included.</summary>
    [JsonInclude]
    public Time Disturbed { get; internal init; }

    /// <summary>How often it fell to disturbed, or was still so a time-out after the start, in all replications.</summary>
    [JsonInclude]
    public long Disturbances { get; internal init; }

    /// <summary>The longest that it read clear with a train in it, in any replication.</summary>
    [JsonInclude]
    public Time LongestFalseClear { get; internal init; }

    /// <summary>Whether its first contact took longer than the time-out, or never came.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool StartedLate { get; init; }
}
