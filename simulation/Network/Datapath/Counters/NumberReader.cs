using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Reads what <see cref="RunBytes"/> wrote, several times as fast as a <see cref="BinaryReader"/>.</summary>
internal ref struct NumberReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;

    public int Position { readonly get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Next()
    {
        int at = Position;
        long part = bytes[at++], number = part & 0x7F;
        for (int shift = 7; part > 0x7F; shift += 7)
            number |= ((part = bytes[at++]) & 0x7F) << shift;
        Position = at;
        return number;
    }

    /// <summary>Passes over the zeros among the next so many numbers, up to the first that is not, and says how many there were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SkipZeros(int most)
    {
        if (most == 0 || bytes[Position] != 0)
            return 0;
        int zeros = bytes.Slice(Position, most).IndexOfAnyExcept((byte)0) is >= 0 and var found ? found : most;
        Position += zeros;
        return zeros;
    }

    public ReadOnlySpan<byte> Take(int count) => bytes[Position..(Position += count)];
}
