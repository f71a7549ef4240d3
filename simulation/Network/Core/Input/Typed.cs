using System.Text.RegularExpressions;

namespace TrainNetLab;

/// <summary>Undoes what keyboards and pasting do to names and numbers, so that text which looks the same is the same.</summary>
internal static partial class Typed
{
    /// <summary>Europe's accented letters by their mark. Without the platform's ICU, <c>Normalize</c> leaves them apart.</summary>
    private static readonly Dictionary<char, (string Bare, string Whole)> Accents = new()
    {
        ['\u0300'] = ("AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        ['\u0301'] = ("AEIOUYaeiouyCcLlNnRrSsZz", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź"),
        ['\u0302'] = ("AEIOUaeiouCcGgHhJjSsWwYy", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"),
        ['\u0303'] = ("ANOanoIiUu", "ÃÑÕãñõĨĩŨũ"),
        ['\u0304'] = ("AaEeIiOoUu", "ĀāĒēĪīŌōŪū"),
        ['\u0306'] = ("AaEeGgIiOoUuИи", "ĂăĔĕĞğĬĭŎŏŬŭЙй"),
        ['\u0307'] = ("CcEeGgIZz", "ĊċĖėĠġİŻż"),
        ['\u0308'] = ("AEIOUaeiouyYЕе", "ÄËÏÖÜäëïöüÿŸЁё"),
        ['\u030A'] = ("AaUu", "ÅåŮů"),
        ['\u030B'] = ("OoUu", "ŐőŰű"),
        ['\u030C'] = ("CcDdEeLlNnRrSsTtZz", "ČčĎďĚěĽľŇňŘřŠšŤťŽž"),
        ['\u0326'] = ("SsTt", "ȘșȚț"),
        ['\u0327'] = ("CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"),
        ['\u0328'] = ("AaEeIiUu", "ĄąĘęĮįŲų"),
    };

    /// <summary>Makes full-width letters and digits the ordinary ones, and joins each accent to its letter.</summary>
    public static string Letters(string text) => Accented().Replace(
        FullWidth().Replace(text, wide => $"{(char)(wide.Value[0] - '！' + '!')}"),
        pair => Accents.TryGetValue(pair.Value[1], out var known) && known.Bare.IndexOf(pair.Value[0]) is >= 0 and int at
            ? $"{known.Whole[at]}"
            : pair.Value);

    /// <summary>The same for a whole file, with the Markdown fence of a page that it was copied from blanked.</summary>
    public static string Document(string text) => Letters(
        text.AsSpan().TrimStart().StartsWith("```") && text.AsSpan().Trim().EndsWith("\n```")
            ? text[..text.IndexOf('`')] + text[text.IndexOf('\n', text.IndexOf('`'))..(text.LastIndexOf('`') - 2)]
            : text);

    [GeneratedRegex("[０-９Ａ-Ｚａ-ｚ．]")]
    private static partial Regex FullWidth();

    [GeneratedRegex(@"\p{L}\p{Mn}")]
    private static partial Regex Accented();
}
