namespace TrainNetLab;

/// <summary>A file of samples that has been saved.</summary>
public sealed class SampleFile : IResult
{
    private readonly IReadOnlyList<FlowResult> flows;

    internal SampleFile(string path, long rows, ScenarioResult result, IReadOnlyList<FlowResult> flows) =>
        (Path, Rows, Result, this.flows) = (path, rows, result, flows);

    /// <summary>The file's name.</summary>
    public string Path { get; }

    /// <summary>How many samples it holds.</summary>
    public long Rows { get; }

    /// <summary>The result of the runs that they are from.</summary>
    public ScenarioResult Result { get; }

    /// <inheritdoc/>
    public string Fingerprint => Result.Fingerprint;

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        Table.Of(FormattableString.Invariant($"{Path}: {Rows:N0} samples of {Result.Name}, from {ResultTables.Runs(Result)}"), flows,
            ("Flow", flow => flow.Name), ("Received", flow => flow.Received), ("Lost", flow => flow.Dropped)) with
        {
            Notes = Warning is null ? [] : [$"Warning: {Warning}"],
        },
    ];

    internal string? Warning => flows.Sum(flow => flow.NotSent) is > 0 and var count
        ? FormattableString.Invariant(
            $"{count:N0} more messages were due while their source was down. They were not sent, and have no rows.")
        : null;

    /// <summary>The file's table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();
}
