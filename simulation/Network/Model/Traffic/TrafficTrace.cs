using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>
/// Recorded messages, to be sent again. It holds the messages themselves and no file's name, so they name a cached run and reach workers.
/// </summary>
/// <param name="Times">When each message is born, counted from the flow's offset, earliest first.</param>
public sealed partial record TrafficTrace([property: JsonConverter(typeof(PackedQuantities<Time>))] ImmutableArray<Time> Times) : IWritten
{
    /// <summary>The most messages of one trace, and of all in a scenario together.</summary>
    internal const int MostMessages = 2_000_000;

    /// <summary>Each message's UDP data. Without these or <see cref="Frames"/>, the flow gives the size.</summary>
    [JsonConverter(typeof(PackedQuantities<Size>))]
    public ImmutableArray<Size> Payloads { get; init; } = [];

    /// <summary>Each message's whole frame, checksum included.</summary>
    [JsonConverter(typeof(PackedQuantities<Size>))]
    public ImmutableArray<Size> Frames { get; init; } = [];

    /// <summary>The time after which it starts again; null for once only.</summary>
    public Time? Repeat { get; init; }

    Origin IWritten.Origin { get => WrittenAt; init => WrittenAt = value; }

    internal Origin WrittenAt { get; init; }

    /// <summary>What was odd in the file that it was read from.</summary>
    internal ImmutableArray<Problem> Warnings { get; init; } = [];

    internal ImmutableArray<Size> Sizes => Frames.IsDefaultOrEmpty && !Payloads.IsDefault ? Payloads : Frames.IsDefault ? [] : Frames;

    /// <summary>How many messages it has, and over what time.</summary>
    public override string ToString() => Times.IsDefaultOrEmpty
        ? "no messages"
        : $"{Times.Length:N0} messages in {Times[^1]}{(Repeat is null ? "" : $", again each {Repeat}")}";
}

/// <summary>Stores a long list in a few bytes a value: the differences between neighbours, as multiples of their common divisor.</summary>
internal sealed class PackedQuantities<T> : JsonConverter<ImmutableArray<T>> where T : struct, IQuantity<T>
{
    public override ImmutableArray<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var bytes = new BinaryReader(new MemoryStream(reader.GetBytesFromBase64()));
        var values = ImmutableArray.CreateBuilder<T>();
        try
        {
            for (long unit = bytes.Read7BitEncodedInt64(), count = 0; bytes.BaseStream.Position < bytes.BaseStream.Length;)
            {
                long folded = bytes.Read7BitEncodedInt64();
                values.Add(T.FromCount((count += (folded >>> 1) ^ -(folded & 1)) * unit));
                if (values.Count > TrafficTrace.MostMessages)
                    throw new JsonException("A trace is too long.");
            }
        }
        catch (Exception e) when (e is EndOfStreamException or FormatException)
        {
            throw new JsonException("A trace is damaged.", e);
        }
        return values.DrainToImmutable();
    }

    public override void Write(Utf8JsonWriter writer, ImmutableArray<T> value, JsonSerializerOptions options)
    {
        using var bytes = new MemoryStream();
        using var packer = new BinaryWriter(bytes);
        long unit = Math.Max(1, value.Aggregate(0L, (divisor, one) => MathNet.Numerics.Euclid.GreatestCommonDivisor(one.Count, divisor)));
        packer.Write7BitEncodedInt64(unit);
        for (int i = 0; i < value.Length; i++)
        {
            long step = (value[i].Count - (i == 0 ? 0 : value[i - 1].Count)) / unit;
            packer.Write7BitEncodedInt64((step << 1) ^ (step >> 63));
        }
        writer.WriteBase64StringValue(bytes.ToArray());
    }
}
