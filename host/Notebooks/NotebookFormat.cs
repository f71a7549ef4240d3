using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace TrainNetLab.Host;

/// <summary>Checks a notebook's JSON, supplies what nbformat 4.5 requires and other tools leave out, and joins lines.</summary>
internal static partial class NotebookFormat
{
    public const int Major = 4;
    public const int Minor = 5;
    private const int RecordFormat = 1;

    private static readonly JsonDocumentOptions Strict = new() { AllowDuplicateProperties = false, MaxDepth = 200 };

    public static string? AsText(this JsonNode? node) => node is JsonValue value && value.TryGetValue(out string? text) ? text : null;

    /// <summary>An object's member; null if there is none, or if the node is no object.</summary>
    public static JsonNode? Member(this JsonNode? node, string key) => (node as JsonObject)?[key];

    public static JsonObject Read(byte[] bytes, string name)
    {
        int start = bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
        try
        {
            using var json = JsonDocument.Parse(NonFiniteNumbers.Quote(bytes).AsMemory(start), Strict);
            if (json.RootElement.ValueKind != JsonValueKind.Object)
                throw Damaged(name, "it is not a JSON object");
            if (!System.Text.Unicode.Utf8.IsValid(bytes))
                throw Damaged(name, "it is not UTF-8 text");
            return Adopt(NotebookJson.Read(json.RootElement), name);
        }
        catch (JsonException e)
        {
            throw Damaged(name, "it is not valid JSON", (int?)e.LineNumber + 1);
        }
        catch (InvalidOperationException)
        {
            throw Damaged(name, "it holds text that is not Unicode");
        }
    }

    public static JsonObject Adopt(JsonObject json, string name)
    {
        int major = Count(json["nbformat"]) ?? throw Damaged(name, "it has no \"nbformat\" version");
        int minor = Count(json["nbformat_minor"]) ?? 0;
        if (major < Major)
            throw Refusal(name, $"this notebook is in nbformat {major}. Open and save it in Jupyter to bring it to version 4.");
        if (major > Major || minor > Minor)
            throw Refusal(name, $"this notebook is in nbformat {major}.{minor}, and the lab reads up to 4.5. Update the lab.");
        if ((json["metadata"] ??= new JsonObject()) is not JsonObject metadata)
            throw Damaged(name, "its \"metadata\" is not an object");
        if (metadata["trainnetlab"] is JsonObject record && Count(record["format"]) > RecordFormat)
            throw Refusal(name, "this notebook was saved by a newer version of the lab. Update the lab.");
        if (json["cells"] is not JsonArray cells)
            throw Damaged(name, "it has no list of \"cells\"");

        json["nbformat_minor"] = Minor;
        var ids = new HashSet<string>();
        for (int i = 0; i < cells.Count; i++)
        {
            if (AdoptCell(cells[i]) is { } fault)
                throw Damaged(name, $"cell {i + 1} {fault}");
            // Ids that depend on the position alone stay the same when a file without ids is read again.
            string? id = cells[i]!["id"].AsText();
            for (int n = i + 1; !IsId(id) || !ids.Add(id!); n += cells.Count)
                id = $"cell-{n}";
            cells[i]!["id"] = id;
        }
        return json;
    }

    /// <summary>Brings a cell into shape, or says what is wrong with it.</summary>
    public static string? AdoptCell(JsonNode? node)
    {
        if (node is not JsonObject cell || !NotebookCell.IsType(cell["cell_type"].AsText()))
            return "is not a code, markdown or raw cell";
        if ((cell["metadata"] ??= new JsonObject()) is not JsonObject)
            return "has \"metadata\" that is not an object";
        if (Joined(cell["source"] ?? "") is not { } source)
            return "has a \"source\" that is not text";
        cell["source"] = source;
        if (cell["attachments"] is null)
            cell.Remove("attachments");
        if (cell["cell_type"].AsText() == NotebookCell.Code)
        {
            cell["execution_count"] = Count(cell["execution_count"]);
            if ((cell["outputs"] ??= new JsonArray()) is not JsonArray outputs || !outputs.All(AdoptOutput))
                return "has an output that is not in nbformat's form";
        }
        else
        {
            cell.Remove("outputs");
            cell.Remove("execution_count");
        }
        foreach (var bundle in Bundles(cell))
            JoinLines(bundle);
        return null;
    }

    public static bool IsId(string? id) => id is not null && IdPattern().IsMatch(id);

    /// <summary>Whether nbformat stores a media type as JSON. Every other one must be text, even <c>text/json</c>.</summary>
    public static bool IsJson(string type) => type == "application/json"
        || type.StartsWith("application/", StringComparison.Ordinal) && type.EndsWith("+json", StringComparison.Ordinal);

    public static bool AdoptOutput(JsonNode? node)
    {
        if (node is not JsonObject output)
            return false;
        switch (output["output_type"].AsText())
        {
            case "stream":
                output["name"] ??= "stdout";
                return (output["text"] = Joined(output["text"])) is not null;
            case "error":
                output["ename"] = output["ename"].AsText() ?? "Error";
                output["evalue"] = output["evalue"].AsText() ?? "";
                return (output["traceback"] ??= new JsonArray()) is JsonArray lines && Joined(lines) is not null;
            case "execute_result":
                output["execution_count"] = Count(output["execution_count"]);
                goto case "display_data";
            case "display_data":
                return (output["metadata"] ??= new JsonObject()) is JsonObject && output["data"] is JsonObject;
            default:
                // Early versions of .NET Interactive wrote the type "unknown", and Jupyter opens such files.
                return output["output_type"].AsText() is not null && output["data"] is JsonObject;
        }
    }

    private static IEnumerable<JsonObject> Outputs(JsonObject cell) => (cell["outputs"] as JsonArray ?? []).OfType<JsonObject>();

    private static IEnumerable<JsonObject> Bundles(JsonObject cell) => Outputs(cell).Select(output => output["data"])
        .Concat((cell["attachments"] as JsonObject ?? []).Select(attachment => attachment.Value)).OfType<JsonObject>();

    private static void JoinLines(JsonObject bundle)
    {
        foreach (var (type, value) in bundle.Where(entry => !IsJson(entry.Key)).ToList())
        {
            if (Joined(value) is { } text)
                bundle[type] = text;
        }
    }

    private static string? Joined(JsonNode? node) =>
        node is JsonArray lines && lines.All(line => line.AsText() is not null) ? string.Concat(lines.Select(AsText)) : node.AsText();

    private static int? Count(JsonNode? node) => node is JsonValue value && value.TryGetValue(out int count) && count >= 0 ? count : null;

    private static InputException Damaged(string name, string fault, int? line = null) =>
        Refusal(name, $"this notebook is damaged: {fault}. It was left as it is; mend it in a text editor, or use a copy.", line);

    private static InputException Refusal(string name, string message, int? line = null) => new([new Problem(message, name, line)]);

    [GeneratedRegex(@"\A[A-Za-z0-9_-]{1,64}\z")]
    private static partial Regex IdPattern();
}
