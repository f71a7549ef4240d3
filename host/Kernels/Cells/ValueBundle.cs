using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Html;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>Turns a displayed value into an nbformat output: the same thing in several media types.</summary>
internal static class ValueBundle
{
    /// <summary>Marks an output that tells of time or of the machine, so that Verify passes over it.</summary>
    public const string TimingKey = "trainnetlab_timing";

    private const string Html = HtmlFormatter.MimeType;
    private const string Text = PlainTextFormatter.MimeType;

    // One formatter writes all the media types at once, so that a lazy sequence is read once.
    private const string WholeBundle = "application/x-trainnetlab-bundle";

    public static JsonSerializerOptions Compact { get; } = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Replaces .NET Interactive's default, a tree view that needs a style sheet in every output.</summary>
    public static void Register()
    {
        Formatter.DefaultMimeType = WholeBundle;
        Formatter.Register<object>((value, writer) => writer.Write(Default(value).ToJsonString()), WholeBundle);
    }

    public static CellOutput Output(DisplayEvent shown)
    {
        var data = new JsonObject();
        foreach (var (type, value) in shown.FormattedValues.Select(formatted => (formatted.MimeType, formatted.Value)))
        {
            if (type == WholeBundle)
                data = Json(value) as JsonObject ?? new() { [Text] = "null" };
            else
                data[type] = NotebookFormat.IsJson(type) ? Json(value) ?? value : value;
        }
        var output = new JsonObject { ["output_type"] = "display_data", ["data"] = data, ["metadata"] = new JsonObject() };
        if (shown is ReturnValueProduced)
            (output["output_type"], output["execution_count"]) = ("execute_result", null);
        if (shown.Value is ProgressBar or InstallPackagesMessage)
            output["metadata"]![TimingKey] = true;
        return new CellOutput(output, shown.ValueId);
    }

    private static JsonObject Default(object? value) => value switch
    {
        null => new() { [Text] = "null" },
        Task => new() { [Text] = "This is a task. Put await before it to wait for its result." },
        InstallPackagesMessage packages => new() { [Text] = Describe(packages) },
        _ when value is IHtmlContent || HasOwnFormatter(value, Html) => new() { [Html] = value.ToDisplayString(Html) },
        _ when HasOwnFormatter(value, Text) => new() { [Text] = value.ToDisplayString(Text) },
        _ when ValueTables.IsSimple(value) || ValueTables.IsSimpleTuple(value) => new() { [Text] = ValueTables.Text(value) },
        IEnumerable items => OfSequence([.. items.Cast<object?>().Take(TableView.MostRows + 1)]),
        _ => OfTable(ValueTables.OfMembers(value)),
    };

    private static string Describe(InstallPackagesMessage packages) => string.Join('\n',
        packages.InstalledPackages.Select(name => $"Installed {name}")
            .Concat(packages.InstallingPackages.Select(name => $"Installing {name}…")));

    private static JsonObject OfSequence(List<object?> items)
    {
        if (!items.TrueForAll(item => item is null || ValueTables.IsSimple(item)))
            return OfTable(ValueTables.OfRows(items));
        var bundle = new JsonObject { [Text] = ValueTables.List(items, TableView.MostRows) };
        if (items.Exists(UserFormatters.HaveHtmlFor))
        {
            var rows = items.Select((item, index) => index == TableView.MostRows ? "…"
                : UserFormatters.HaveHtmlFor(item) ? item.ToDisplayString(Html) : TableView.Encode(ValueTables.Text(item)));
            bundle[Html] = string.Join('\n', rows.Select(row => $"<div>{row}</div>"));
        }
        return bundle;
    }

    private static JsonObject OfTable(Table table) => new() { [Html] = TableView.Html([table]), [Text] = TableView.Text([table]) };

    private static bool HasOwnFormatter(object value, string mimeType) => Formatter.RegisteredFormatters(includeDefaults: false)
        .Any(formatter => formatter.MimeType == mimeType && formatter.Type.IsInstanceOfType(value));

    private static JsonNode? Json(string text)
    {
        try
        {
            return JsonNode.Parse(text, documentOptions: new() { MaxDepth = 50, AllowDuplicateProperties = false });
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
