namespace TrainNetLab;

/// <summary>One thing that is wrong with an input: where it is, what it is, and how to mend it.</summary>
/// <param name="Message">What is wrong, and the cure.</param>
/// <param name="File">The file, if the input came from one.</param>
/// <param name="Line">The line, counted from 1.</param>
/// <param name="Column">The column, counted from 1.</param>
public sealed record Problem(string Message, string? File = null, int? Line = null, int? Column = null)
{
    /// <summary>The problem as compilers print theirs: <c>file:line:column: message</c>.</summary>
    public override string ToString()
    {
        string place = string.Join(':', new object?[] { File, Line, Column }.OfType<object>());
        return place.Length == 0 ? Message : $"{place}: {Message}";
    }
}
