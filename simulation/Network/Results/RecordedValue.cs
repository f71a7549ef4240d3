namespace TrainNetLab;

/// <summary>What processes recorded under one name, in the counted time.</summary>
public sealed class RecordedValue
{
    internal RecordedValue(string name, string unit) => (Name, Unit) = (name, unit);

    /// <summary>The name that it was recorded under.</summary>
    public string Name { get; }

    /// <summary>Its unit; empty if it has none.</summary>
    public string Unit { get; }

    /// <summary>How many values there are, in all replications.</summary>
    public long Count { get; internal init; }

    /// <summary>Each replication's mean; NaN where it recorded none.</summary>
    public Estimate Mean { get; internal init; } = null!;

    /// <summary>Each replication's smallest value.</summary>
    public Estimate Min { get; internal init; } = null!;

    /// <summary>Each replication's largest value.</summary>
    public Estimate Max { get; internal init; } = null!;

    /// <summary>Each replication's sum.</summary>
    public Estimate Sum { get; internal init; } = null!;

    /// <summary>
    /// How many values of all replications lie in each range. A range spans at most 1/64 of its size; empty ones are left out.
    /// </summary>
    public IReadOnlyList<(double From, double To, long Count)> Histogram { get; internal init; } = [];

    internal IReadOnlyList<Table> Tables => [OwnMeasuresResult.ValueTable(Name, [this])];

    /// <summary>The value that this many percent of all do not exceed, within 1%; NaN if there are none.</summary>
    public double Percentile(double percent)
    {
        long rank = DelayDistribution.Rank(percent, Count), seen = 0;
        if (rank <= 1 || rank == Count)
            return Count == 0 ? double.NaN : rank == Count ? Histogram[^1].To : Histogram[0].From;
        var (from, to, _) = Histogram.First(range => (seen += range.Count) >= rank);
        // A range starts at a round number, which is what a queue's length or any other count is.
        return double.IsInteger(from) && to - from < 1 ? from : double.IsInteger(to) && to < 0 && to - from < 1 ? to : (from + to) / 2;
    }

    /// <summary>The value as a table of one row.</summary>
    public override string ToString() => Tables[0].ToString();
}

public sealed partial class ScenarioResult
{
    /// <summary>What processes recorded with <see cref="NodeContext.Record(string, double, string)"/>, in order of their names.</summary>
    public IReadOnlyList<RecordedValue> Values => Own.Values;

    /// <summary>Each replication's total of what processes counted with <see cref="NodeContext.Count"/>, by name.</summary>
    public IReadOnlyDictionary<string, Estimate> Counters => Own.Counters;

    internal OwnMeasuresResult Own { get; init; } = OwnMeasuresResult.None;

    /// <summary>What processes recorded under a name: <c>result.Value("round trip").Mean</c>.</summary>
    public RecordedValue Value(string name) => Values.FirstOrDefault(value => value.Name == name) ?? throw new InputException(
        $"No process of {Name} recorded \"{name}\". "
        + (Counters.ContainsKey(name) ? "It is a counter: ask for Counter." : Spelling.Suggest(name, Values.Select(value => value.Name))));

    /// <summary>Each replication's total of a counter. One that may never count is made known with <c>node.Count(name, 0)</c>.</summary>
    public Estimate Counter(string name) => Counters.GetValueOrDefault(name) ?? throw new InputException(
        $"No process of {Name} counted \"{name}\". If it may stay at zero, start with node.Count(\"{name}\", 0). "
        + Spelling.Suggest(name, Counters.Keys));
}
