using System.Collections;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>The results of one design at several values of its settings, all run on the same random numbers.</summary>
public sealed class Sweep<TResult> : IReadOnlyList<TResult>, IResult where TResult : IResult
{
    internal Sweep(IReadOnlyList<Setting[]> points, Study<TResult> study) => (Points, Study) = (points, study);

    /// <summary>The settings' names, in the order of the table's first columns.</summary>
    public IReadOnlyList<string> Settings => [.. Points[0].Select(setting => setting.Name)];

    /// <summary>The same results as a plain study, each named after its settings.</summary>
    public Study<TResult> Study { get; }

    /// <inheritdoc/>
    public string Fingerprint => Study.Fingerprint;

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables
    {
        get
        {
            // The settings take the place of the column that spells them out as names.
            var plain = Study.Tables[0];
            if (plain.Rows.Count != Count)
                return [plain];
            int names = plain.Rows.Select((row, i) => Equals(row[0], Study.Experiments[i].Name)).All(same => same) ? 1 : 0;
            return [WithSettings(plain.Title, plain.Headers.Skip(names), i => plain.Rows[i].Skip(names)) with { Notes = plain.Notes }];
        }
    }

    /// <inheritdoc/>
    public int Count => Study.Count;

    internal IReadOnlyList<Setting[]> Points { get; }

    /// <inheritdoc/>
    public TResult this[int index] => Study[index];

    /// <summary>The result at these values, one for each setting: <c>sweep.At(4, 1.Gbps())</c>.</summary>
    public TResult At(params object?[] values)
    {
        string[] wanted = [.. values.Select(Setting.Text)];
        int index = Points.ToList().FindIndex(point => point.Select(setting => Setting.Text(setting.Value)).SequenceEqual(wanted));
        return index >= 0 ? this[index] : throw new InputException(
            $"The sweep has no point at ({string.Join(", ", wanted)}). "
            + $"Give a value for each setting; its first point is {Study.Experiments[0].Name}.");
    }

    /// <summary>A tidy table of one measure: a row for each point, with its settings and its interval.</summary>
    /// <param name="measure">Reads the measure from a result.</param>
    /// <param name="name">What to call it. By default, its code.</param>
    public Table Tabulate(Func<TResult, Measurement> measure, [CallerArgumentExpression(nameof(measure))] string? name = null)
    {
        var estimates = Study.Estimates(measure);
        name = Measure.Name(name);
        string title = $"{name} by {string.Join(" and ", Settings)}";
        return WithSettings(title, [Measure.Header(name, estimates[0].Unit)], i => [estimates[i]]) with
        {
            Notes = MeasureWarnings.Of(Study.Outcomes.Select((outcome, i) => (outcome.Experiment.Name, outcome, estimates[i]))),
        };
    }

    /// <inheritdoc/>
    public IEnumerator<TResult> GetEnumerator() => Study.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The sweep's table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();

    private Table WithSettings(string title, IEnumerable<string> headers, Func<int, IEnumerable<object?>> cells) =>
        new(title, Settings.Concat(headers), Points.Select((point, i) => point.Select(setting => setting.Cell).Concat(cells(i)).ToArray()));
}
