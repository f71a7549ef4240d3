using System.Net;
using System.Text.RegularExpressions;

namespace TrainNetLab.Interactive;

/// <summary>
/// Measures and wraps text at one size. In a text, three private characters switch to superscript, subscript and back.
/// </summary>
internal sealed partial record Lettering(TextMetrics Fonts, double Size, bool IsBold = false)
{
    public const char Raised = '\uE000', Lowered = '\uE001', Level = '\uE002';

    public double LineHeight => 1.25 * Size;

    /// <summary>
    /// Reads plotly.js's markup: line breaks, superscripts and subscripts are kept, and its other tags are dropped.
    /// </summary>
    public static string Read(string markup) => Unprintable().Replace(
        WebUtility.HtmlDecode(Tag().Replace(markup, tag => tag.Groups[1].Value.ToLowerInvariant() switch
        {
            "br" => "\n",
            "sup" => $"{Raised}",
            "sub" => $"{Lowered}",
            "/sup" or "/sub" => $"{Level}",
            _ => "",
        })), " ").Trim();

    public Lettering Scaled(double factor) => this with { Size = Size * factor };

    /// <summary>The parts of a line, each with its size and how far it lies below the baseline.</summary>
    public IEnumerable<(string Text, double Size, double Drop, double Width)> Runs(string line) =>
        from run in Run().Matches(line)
        let drop = run.Groups[1].Value switch { [Raised] => -0.38, [Lowered] => 0.2, _ => 0 }
        let size = drop == 0 ? Size : 0.75 * Size
        select (run.Groups[2].Value, size, drop * Size, Fonts.Width(run.Groups[2].Value, size, IsBold));

    public double Width(string text) => text.Split('\n').Max(line => Runs(line).Sum(run => run.Width));

    public double Height(string text) => text.Length == 0 ? 0 : LineHeight * (text.Count('\n') + 1);

    /// <summary>Breaks a text into lines of at most a width: between words, or else within one.</summary>
    public string Wrap(string text, double width)
    {
        List<string> lines = [];
        foreach (string paragraph in text.Split('\n'))
        {
            lines.Add("");
            foreach (string word in Word().Matches(paragraph).Select(word => word.Value))
            {
                foreach (string piece in Width(word.TrimEnd()) <= width
                    ? [word]
                    : word.EnumerateRunes().Select(letter => letter.ToString()))
                {
                    if (lines[^1].Length > 0 && Width((lines[^1] + piece).TrimEnd()) > width)
                        lines.Add("");
                    lines[^1] += piece;
                }
            }
        }
        return string.Join('\n', lines.Select(line => line.Trim()));
    }

    [GeneratedRegex(@"<(/?(?:br|sup|sub|b|i|em|strong|s|u|span|a))(?:\s[^<>]*)?/?>", RegexOptions.IgnoreCase)]
    private static partial Regex Tag();

    [GeneratedRegex(@"[\p{Cc}\uFFFE\uFFFF-[\n]]")]
    private static partial Regex Unprintable();

    [GeneratedRegex(@"([\uE000-\uE002]?)([^\uE000-\uE002]+)")]
    private static partial Regex Run();

    [GeneratedRegex(@"[^ ]+ *")]
    private static partial Regex Word();
}
