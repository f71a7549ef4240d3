namespace TrainNetLab;

/// <summary>
/// Functions built from IEEE 754's four operations alone, so that their last bits are the same on every platform.
/// Each is within a few units in the last place.
/// </summary>
internal static class PortableMath
{
    // ln 2 in two parts; the first has few enough bits that its product with an exponent is exact.
    private const double Ln2High = 0.693145751953125;
    private const double Ln2Low = 1.42860682030941723212e-6;

    /// <summary>The natural logarithm, as 2 artanh((m − 1) / (m + 1)) of the mantissa m.</summary>
    public static double Log(double x)
    {
        if (!(x > 0) || double.IsPositiveInfinity(x))
            return x == 0 ? double.NegativeInfinity : x > 0 ? x : double.NaN;
        int exponent = Math.ILogB(x);
        double mantissa = Math.ScaleB(x, -exponent);
        if (mantissa > Math.Sqrt(2))
            (mantissa, exponent) = (mantissa / 2, exponent + 1);
        double s = (mantissa - 1) / (mantissa + 1), square = s * s, series = 0;
        for (int odd = 23; odd >= 1; odd -= 2)
            series = (series * square) + (1.0 / odd);
        return (exponent * Ln2High) + ((2 * s * series) + (exponent * Ln2Low));
    }

    /// <summary>The exponential, as a Taylor series after taking out a power of two.</summary>
    public static double Exp(double x)
    {
        if (Math.Abs(x) > 750)
            return x > 0 ? double.PositiveInfinity : 0;
        double exponent = Math.Round(x / (Ln2High + Ln2Low));
        double rest = x - (exponent * Ln2High) - (exponent * Ln2Low), series = 1;
        for (int n = 14; n >= 1; n--)
            series = 1 + (series * rest / n);
        return Math.ScaleB(series, (int)exponent);
    }
}
