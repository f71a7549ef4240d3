namespace TrainNetLab.Dependability;

/// <summary>Some measures at evenly spaced times, from the start.</summary>
public sealed class Curves : IResult
{
    internal const int MostCurves = 20;
    private const int Intervals = 100;

    private Curves(string chain, string quantity, IReadOnlyList<Duration> times, IReadOnlyList<(string Name, double[] Values)> series) =>
        (Chain, Quantity, Times, Series) = (chain, quantity, times, series);

    /// <summary>The times at which the curves are known.</summary>
    public IReadOnlyList<Duration> Times { get; }

    /// <inheritdoc/>
    public string Fingerprint => Series.SelectMany(curve => curve.Values).Concat(Times.Select(time => time.TotalHours))
        .Aggregate(new Fingerprinter(), (hash, value) => hash.Add(value)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        new Table(
            Title,
            [TimeHeader, .. Series.Select(curve => curve.Name)],
            Times.Select((time, i) => (object?[])[OnAxis(time), .. Series.Select(curve => curve.Values[i])]))
        {
            Notes = Note is null ? [] : [Note],
        },
    ];

    internal string Chain { get; }

    internal string Title => $"{Chain}: {Quantity.ToLowerInvariant()} over {Times[^1]}";

    internal string Quantity { get; }

    internal IReadOnlyList<(string Name, double[] Values)> Series { get; }

    internal string? Note { get; private init; }

    internal string TimeHeader => Times[^1].InSteps ? "Steps" : InYears ? "Time (years)" : "Time (h)";

    private bool InYears => Times[^1] is { InSteps: false, TotalYears: >= 1 };

    /// <summary>The values of the curve with this name.</summary>
    public IReadOnlyList<double> this[string name] => Series.FirstOrDefault(curve => curve.Name == name).Values
        ?? throw new InputException($"There is no curve \"{name}\". {Spelling.Suggest(name, Series.Select(curve => curve.Name))}");

    /// <summary>The table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();

    internal double OnAxis(Duration time) => InYears ? time.TotalYears : time.TotalHours;

    internal static Curves Trace(
        ChainParts chain, string quantity, Duration until, IReadOnlyList<string> names, Func<string, string?> remark,
        Func<double, double[]> at)
    {
        if (names.Count is 0 or > MostCurves)
            throw new InputException($"There would be {names.Count:N0} curves. Name from 1 to {MostCurves} labels.");
        if (until.TotalHours == 0)
            throw new InputException("A curve needs some time to run. Give a span, such as 20.Years().");
        var even = Enumerable.Range(0, Intervals + 1).Select(step => until.TotalHours * step / Intervals);
        Duration[] times = [.. even.Select(time => until.InSteps ? Math.Round(time).Steps() : new Duration(time)).Distinct()];
        // The last time is the hardest, so a refusal comes at once.
        double[][] points = [.. times.Reverse().Select(time => at(time.TotalHours)).Reverse()];
        var series = names.Select((name, i) => (name, points.Select(point => point[i]).ToArray()));
        return new Curves(chain.Name, quantity, times, [.. series])
        {
            Note = Remarks.Join(names.Select(remark).Append(Remarks.OnChain(chain))),
        };
    }
}
