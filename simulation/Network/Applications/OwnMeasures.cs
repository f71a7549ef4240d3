using System.Runtime.InteropServices;

namespace TrainNetLab;

/// <summary>
/// The values and counters that one run's processes record. Each has a section of the run's bytes, and so is fingerprinted.
/// </summary>
internal sealed class OwnMeasures(Engine engine, Time warmup, IMessageTap? tap)
{
    /// <summary>A section's name is one of these, the measure's name, a line end and its unit.</summary>
    public const string ValueSection = "value ", CounterSection = "counter ";

    /// <summary>The rows of a section: the measure's totals, then its positive and its negative values by bucket.</summary>
    public const int Totals = 0, Positive = 1, Negative = 2;

    /// <summary>A bucket is the leading bits of a double: its exponent, and 64 steps to each doubling.</summary>
    public const int BucketShift = 46;

    private const int MostNames = 1_000;
    private const double Largest = 1e150;

    private readonly Dictionary<string, Tally> tallies = [];

    public void Record(string name, double value, string unit)
    {
        var tally = Find(name, unit ?? "");
        if (!(Math.Abs(value) <= Largest))
        {
            throw new InputException(
                FormattableString.Invariant($"A process records {value} as {name}. Record a finite number below 1e150."));
        }
        tap?.Measured(name, engine.Clock, value);
        if (engine.Clock < warmup.Picoseconds)
            return;
        (tally.Count, tally.Sum) = (tally.Count + 1, tally.Sum + value);
        (tally.Min, tally.Max) = (Math.Min(tally.Min, value), Math.Max(tally.Max, value));
        int bucket = (int)(BitConverter.DoubleToInt64Bits(Math.Abs(value)) >> BucketShift);
        CollectionsMarshal.GetValueRefOrAddDefault(tally.Buckets, value < 0 ? ~bucket : bucket, out _)++;
    }

    public void Count(string name, long by)
    {
        var tally = Find(name, null);
        tap?.Measured(name, engine.Clock, by);
        if (engine.Clock >= warmup.Picoseconds)
            tally.Count = checked(tally.Count + by);
    }

    public void WriteSections(BinaryWriter writer)
    {
        foreach (var (name, tally) in tallies.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            writer.WriteCells($"{(tally.Unit is null ? CounterSection : ValueSection)}{name}\n{tally.Unit}",
            [
                new(Totals, 0, tally.Count),
                .. new[] { tally.Sum, tally.Min, tally.Max }
                    .Select(total => new SectionCell(Totals, 0, BitConverter.DoubleToInt64Bits(total))),
                .. tally.Buckets.OrderBy(bucket => bucket.Key).Select(bucket =>
                    bucket.Key < 0 ? new SectionCell(Negative, ~bucket.Key, bucket.Value) : new(Positive, bucket.Key, bucket.Value)),
            ]);
        }
    }

    /// <summary>What is wrong if one name is used for two things. A counter has no unit.</summary>
    public static InputException Clash(string name, string? unit, string? other) => new(
        unit is null || other is null
            ? $"Processes use \"{name}\" both as a value and as a counter. Rename one."
            : $"Processes record \"{name}\" both in \"{unit}\" and in \"{other}\". Keep to one unit.");

    private Tally Find(string name, string? unit)
    {
        if (name is not null && tallies.TryGetValue(name, out var known))
            return known.Unit == unit ? known : throw Clash(name, known.Unit, unit);
        if (string.IsNullOrWhiteSpace(name) || $"{name}{unit}" is { Length: > Limits.Name } || $"{name}{unit}".Any(char.IsControl))
            throw new InputException($"A process's value or counter needs a name of 1 to {Limits.Name} characters, on one line.");
        return tallies.Count < MostNames
            ? tallies[name] = new Tally(unit)
            : throw new InputException(
                $"Processes record over {MostNames:N0} names, such as \"{name}\". Keep changing parts out of them.");
    }

    private sealed class Tally(string? unit)
    {
        public long Count;
        public double Sum, Min = double.PositiveInfinity, Max = double.NegativeInfinity;

        public string? Unit => unit;

        public Dictionary<int, long> Buckets { get; } = [];
    }
}
