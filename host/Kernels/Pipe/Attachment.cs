using System.Text.Json;
using System.Text.Json.Serialization;

namespace TrainNetLab.Host;

/// <summary>A call's last argument, whose bytes cross the pipe as they are, just before the call. As JSON they cost twice as much.</summary>
internal sealed record Attachment(byte[] Bytes)
{
    /// <summary>Leaves a mark in the JSON. A call's arguments are read before the next message is, so the mark stands for the latest.</summary>
    internal sealed class Converter : JsonConverter<Attachment>
    {
        public Attachment? Arrived { get; set; }

        public override Attachment Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var attachment = Arrived ?? throw new JsonException("A call lacks its attachment.");
            Arrived = null;
            return attachment;
        }

        public override void Write(Utf8JsonWriter writer, Attachment value, JsonSerializerOptions options) => writer.WriteBooleanValue(true);
    }
}
