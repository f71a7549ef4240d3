using System.Text;

namespace TrainNetLab;

/// <summary>Writes a table for a document, with the digits that a notebook shows. A user's text never becomes markup.</summary>
internal static class Typesetting
{
    public static string Markdown(Table table)
    {
        var text = new StringBuilder($"**{EscapeMarkdown(table.Title)}**\n\n");
        Line(table.Headers.Select(EscapeMarkdown));
        Line(table.Headers.Select((_, column) => table.IsNumeric(column) ? "---:" : "---"));
        foreach (string[] row in table.Text())
            Line(row.Select(EscapeMarkdown));
        foreach (string note in table.Notes)
            text.Append('\n').Append(EscapeMarkdown(note)).Append('\n');
        return text.ToString();

        void Line(IEnumerable<string> cells) => text.Append("| ").AppendJoin(" | ", cells).Append(" |\n");
    }

    public static string Latex(Table table)
    {
        string alignment = string.Concat(table.Headers.Select((_, column) => table.IsNumeric(column) ? 'r' : 'l'));
        string[] lines =
        [
            @"\begin{table}",
            @"\centering",
            $@"\caption{{{EscapeLatex(table.Title)}}}",
            $@"\begin{{tabular}}{{{alignment}}}",
            @"\toprule",
            Line(table.Headers),
            @"\midrule",
            .. table.Text().Select(Line),
            @"\bottomrule",
            @"\end{tabular}",
            .. table.Notes.Select(note => $@"\par{{\footnotesize {EscapeLatex(note)}}}"),
            @"\end{table}",
        ];
        return string.Join('\n', lines) + '\n';

        static string Line(IEnumerable<string> cells) => string.Join(" & ", cells.Select(EscapeLatex)) + @" \\";
    }

    private static string EscapeMarkdown(string text) => string.Concat(text.Select(c => c switch
    {
        '\\' or '|' or '*' or '_' or '`' or '[' or ']' or '<' or '>' or '&' or '~' or '$' or '#' => $"\\{c}",
        _ => char.IsControl(c) ? " " : c.ToString(),
    }));

    private static string EscapeLatex(string text) => string.Concat(text.Select(c => c switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{c}",
        // At the start of a row these would be read as part of the line break before it.
        '[' or ']' or '*' => $"{{{c}}}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' or '>' or '|' => $"${c}$",
        'µ' or 'μ' => @"$\mu$",
        'λ' => @"$\lambda$",
        '±' => @"$\pm$",
        '×' => @"$\times$",
        '∞' => @"$\infty$",
        '≤' => @"$\leq$",
        '≥' => @"$\geq$",
        '→' => @"$\rightarrow$",
        '−' => "$-$",
        '–' => "--",
        '…' => @"\ldots{}",
        _ => char.IsControl(c) ? " " : c.ToString(),
    }));
}
