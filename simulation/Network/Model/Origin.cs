using System.Reflection;

namespace TrainNetLab;

/// <summary>Where in a file a part of a scenario was written. All origins are equal, so that they never set two parts apart.</summary>
/// <param name="File">The file's name.</param>
/// <param name="Line">The line on which the part starts.</param>
/// <param name="Column">The column at which it starts.</param>
/// <param name="Values">The place of each value, by the name of its C# property.</param>
internal readonly record struct Origin(
    string? File, int? Line, int? Column, IReadOnlyDictionary<string, (int Line, int Column)>? Values = null)
{
    private static readonly PropertyInfo OriginProperty = typeof(IWritten).GetProperty(nameof(IWritten.Origin))!;

    /// <summary>A problem with one property's value, placed there if it was written, and at the part if not.</summary>
    public Problem Problem(string property, string message) =>
        Values is not null && Values.TryGetValue(property, out var place)
            ? new(message, File, place.Line, place.Column)
            : new(message, File, Line, Column);

    /// <summary>Places a new record here, which was read from this part of a file or stands for it.</summary>
    public T Mark<T>(T record) where T : IWritten
    {
        OriginProperty.SetValue(record, this);
        return record;
    }

    public bool Equals(Origin other) => true;

    public override int GetHashCode() => 0;
}

/// <summary>A part of a scenario that remembers where it was written.</summary>
internal interface IWritten
{
    Origin Origin { get; init; }
}
