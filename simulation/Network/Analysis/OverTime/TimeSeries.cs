namespace TrainNetLab;

/// <summary>A measure in one step of time.</summary>
/// <param name="Name">The flow, the port or the process's measure.</param>
/// <param name="From">When the step starts.</param>
/// <param name="Until">When the next one does.</param>
/// <param name="Value">The measure in each replication.</param>
/// <param name="Max">For a queue or a recorded value, the most that it reached in any replication.</param>
public sealed record TimeStep(string Name, Time From, Time Until, Estimate Value, double? Max);

/// <summary>A measure over time, in equal steps, for some flows or ports.</summary>
public sealed class TimeSeries : IResult
{
    internal TimeSeries(ScenarioResult result, SeriesLabel label, IReadOnlyList<TimeStep> steps) =>
        (Result, Label, Steps) = (result, label, steps);

    /// <summary>The steps of each name in turn.</summary>
    public IReadOnlyList<TimeStep> Steps { get; }

    /// <inheritdoc/>
    public string Fingerprint => field ??= Steps.Aggregate(new Fingerprinter(), (hash, step) => step.Value.Values
        .Aggregate(hash.Add(step.Name).Add(step.From.Picoseconds).Add(step.Max ?? double.NaN), (sum, value) => sum.Add(value)))
        .ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables
    {
        get
        {
            string unit = Label.Unit.Length == 0 ? "" : $" ({Label.Unit})";
            List<(string, Func<TimeStep, object?>)> columns =
            [
                (Label.Subject, step => step.Name),
                ("From (ms)", step => step.From.TotalMilliseconds),
                ("Until (ms)", step => step.Until.TotalMilliseconds),
                (Label.Measure + unit, step => step.Value),
            ];
            if (Steps.Any(step => step.Max is not null))
                columns.Add(($"Max{unit}", step => step.Max));
            return [Table.Of($"{Label.Measure} over time in {Result.Name}: {ResultTables.Runs(Result)}", Steps, [.. columns])];
        }
    }

    internal ScenarioResult Result { get; }

    internal SeriesLabel Label { get; }

    /// <summary>The steps of one flow, port or measure.</summary>
    public IReadOnlyList<TimeStep> this[string name] =>
        Steps.Where(step => step.Name == name.Replace("->", "→") || step.Name == name).ToList() is [_, ..] own
        ? own
        : throw new InputException($"The series has no \"{name}\". {Spelling.Suggest(name, Steps.Select(step => step.Name).Distinct())}");

    /// <summary>The table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();
}

/// <summary>What a series measures, in what unit, and what its names are the names of.</summary>
internal sealed record SeriesLabel(string Measure, string Unit, string Subject);

/// <summary>Equal steps from one time to another, of which the last may be shorter. Times are picoseconds.</summary>
internal sealed class TimeSteps
{
    private const int Usual = 100, Most = 100_000;

    public TimeSteps(Scenario scenario, Time? step, Time from, Time? to)
    {
        (From, Until) = (from.Picoseconds, (to ?? scenario.Duration).Picoseconds);
        if (From < 0 || Until <= From || Until > Time.Horizon)
            throw new InputException($"The series would run from {from} to {new Time(Until)}. Give 0 s ≤ from < to.");
        Length = step?.Picoseconds ?? Round((Until - From) / Usual);
        if (Length <= 0 || (Until - From - 1) / Length >= Most)
            throw new InputException($"A step of {step} does not cut {new Time(Until - From)} into 1 to {Most:N0} parts. Lengthen it.");
        Length = Math.Min(Length, Until - From);
        Count = (int)((Until - From - 1) / Length) + 1;
    }

    public long From { get; }

    public long Until { get; }

    public long Length { get; }

    public int Count { get; }

    /// <summary>The step that holds a time; null outside them.</summary>
    public int? Of(long time) => time >= From && time < Until ? (int)((time - From) / Length) : null;

    public long Start(int step) => Math.Min(From + (step * Length), Until);

    public long LengthOf(int step) => Start(step + 1) - Start(step);

    /// <summary>Down to 1, 2 or 5 times a power of ten, which the usual periods divide.</summary>
    private static long Round(long length)
    {
        long power = 1;
        while (power * 10 <= length)
            power *= 10;
        return power * (length >= 5 * power ? 5 : length >= 2 * power ? 2 : 1);
    }
}
