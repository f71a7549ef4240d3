using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Scripting;

namespace TrainNetLab.Host;

/// <summary>.NET Interactive cuts a cell at its <c>#!</c> and <c>#r</c> lines, and the compiler counts lines within each part.</summary>
/// <param name="source">The whole cell.</param>
/// <param name="text">The part.</param>
/// <param name="before">The code that has run so far.</param>
internal sealed class CellPart(CellSource source, string text, Script before)
{
    /// <summary>Where a place of the part lies in the cell.</summary>
    public int InCell(int position)
    {
        // A part runs on past a line that asks for a package, so each of its lines is looked for in turn.
        int found = Math.Max(0, source.Text.IndexOf(text, StringComparison.Ordinal));
        foreach (string line in text.Split('\n'))
        {
            found = Math.Max(found, source.Text.IndexOf(line, found, StringComparison.Ordinal));
            if (position <= line.Length)
                break;
            (position, found) = (position - line.Length - 1, Math.Min(found + line.Length + 1, source.Text.Length));
        }
        return source.Outward(found + position);
    }

    /// <summary>Where a line of the part, counted from 1, starts in the cell.</summary>
    public int StartOf(int line) => InCell(text.Split('\n').Take(line - 1).Sum(above => above.Length + 1));

    public SemanticModel Compile()
    {
        var compilation = before.ContinueWith(text).GetCompilation();
        return compilation.GetSemanticModel(compilation.SyntaxTrees.Last());
    }
}
