using TrainNetLab.Wayside;

namespace TrainNetLab.Host;

/// <summary>A scenario's safety connections as <c>run</c> prints them in JSON: an entry for each direction.</summary>
internal static class SafetyReport
{
    public static IEnumerable<object> Of(ScenarioResult result) =>
        result.Connections().SelectMany(one => one.BothWays).Select(Of);

    /// <summary>Null for RSSP-2, which has only one kind of receiver.</summary>
    public static bool? IsStrict(SafetyConnection connection) =>
        connection.Protocol == SafetyProtocol.Rssp2 ? null : connection.IsStrict();

    private static object Of(SafetyResult way) => new
    {
        way.Name,
        Protocol = Keys.Of(way.Connection.Protocol.ToString()),
        Strict = IsStrict(way.Connection),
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
