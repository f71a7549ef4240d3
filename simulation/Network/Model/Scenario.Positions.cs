using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace TrainNetLab;

public sealed partial record Scenario
{
    /// <summary>How far from the origin a node may be drawn.</summary>
    internal const int FarthestPosition = 1_000_000;

    /// <summary>
    /// Where pictures draw each node, by its name, in pixels to the right and down. Positions change neither results nor the cache.
    /// </summary>
    [JsonIgnore]
    public IReadOnlyDictionary<string, (double X, double Y)> Positions
    {
        get;
        init => field = value?.Values.All(place => IsCoordinate(place.X) && IsCoordinate(place.Y)) == true ? value
            : throw new InputException($"Positions must be a dictionary of numbers from -{FarthestPosition} to {FarthestPosition}.");
    } = ImmutableDictionary<string, (double X, double Y)>.Empty;

    internal static bool IsCoordinate(double value) => Math.Abs(value) <= FarthestPosition;
}
