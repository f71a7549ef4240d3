using System.Text.Json;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>A quantity that is one exact count of its smallest unit.</summary>
internal interface IQuantity<TSelf> where TSelf : struct, IQuantity<TSelf>
{
    static abstract UnitSystem Units { get; }

    long Count { get; }

    static abstract TSelf FromCount(long count);
}

/// <summary>Stores a quantity as its count.</summary>
internal sealed class QuantityConverter<T> : JsonConverter<T> where T : struct, IQuantity<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        T.FromCount(reader.GetInt64());

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value.Count);
}
