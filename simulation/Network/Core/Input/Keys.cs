using System.Text.Json;

namespace TrainNetLab;

/// <summary>The spelling of keys and of named choices in a scenario file.</summary>
internal static class Keys
{
    /// <summary><c>ForwardingRate</c> is written <c>forwarding-rate</c>.</summary>
    public static string Of(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    /// <summary>Letter case and the marks between words do not count.</summary>
    public static string Plain(string key) => string.Concat(key.Where(c => c is not ('-' or '_' or ' '))).ToLowerInvariant();

    public static bool Same(string a, string b) => a == b || Plain(a) == Plain(b);
}
