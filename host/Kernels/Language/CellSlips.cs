using System.Text.RegularExpressions;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>Mistakes about what kind of cell this is. The compiler's own messages on them would only mislead.</summary>
internal static partial class CellSlips
{
    private const string Header = $"#!{ScenarioCell.Magic}";

    /// <summary>A <c>#!scenario</c> line that is not the cell's first.</summary>
    public static CodeDiagnostic? LateScenario(string code) =>
        CellText.MagicLines(code).FirstOrDefault(line => ScenarioCell.Of(line.Value) is not null) is { } late
            ? Under(late, $"{Header} must be the first line of its cell. Give the scenario a cell of its own.")
            : null;

    public static CodeDiagnostic? UnknownCommand(string code) =>
        CellText.MagicLines(code).FirstOrDefault(line => !KernelNames.IsCSharp(CommandOf(line)[2..])) is { } unknown
            ? Under(unknown, $"The lab has no command {CommandOf(unknown)}. " + (Spelling.Distance(CommandOf(unknown), Header) <= 3
                ? $"Did you mean {Header}?"
                : $"It runs C# and {Header} cells. Remove that line; to use another file's code, write #load \"file.csx\"."))
            : null;

    /// <summary>Ask only of a cell that does not compile: a label can look like a key.</summary>
    public static CodeDiagnostic? BareYaml(string code) =>
        FirstKey().Match(code).Groups["key"] is { Success: true } key
        && (key.Value == ScenarioReader.FormatKey || Shape.Of(typeof(Scenario))[key.Value] is not null)
            ? Under(key, code.Contains("\ntransitions:", StringComparison.Ordinal)
                ? "This is YAML, but the cell is read as C#. Put the chain in a file, and write MarkovChain.Load(\"chain.yaml\")."
                : $"This is YAML, but the cell is read as C#. Start it with the line {Header} net, and net will hold the scenario.")
            : null;

    private static string CommandOf(Match line) => line.Value.Trim().Split(' ', '\t')[0];

    private static CodeDiagnostic Under(Group text, string message) =>
        new(text.Index, text.Index + text.Value.TrimEnd().Length, "error", message);

    [GeneratedRegex(@"\A(?>\s|#.*|---)*(?<key>[\w-]+):(?:\s|\z)")]
    private static partial Regex FirstKey();
}
