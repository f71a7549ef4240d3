using System.Collections;

namespace TrainNetLab;

/// <summary>The bounds of several scenarios, such as failure states, by position or by name: <c>bounds["KiEjS"]</c>.</summary>
public sealed class BoundsComparison : IReadOnlyList<ScenarioBounds>, IResult
{
    private readonly IReadOnlyList<ScenarioBounds> all;

    internal BoundsComparison(IReadOnlyList<ScenarioBounds> all) => this.all = all;

    /// <inheritdoc/>
    public string Fingerprint => all.Aggregate(new Fingerprinter(), (hash, bounds) => hash.Add(bounds.Fingerprint)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables => [BoundTables.Compare(all)];

    /// <inheritdoc/>
    public int Count => all.Count;

    /// <inheritdoc/>
    public ScenarioBounds this[int index] => all[index];

    /// <summary>The bounds of the scenario with this name.</summary>
    public ScenarioBounds this[string name] => all.Where(bounds => bounds.Name == name).ToList() switch
    {
        [var bounds] => bounds,
        [] => throw new InputException($"There is no scenario \"{name}\". {Spelling.Suggest(name, all.Select(bounds => bounds.Name))}"),
        _ => throw new InputException($"There are several scenarios \"{name}\". Give each a Name of its own, or ask by position."),
    };

    /// <inheritdoc/>
    public IEnumerator<ScenarioBounds> GetEnumerator() => all.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();
}
