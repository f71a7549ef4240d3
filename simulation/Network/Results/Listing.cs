using System.Collections;

namespace TrainNetLab;

/// <summary>A list that shows itself as a table. Ask for an item by position or by name.</summary>
public sealed class Listing<T> : IReadOnlyList<T>, IResult
{
    private readonly IReadOnlyList<T> items;
    private readonly Func<T, string> nameOf;
    private readonly Lazy<Table> table;

    internal Listing(IReadOnlyList<T> items, Func<T, string> nameOf, Func<IReadOnlyList<T>, Table> table) =>
        (this.items, this.nameOf, this.table) = (items, nameOf, new(() => table(items)));

    /// <inheritdoc/>
    public int Count => items.Count;

    /// <inheritdoc/>
    public string Fingerprint => table.Value.Rows.SelectMany(row => row)
        .Aggregate(new Fingerprinter(), (hash, cell) => hash.Add(FormattableString.Invariant($"{cell}"))).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables => [table.Value];

    /// <inheritdoc/>
    public T this[int index] => items[index];

    /// <summary>The item with this name.</summary>
    public T this[string name] => items.FirstOrDefault(item => nameOf(item) == name)
        ?? throw new InputException($"There is no \"{name}\" in this list. {Spelling.Suggest(name, items.Select(nameOf))}");

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The table as plain text.</summary>
    public override string ToString() => table.Value.ToString();
}
