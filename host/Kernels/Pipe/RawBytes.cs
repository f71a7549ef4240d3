using System.Text.Json;
using System.Text.Json.Serialization;

namespace TrainNetLab.Host;

/// <summary>
/// A call's last argument, whose bytes cross the pipe as they are, just before the call. As JSON they cost twice as much.
/// </summary>
internal sealed record RawBytes(byte[] Bytes)
{
    /// <summary>
    /// Leaves a mark in the JSON. A call's arguments are read before the next message is, so the mark stands for the latest.
    /// </summary>
    internal sealed class Converter : JsonConverter<RawBytes>
    {
        public RawBytes? Arrived { get; set; }

        public override RawBytes Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var attachment = Arrived ?? throw new JsonException("A call lacks its attachment.");
            Arrived = null;
            return attachment;
        }

        public override void Write(Utf8JsonWriter writer, RawBytes value, JsonSerializerOptions options) =>
            writer.WriteBooleanValue(true);
    }
}
