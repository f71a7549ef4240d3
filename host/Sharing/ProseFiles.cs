using System.Net;
using System.Text.RegularExpressions;
using Markdig;
using Microsoft.AspNetCore.StaticFiles;

namespace TrainNetLab.Host;

/// <summary>
/// The files beside a notebook that its text cells show or link to, each by its address from the notebook's folder.
/// </summary>
internal static partial class ProseFiles
{
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    /// <summary>Null unless the name is a picture's.</summary>
    public static string? PictureType(string name) => ContentTypes.TryGetContentType(name, out string? type)
        && type.StartsWith("image/", StringComparison.Ordinal) ? type : null;

    /// <summary>A notebook from elsewhere must not pass a private file off as a picture, so the name has to be one's.</summary>
    public static IEnumerable<string> Pictures(NotebookDocument notebook) =>
        Addresses(notebook, "img", "src").Where(address => PictureType(address) is not null);

    public static IEnumerable<string> Links(NotebookDocument notebook) => Addresses(notebook, "a", "href");

    // In HTML, Markdown's own pictures look like those written as tags, and a sample of code holds no tag.
    private static IEnumerable<string> Addresses(NotebookDocument notebook, string tag, string attribute) =>
        notebook.Cells.Where(cell => cell.Type == NotebookCell.Markdown)
            .SelectMany(cell => Tag().Matches(HtmlOf(cell)))
            .Where(found => found.Groups["tag"].Value.Equals(tag, StringComparison.OrdinalIgnoreCase))
            .SelectMany(found => Attribute().Matches(found.Value))
            .Where(found => found.Groups["name"].Value.Equals(attribute, StringComparison.OrdinalIgnoreCase))
            .Select(found => WebUtility.HtmlDecode(found.Groups["value"].Value).Trim())
            .Where(address => !NotRelative().IsMatch(address))
            .Select(address => Uri.UnescapeDataString(address.Split('#', '?')[0])).Distinct();

    private static string HtmlOf(NotebookCell cell)
    {
        try
        {
            return Markdown.ToHtml(cell.Source);
        }
        catch (ArgumentException)
        {
            // Markdig refuses text that is nested hundreds of levels deep.
            return "";
        }
    }

    /// <summary>A comment matches too, so that the tags within it do not.</summary>
    [GeneratedRegex(
        """<!--.*?-->|<(?<tag>[a-zA-Z]+)\s("[^"]*"|'[^']*'|[^'">])*>""", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex Tag();

    [GeneratedRegex(
        """(?<name>[\w-]+)\s*=\s*("(?<value>[^"]*)"|'(?<value>[^']*)'|(?<value>[^\s>]+))""", RegexOptions.NonBacktracking)]
    private static partial Regex Attribute();

    [GeneratedRegex(@"\A([a-zA-Z][a-zA-Z0-9+.-]*:|[/#?]|\z)")]
    private static partial Regex NotRelative();
}
