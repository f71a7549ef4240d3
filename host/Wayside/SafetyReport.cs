using TrainNetLab.Wayside;

namespace TrainNetLab.Host;

/// <summary>A scenario's safety connections as <c>run</c> prints them in JSON: an entry for each direction.</summary>
internal static class SafetyReport
{
    public static IEnumerable<object> Of(ScenarioResult result) =>
        result.Connections().SelectMany(one => one.BothWays).Select(Of);

    private static object Of(SafetyResult way) => new
    {
        way.Name,
        Protocol = Keys.Of(way.Connection.Protocol.ToString()),
        way.Sent,
        way.Unsent,
        way.Accepted,
        LivePercent = Known(way.Availability.Mean),
        way.Trips,
        way.FalseTrips,
        FalseTripsPerHour = way.FalseTripRate is { PerHour: not double.NaN } rate
            ? new { Value = rate.PerHour, rate.Low, rate.High }
            : null,
        way.SwitchOvers,
        LongestSafeMs = way.LongestSafe.TotalMilliseconds,
        LongestGapMs = way.LongestGap?.TotalMilliseconds,
        OldestDataMs = way.OldestData?.TotalMilliseconds,
        BytesPerMessage = Known(way.BytesPerMessage),
        way.Errors,
        way.Undetected,
    };

    private static double? Known(double value) => double.IsFinite(value) ? value : null;
}
