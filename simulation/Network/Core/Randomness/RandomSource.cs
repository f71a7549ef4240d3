using System.Globalization;
using System.IO.Hashing;
using System.Numerics;
using System.Text;

namespace TrainNetLab;

/// <summary>
/// Random draws (xoshiro256**) that depend only on a seed, a replication and their owner's name. Adding an owner
/// disturbs no other, so two designs can be compared on the same draws. The draws are the same on every platform.
/// </summary>
public sealed class RandomSource
{
    private ulong a, b, c, d;

    internal RandomSource(long seed, int replication, string owner)
    {
        byte[] name = Encoding.UTF8.GetBytes(string.Create(CultureInfo.InvariantCulture, $"{seed}/{replication}/{owner}"));
        UInt128 first = XxHash128.HashToUInt128(name), second = XxHash128.HashToUInt128(name, seed: 1);
        (a, b, c, d) = ((ulong)first, (ulong)(first >> 64), (ulong)second, (ulong)(second >> 64));
    }

    /// <summary>A number from 0 up to, but not including, 1.</summary>
    public double Uniform() => (NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>A time from zero up to, but not including, <paramref name="limit"/>.</summary>
    public Time Uniform(Time limit) => new(Below(limit.Picoseconds));

    /// <summary>A whole number from 0 up to, but not including, <paramref name="limit"/>.</summary>
    public long Below(long limit)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(limit);
        ulong uneven = (0 - (ulong)limit) % (ulong)limit;
        while (true)
        {
            ulong high = Math.BigMul(NextBits(), (ulong)limit, out ulong low);
            if (low >= uneven)
                return (long)high;
        }
    }

    /// <summary>True with the given probability.</summary>
    public bool Chance(double probability) => Uniform() < probability;

    /// <summary>An exponentially distributed number.</summary>
    public double Exponential(double mean) => -mean * PortableMath.Log(1 - Uniform());

    /// <summary>An exponentially distributed time, cut off at the clock's 36 days.</summary>
    public Time Exponential(Time mean) => new((long)Math.Min(Exponential(mean.Picoseconds) + 0.5, Time.Horizon));

    internal ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(b * 5, 7) * 9, shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return result;
    }
}
