using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>A view over one cell's JSON.</summary>
internal sealed class NotebookCell(JsonObject json)
{
    public const string Code = "code";
    public const string Markdown = "markdown";
    public const string Raw = "raw";

    /// <summary>The metadata key that holds, while outputs are out of date, a hash of the source that made them.</summary>
    private const string RanSourceKey = "trainnetlab_outputs_of";

    public JsonObject Json => json;

    public string Id => (string)json["id"]!;

    public string Type => (string)json["cell_type"]!;

    public bool IsCode => Type == Code;

    public JsonObject Metadata => json["metadata"]!.AsObject();

    public JsonObject? Attachments => json["attachments"] as JsonObject;

    public string Source
    {
        get => (string)json["source"]!;
        set => json["source"] = value;
    }

    /// <summary>A code cell's outputs. Other cells have none.</summary>
    public JsonArray Outputs
    {
        get => json["outputs"] as JsonArray ?? [];
        set => json["outputs"] = value;
    }

    public int? ExecutionCount
    {
        get => (int?)json["execution_count"];
        set => json["execution_count"] = value;
    }

    /// <summary>Whether the source has changed since the outputs were made.</summary>
    public bool IsStale => Metadata.ContainsKey(RanSourceKey);

    /// <summary>Whether it has Jupyter's tag for a cell whose error is meant, and so stops no run.</summary>
    public bool MayFail => HasTag("raises-exception");

    public bool HasFailed => Outputs.Any(output => output!["output_type"].AsText() == "error");

    public static bool IsType(string? type) => type is Code or Markdown or Raw;

    public static string NewId() => RandomNumberGenerator.GetHexString(8, lowercase: true);

    public static NotebookCell Create(string type, string source)
    {
        var cell = new NotebookCell(new() { ["cell_type"] = Raw, ["id"] = NewId(), ["metadata"] = new JsonObject(), ["source"] = source });
        cell.ChangeType(type);
        return cell;
    }

    public bool HasTag(string tag) => Metadata["tags"] is JsonArray tags && tags.Any(node => node.AsText() == tag);

    /// <summary>Changes the source, and marks the outputs as stale until it changes back or runs again.</summary>
    public void Edit(string source)
    {
        if (ExecutionCount is not null || Outputs.Count > 0)
        {
            string ran = Metadata[RanSourceKey].AsText() ?? Hash(Source);
            if (ran == Hash(source))
                Metadata.Remove(RanSourceKey);
            else
                Metadata[RanSourceKey] = ran;
        }
        Source = source;
    }

    public void ClearOutputs()
    {
        Metadata.Remove(RanSourceKey);
        if (IsCode)
            (ExecutionCount, Outputs) = (null, []);
    }

    public void ChangeType(string type)
    {
        json["cell_type"] = type;
        json.Remove("outputs");
        json.Remove("execution_count");
        if (IsCode)
            json.Remove("attachments");
        ClearOutputs();
    }

    private static string Hash(string source) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(source)), 0, 8);
}
