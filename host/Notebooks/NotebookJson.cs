using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>
/// Reads and writes a notebook's JSON in memory near its own size. A node for each line of text, or for each number of a chart,
/// would take twenty times as much. So lines are joined as they are read and split as they are written, and whatever the lab
/// does not look into stays as bytes.
/// </summary>
internal static class NotebookJson
{
    /// <summary>
    /// The writer borrows six times a string's length from a pool that keeps it, so long ones are written in pieces.
    /// </summary>
    private const int LongestPiece = 8192;

    /// <summary>Where in a notebook a value stands.</summary>
    private enum Place { Notebook, Cells, Cell, Outputs, Output, Attachments, Bundle, Lines, Text, Opaque }

    public static JsonObject Read(JsonElement notebook)
    {
        using var nowhere = new Utf8JsonWriter(Stream.Null);
        return Read(notebook, Place.Notebook, nowhere)!.AsObject();
    }

    /// <summary>Writes a notebook as Jupyter does, with each text as a list of lines.</summary>
    public static void WriteFile(Utf8JsonWriter writer, JsonObject notebook) =>
        Write(writer, notebook, Place.Notebook, inLines: true);

    /// <summary>Writes an output, or a cell's outputs, with each text as one string.</summary>
    public static void WriteOutputs(Utf8JsonWriter writer, JsonNode outputs) =>
        Write(writer, outputs, outputs is JsonArray ? Place.Outputs : Place.Output, inLines: false);

    /// <summary>Gathers what is written in small blocks, where a stream would keep doubling one large one.</summary>
    public static byte[] ToBytes(JsonWriterOptions options, Action<Utf8JsonWriter> write, ReadOnlySpan<byte> ending = default)
    {
        var pipe = new Pipe(new PipeOptions(minimumSegmentSize: 1 << 16));
        using (var writer = new Utf8JsonWriter(pipe.Writer, options))
            write(writer);
        pipe.Writer.Write(ending);
        pipe.Writer.Complete();
        pipe.Reader.TryRead(out var written);
        byte[] bytes = written.Buffer.ToArray();
        pipe.Reader.Complete();
        return bytes;
    }

    private static Place Inside(Place place, string key) => (place, key) switch
    {
        (Place.Notebook, "cells") => Place.Cells,
        (Place.Cell, "outputs") => Place.Outputs,
        (Place.Cell, "attachments") => Place.Attachments,
        (Place.Cell, "source") or (Place.Output, "text") or (Place.Bundle, "image/svg+xml") => Place.Lines,
        (Place.Attachments, _) or (Place.Output, "data") => Place.Bundle,
        (Place.Bundle, _) when key.StartsWith("text/", StringComparison.Ordinal) => Place.Lines,
        (Place.Bundle, _) when !NotebookFormat.IsJson(key) => Place.Text,
        _ => Place.Opaque,
    };

    private static Place ItemOf(Place list) => list == Place.Cells ? Place.Cell : Place.Output;

    private static JsonNode? Read(JsonElement value, Place place, Utf8JsonWriter nowhere)
    {
        switch (value.ValueKind, place)
        {
            case (JsonValueKind.String, _):
                return value.GetString();
            case (JsonValueKind.Object, not Place.Opaque):
                return new JsonObject(value.EnumerateObject()
                    .Select(entry => KeyValuePair.Create(entry.Name, Read(entry.Value, Inside(place, entry.Name), nowhere))));
            case (JsonValueKind.Array, Place.Cells or Place.Outputs):
                return new JsonArray([.. value.EnumerateArray().Select(item => Read(item, ItemOf(place), nowhere))]);
            case (JsonValueKind.Array, Place.Lines or Place.Text) when value.EnumerateArray().All(IsString):
                return value.EnumerateArray()
                    .Aggregate(new StringBuilder(), (text, line) => text.Append(line.GetString())).ToString();
        }
        // Strings are decoded lazily, so a broken escape would otherwise first be met when the notebook is saved.
        nowhere.Reset();
        value.WriteTo(nowhere);
        return value.ValueKind switch
        {
            JsonValueKind.Object => JsonObject.Create(value.Clone()),
            JsonValueKind.Array => JsonArray.Create(value.Clone()),
            _ => JsonValue.Create(value.Clone()),
        };

        static bool IsString(JsonElement line) => line.ValueKind == JsonValueKind.String;
    }

    private static void Write(Utf8JsonWriter writer, JsonNode? node, Place place, bool inLines)
    {
        switch (node)
        {
            case null:
                writer.WriteNullValue();
                break;
            case JsonObject entries when place != Place.Opaque:
                writer.WriteStartObject();
                foreach (var (key, value) in entries)
                {
                    writer.WritePropertyName(key);
                    Write(writer, value, Inside(place, key), inLines);
                }
                writer.WriteEndObject();
                break;
            case JsonArray items when place is Place.Cells or Place.Outputs:
                writer.WriteStartArray();
                foreach (var item in items)
                    Write(writer, item, ItemOf(place), inLines);
                writer.WriteEndArray();
                break;
            case JsonValue when node.AsText() is { } text:
                if (inLines && place == Place.Lines)
                    WriteLines(writer, text);
                else
                    WriteText(writer, text);
                break;
            default:
                node.WriteTo(writer);
                break;
        }
    }

    private static void WriteLines(Utf8JsonWriter writer, ReadOnlySpan<char> text)
    {
        writer.WriteStartArray();
        while (!text.IsEmpty)
        {
            int length = text.IndexOf('\n') is >= 0 and var end ? end + 1 : text.Length;
            WriteText(writer, text[..length]);
            text = text[length..];
        }
        writer.WriteEndArray();
    }

    private static void WriteText(Utf8JsonWriter writer, ReadOnlySpan<char> text)
    {
        if (text.Length <= LongestPiece)
        {
            writer.WriteStringValue(text);
            return;
        }
        for (; text.Length > LongestPiece; text = text[LongestPiece..])
            writer.WriteStringValueSegment(text[..LongestPiece], isFinalSegment: false);
        writer.WriteStringValueSegment(text, isFinalSegment: true);
    }
}
