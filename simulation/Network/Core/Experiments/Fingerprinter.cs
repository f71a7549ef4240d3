using System.IO.Hashing;
using System.Text;

namespace TrainNetLab;

/// <summary>Hashes a sequence of values into a result's fingerprint.</summary>
internal sealed class Fingerprinter
{
    private readonly XxHash128 hash = new();

    /// <summary>All 128 bits, of which a fingerprint shows half.</summary>
    public string Whole => Convert.ToHexStringLower(hash.GetCurrentHash());

    public Fingerprinter Add(ReadOnlySpan<byte> bytes)
    {
        Add((long)bytes.Length).hash.Append(bytes);
        return this;
    }

    public Fingerprinter Add(long value)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        System.Buffers.Binary.BinaryPrimitives.WriteInt64LittleEndian(bytes, value);
        hash.Append(bytes);
        return this;
    }

    // A NaN's sign differs between processors.
    public Fingerprinter Add(double value) => Add(double.IsNaN(value) ? -1 : BitConverter.DoubleToInt64Bits(value));

    public Fingerprinter Add(string text) => Add(Encoding.UTF8.GetBytes(text));

    public override string ToString() => Convert.ToHexStringLower(hash.GetCurrentHash(), 0, 8);
}
