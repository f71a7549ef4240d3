namespace TrainNetLab;

/// <summary>The arithmetic of periods.</summary>
internal static class Cycles
{
    public static long Gcd(long a, long b) => (long)System.Numerics.BigInteger.GreatestCommonDivisor(a, b);

    /// <summary>The least common multiple, or <see cref="long.MaxValue"/> if it is larger.</summary>
    public static long Lcm(long a, long b) => a == long.MaxValue ? a : (long)Int128.Min((Int128)(a / Gcd(a, b)) * b, long.MaxValue);

    public static long Mod(long value, long unit) => value % unit is var rest && rest < 0 ? rest + unit : rest;

    public static long Floor(long value, long unit) => value - Mod(value, unit);

    public static long Ceiling(long value, long unit) => Floor(value + unit - 1, unit);
}
