namespace TrainNetLab.Dependability;

/// <summary>A number that a solver gave, and how.</summary>
internal sealed record Answer(double Value, string Method)
{
    public double? Complement { get; init; }

    public string? Note { get; init; }
}

/// <summary>One number about a chain. It converts to a <c>double</c>.</summary>
public sealed class ChainMeasure : IResult
{
    private readonly Func<MarkovChain, Answer> solve;
    private readonly Lazy<MeasuredRange?> range;

    internal ChainMeasure(MarkovChain chain, string question, string unit, string? remark, Func<MarkovChain, Answer> solve)
    {
        (Chain, Name, Unit, this.solve) = (chain, question, unit, solve);
        var answer = solve(chain);
        Answer = answer with { Note = Remarks.Join(remark, answer.Note, Remarks.OnChain(chain.Parts)) };
        range = new(() => MeasuredRange.Of(this));
    }

    /// <summary>What was asked.</summary>
    public string Name { get; }

    /// <summary>The answer. Times are in hours or in steps, and rates an hour.</summary>
    public double Value => Answer.Value;

    /// <summary>The unit of the value; empty for a probability or a reward's mean.</summary>
    public string Unit { get; }

    /// <summary>For a probability, that of the opposite. It is summed directly, so it keeps its digits when it is tiny.</summary>
    public double? Complement => Answer.Complement;

    /// <summary>
    /// The least and greatest value with each measured rate at either end of its interval; null if the chain has none.
    /// </summary>
    public (double Low, double High)? Range => range.Value is { } known ? (known.Low.Value, known.High.Value) : null;

    /// <inheritdoc/>
    public string Fingerprint => new Fingerprinter().Add(Value).Add(Complement ?? double.NaN).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables
    {
        get
        {
            List<object?[]> rows = [[Name, Value]];
            if (Complement is { } opposite && Value > 0.99)
                rows.Add(["The opposite, computed directly", opposite]);
            if (range.Value is not var (low, high, notes))
                return [new Table(Chain.Name, ["Measure", Header("Value")], rows) { Notes = Notes }];
            object?[][] ends = [[low.Value, high.Value], [high.Complement, low.Complement]];
            string[] headers = ["Measure", Header("Value"), Header("From"), Header("To")];
            var wider = rows.Zip(ends, object?[] (row, end) => [.. row, .. end]);
            return [new Table(Chain.Name, headers, wider) { Notes = [.. notes, .. Notes] }];
        }
    }

    internal MarkovChain Chain { get; }

    internal Answer Answer { get; }

    internal string[] Notes => [.. new[] { Answer.Note, $"Solved by {Answer.Method}." }.OfType<string>()];

    /// <summary>The value.</summary>
    public static implicit operator double(ChainMeasure measure) => measure.Value;

    /// <summary>How the measure changes with each of the chain's rates.</summary>
    public Sensitivity Sensitivity() => new(this);

    /// <summary>The question and its answer.</summary>
    public override string ToString() => $"{Name}: {Figures.Text(Value)} {Unit}".TrimEnd()
        + (Range is var (low, high) ? $" ({Figures.Text(low)} to {Figures.Text(high)})" : "");

    internal string Header(string name) => Unit.Length > 0 ? $"{name} ({Unit})" : name;

    /// <summary>The same question of the chain with other rates.</summary>
    internal Answer With(IEnumerable<Jump> jumps) =>
        solve(MarkovChain.From(Chain.Parts with { Jumps = new Jumps(Chain.Parts.Count, [.. jumps]), Measured = [] }));
}
