using System.Runtime.InteropServices;

namespace TrainNetLab;

/// <summary>The values and counters of a scenario's processes, and their tables.</summary>
internal sealed record OwnMeasuresResult(IReadOnlyList<RecordedValue> Values, IReadOnlyDictionary<string, Estimate> Counters)
{
    private const int MostCompared = 6;

    public static OwnMeasuresResult None { get; } = new([], new Dictionary<string, Estimate>());

    public IEnumerable<Table> Tables
    {
        get
        {
            if (Values.Count > 0)
                yield return ValueTable("Recorded values", Values);
            if (Counters.Count > 0)
            {
                yield return Table.Of("Counters", Counters, ("Counter", counter => counter.Key),
                    ("In a replication", counter => counter.Value), ("In all", counter => (long)counter.Value.Values.Sum()));
            }
        }
    }

    public static Table ValueTable(string title, IReadOnlyList<RecordedValue> values)
    {
        var table = Table.Of(title, values,
            ("Value", value => value.Name),
            ("Unit", value => value.Unit),
            ("Count", value => value.Count),
            ("Mean", value => value.Mean),
            ("Min", value => value.Percentile(0)),
            ("Median", value => value.Percentile(50)),
            ("p99", value => value.Percentile(99)),
            ("Max", value => value.Percentile(100)));
        return table with { Notes = [.. ResultTables.PartlyKnown(table)] };
    }

    /// <summary>A study's table, with a column for the mean of each of the first values, and for each of the first counters.</summary>
    public static Table AddTo(Table table, IReadOnlyList<ScenarioResult> results)
    {
        var means = results.Select(result => result.Values.Select(value => (Header: Header(value), Cell: value.Mean))
            .Concat(result.Counters.Select(counter => (Header: counter.Key, Cell: counter.Value))).ToList()).ToList();
        string[] headers = [.. means.SelectMany(own => own).Select(mean => mean.Header).Distinct()],
            shown = [.. headers.Take(MostCompared)];
        if (headers.Length == 0 || table.Rows.Count != results.Count)
            return table;
        var rows = table.Rows.Zip(means, IReadOnlyList<object?> (row, own) =>
            [.. row, .. shown.Select(header => own.Find(mean => mean.Header == header).Cell)]);
        string[] more = headers.Length > shown.Length ? [$"Each result has more of its processes' {headers.Length:N0} measures."] : [];
        return new Table(table.Title, [.. table.Headers, .. shown], rows)
        { Notes = [.. table.Notes, .. more], ThreeDecimals = table.ThreeDecimals };

        static string Header(RecordedValue value) =>
            value.Unit.Length == 0 ? $"{value.Name} mean" : $"{value.Name} mean ({value.Unit})";
    }
}

/// <summary>Merges what <see cref="OwnMeasures"/> wrote in each run.</summary>
internal sealed class OwnMeasuresTotals
{
    private readonly SortedDictionary<string, Runs> measures = new(StringComparer.Ordinal);
    private int replications;

    public void Add(RunSections sections)
    {
        foreach (string section in sections.Names)
        {
            bool isValue = section.StartsWith(OwnMeasures.ValueSection, StringComparison.Ordinal);
            if ((!isValue && !section.StartsWith(OwnMeasures.CounterSection, StringComparison.Ordinal))
                || section[(isValue ? OwnMeasures.ValueSection : OwnMeasures.CounterSection).Length..]
                    .Split('\n') is not [var name, var unit])
            {
                continue;
            }
            var runs = measures.GetValueOrDefault(name) ?? (measures[name] = new Runs(isValue ? unit : null));
            if (runs.Unit != (isValue ? unit : null))
                throw OwnMeasures.Clash(name, runs.Unit, isValue ? unit : null);
            runs.Add(replications, sections[section]);
        }
        replications++;
    }

    public OwnMeasuresResult Build() => measures.Count == 0 ? OwnMeasuresResult.None : new(
        [.. measures.Where(pair => pair.Value.Unit is not null).Select(pair => pair.Value.AsValue(pair.Key, replications))],
        measures.Where(pair => pair.Value.Unit is null)
            .ToDictionary(pair => pair.Key, pair => pair.Value.Each(replications, totals => totals.Count)));

    private readonly record struct Totals(long Count, double Sum, double Min, double Max);

    /// <summary>One measure in each run that knew it.</summary>
    private sealed class Runs(string? unit)
    {
        private readonly Dictionary<int, Totals> totals = [];
        private readonly Dictionary<(bool IsNegative, int Bucket), long> buckets = [];

        public string? Unit => unit;

        public void Add(int replication, IReadOnlyList<SectionCell> cells)
        {
            totals[replication] = new(cells[0].Value, Real(cells[1].Value), Real(cells[2].Value), Real(cells[3].Value));
            foreach (var (row, bucket, count) in cells.Where(cell => cell.Row != OwnMeasures.Totals))
                CollectionsMarshal.GetValueRefOrAddDefault(buckets, (row == OwnMeasures.Negative, bucket), out _) += count;
        }

        public Estimate Each(int replications, Func<Totals, double> measure) =>
            new(Enumerable.Range(0, replications).Select(run => measure(totals.GetValueOrDefault(run))), unit ?? "");

        public RecordedValue AsValue(string name, int replications)
        {
            var (min, max) = (totals.Values.Min(run => run.Min), totals.Values.Max(run => run.Max));
            return new(name, unit!)
            {
                Count = totals.Values.Sum(run => run.Count),
                // Rounding in the sum would give equal values a mean that varies.
                Mean = Each(replications, run => run.Count == 0 ? double.NaN : Math.Clamp(run.Sum / run.Count, run.Min, run.Max)),
                Min = Each(replications, run => run.Count == 0 ? double.NaN : run.Min),
                Max = Each(replications, run => run.Count == 0 ? double.NaN : run.Max),
                Sum = Each(replications, run => run.Sum),
                Histogram =
                [
                    .. from bucket in buckets
                       let near = Real((long)bucket.Key.Bucket << OwnMeasures.BucketShift)
                       let far = Real((bucket.Key.Bucket + 1L) << OwnMeasures.BucketShift)
                       let range = bucket.Key.IsNegative ? (From: -far, To: -near) : (From: near, To: far)
                       orderby range.From
                       select (Math.Max(min, range.From), Math.Min(max, range.To), bucket.Value),
                ],
            };
        }

        private static double Real(long bits) => BitConverter.Int64BitsToDouble(bits);
    }
}
