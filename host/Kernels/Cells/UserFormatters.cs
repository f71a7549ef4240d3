using System.Net;
using System.Text.RegularExpressions;
using Microsoft.DotNet.Interactive.Formatting;

namespace TrainNetLab.Host;

/// <summary>
/// The formatters that cells have registered, which hold wherever a value stands: in a list, a tuple or a table.
/// </summary>
internal static partial class UserFormatters
{
    private static readonly Correction InsideOtherValues =
        new(1, "A formatter that a cell registers is now used inside lists, tuples and tables too.");

    private static ITypeFormatter? lastOfTheLab;

    /// <summary>Call once the lab has registered its own.</summary>
    public static void StartHere() => lastOfTheLab = Formatter.RegisteredFormatters(includeDefaults: false).FirstOrDefault();

    public static bool Cover(object? value) => Has(value, PlainTextFormatter.MimeType) || HaveHtmlFor(value);

    public static bool HaveHtmlFor(object? value) => Has(value, HtmlFormatter.MimeType);

    /// <summary>A value as its formatter writes it, without any markup; null if it has none.</summary>
    public static string? Text(object? value)
    {
        if (!Cover(value))
            return null;
        InsideOtherValues.Note();
        return Has(value, PlainTextFormatter.MimeType)
            ? value.ToDisplayString(PlainTextFormatter.MimeType)
            : WebUtility.HtmlDecode(Tag().Replace(value.ToDisplayString(HtmlFormatter.MimeType), "")).Trim();
    }

    // They are listed newest first.
    private static bool Has(object? value, string mimeType) => Formatter.RegisteredFormatters(includeDefaults: false)
        .TakeWhile(formatter => formatter != lastOfTheLab)
        .Any(formatter => formatter.MimeType == mimeType && formatter.Type.IsInstanceOfType(value));

    [GeneratedRegex("<[^<>]*>")]
    private static partial Regex Tag();
}
