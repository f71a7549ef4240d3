using System.Collections;

namespace TrainNetLab.Wayside;

/// <summary>What came of each of a scenario's safety connections, in their order.</summary>
public sealed class SafetyResults : IReadOnlyList<SafetyResult>, IResult, IResultSection
{
    private readonly IReadOnlyList<SafetyResult> all;

    internal SafetyResults(IReadOnlyList<SafetyResult> all) => this.all = all;

    /// <inheritdoc/>
    public int Count => all.Count;

    /// <inheritdoc/>
    public string Fingerprint => all.Aggregate(new Fingerprinter(), (hash, one) => hash.Add(one.Fingerprint)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables => [SafetyTables.Summary(SafetyTables.Title, all)];

    IEnumerable<Table> IResultSection.Tables => [SafetyTables.Summary(SafetyTables.Title, all, withWarnings: false)];

    IEnumerable<string> IResultSection.Warnings => all.SelectMany(connection => connection.Warnings);

    /// <inheritdoc/>
    public SafetyResult this[int index] => all[index];

    /// <inheritdoc/>
    public IEnumerator<SafetyResult> GetEnumerator() => all.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();
}
