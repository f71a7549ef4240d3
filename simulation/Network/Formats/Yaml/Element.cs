namespace TrainNetLab;

/// <summary>A part of a document, from YAML or from a table, before it is given a type.</summary>
/// <param name="At">Where it was written.</param>
internal abstract record Element(Place At)
{
    /// <summary>What kind of thing was written, for messages.</summary>
    public abstract string Description { get; }

    /// <summary>One value. Its text is null where YAML has nothing, <c>~</c> or <c>null</c>.</summary>
    internal sealed record Scalar(string? Text, Place At) : Element(At)
    {
        public override string Description => Text is null ? "no value" : $"\"{(Text.Length > 60 ? Text[..60] + '…' : Text)}\"";
    }

    internal sealed record Sequence(IReadOnlyList<Element> Items, Place At) : Element(At)
    {
        public override string Description => "a list";
    }

    internal sealed record Mapping(IReadOnlyList<Entry> Entries, Place At) : Element(At)
    {
        public override string Description => "keys and values";

        public Element? this[string key] => Entries.FirstOrDefault(entry => Keys.Same(entry.Key, key))?.Value;
    }

    /// <summary>A key, where the key was written, and its value.</summary>
    internal sealed record Entry(string Key, Place At, Element Value);
}

/// <summary>A line and a column of a file, counted from 1. In a table, the column counts cells.</summary>
internal readonly record struct Place(string File, int Line, int Column)
{
    public Problem Problem(string message) => new(message, File, Line, Column);
}
