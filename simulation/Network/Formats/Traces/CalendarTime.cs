using System.Globalization;
using System.Text.RegularExpressions;

namespace TrainNetLab;

/// <summary>Reads a date and time of ISO 8601, as loggers and pandas write it. .NET's own types would round it to 100 ns.</summary>
internal static partial class CalendarTime
{
    /// <summary>The picoseconds since the year 1; null for any other text. A time with no zone counts as UTC.</summary>
    public static decimal? Picoseconds(string text)
    {
        if (Parts().Match(text) is not { Success: true, Groups: var parts }
            || !DateTimeOffset.TryParse($"{parts["day"]}T{parts["time"]}{parts["zone"]}", CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal, out var whole))
        {
            return null;
        }
        decimal fraction = decimal.Parse($"0.{parts["fraction"]}0", CultureInfo.InvariantCulture);
        return ((whole.UtcTicks / TimeSpan.TicksPerSecond) + fraction) * Time.PerSecond;
    }

    [GeneratedRegex("^(?<day>[0-9]{4}-[0-9]{2}-[0-9]{2})[T ](?<time>[0-9]{2}:[0-9]{2}:[0-9]{2})([.,](?<fraction>[0-9]{1,12}))?"
        + " ?(?<zone>Z|[+-][0-9]{2}:?[0-9]{2})?$")]
    private static partial Regex Parts();
}
