using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace TrainNetLab.Host;

/// <summary>A message for a tab, written once, under the gate, and then sent to any number of them as it is.</summary>
[JsonConverter(typeof(AsWritten))]
internal sealed class FrozenJson
{
    private const int PartBytes = 1 << 17;

    // No page takes this for HTML, and the strict encoder would spend six bytes on each < and + of an output.
    private static readonly JsonWriterOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
    private static readonly JsonSerializerOptions Options =
        Wire.Configure(new(JsonSerializerDefaults.Web) { Converters = { new Outputs() } });

    public FrozenJson(object message) =>
        Bytes = NotebookJson.ToBytes(Compact, writer => JsonSerializer.Serialize(writer, message, Options));

    private FrozenJson(byte[] bytes) => Bytes = bytes;

    public byte[] Bytes { get; private set; }

    /// <summary>
    /// A stream holds on to its last item until the next, which for a snapshot would be a copy of the notebook.
    /// </summary>
    public FrozenJson Lend() => new(Bytes);

    /// <summary>Ends a loan, once the message has been sent.</summary>
    public void Release() => Bytes = [];

    /// <summary>A socket shows no sign of life in the middle of a message, so a long one goes as pieces of its text.</summary>
    public IEnumerable<FrozenJson> InParts()
    {
        if (Bytes.Length <= PartBytes)
        {
            yield return this;
            yield break;
        }
        for (int start = 0, end; start < Bytes.Length; start = end)
        {
            end = Math.Min(start + PartBytes, Bytes.Length);
            while (end < Bytes.Length && IsInsideCharacter(Bytes[end]))
                end++;
            string text = Encoding.UTF8.GetString(Bytes, start, end - start);
            yield return new(new { type = "part", text, sent = end, total = Bytes.Length });
        }
    }

    private static bool IsInsideCharacter(byte next) => (next & 0xC0) == 0x80;

    private abstract class WriteOnly<T> : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();
    }

    private sealed class AsWritten : WriteOnly<FrozenJson>
    {
        public override void Write(Utf8JsonWriter writer, FrozenJson value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value.Bytes, skipInputValidation: true);
    }

    private sealed class Outputs : WriteOnly<JsonNode>
    {
        public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(JsonNode));

        public override void Write(Utf8JsonWriter writer, JsonNode value, JsonSerializerOptions options) =>
            NotebookJson.WriteOutputs(writer, value);
    }
}
