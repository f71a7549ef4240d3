using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>What can be told from a cell's source without compiling it.</summary>
internal static partial class CellText
{
    public static bool AsksForPackages(string code) => FirstPackageLine(code) is not null;

    /// <summary>Where the first line starts that asks for a package.</summary>
    public static int? FirstPackageLine(string code) => PackageLine().Matches(WithoutOwnPackages(code))
        .FirstOrDefault(line => line.Value.TrimStart().StartsWith("#r", StringComparison.Ordinal))?.Index;

    /// <summary>Blanks the line that loads the lab into another kernel, so that one notebook runs in both.</summary>
    public static string WithoutOwnPackages(string code) => OwnPackageLine().Replace(code, Blank);

    /// <summary>Blanks the lines that are for .NET Interactive rather than the compiler, and keeps every offset.</summary>
    public static string CSharpAlone(string code) => MagicLine().Replace(PackageLine().Replace(code, Blank), Blank);

    public static MatchCollection MagicLines(string code) => MagicLine().Matches(code);

    public static bool MayUpdateADisplay(string code) => code.Contains("Update", StringComparison.Ordinal);

    public static bool QuotesOnlyInAComment(string code, string text) =>
        code.Contains($"{text}\"", StringComparison.Ordinal) && !WithoutComments(code).Contains(text, StringComparison.Ordinal);

    public static bool ReadsByAComputedName(string code) => ComputedRead().IsMatch(WithoutComments(code));

    private static string WithoutComments(string code) => ScenarioCell.Of(code) is not null ? YamlComment().Replace(code, "")
        : string.Concat(SyntaxFactory.ParseTokens(code).Select(token =>
            string.Concat(token.LeadingTrivia.Where(trivia => trivia.IsDirective)) + token.Text));

    private static string Blank(Match line) => new(' ', line.Length);

    [GeneratedRegex("""^[ \t]*#[ri][ \t]+"nuget:.*""", RegexOptions.Multiline)]
    private static partial Regex PackageLine();

    [GeneratedRegex("""^[ \t]*#r[ \t]+"nuget:[ \t]*TrainNetLab\.(Interactive|Network|Wayside|Dependability)[ \t]*[,"].*""",
        RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex OwnPackageLine();

    [GeneratedRegex(@"^[ \t]*#!.*", RegexOptions.Multiline)]
    private static partial Regex MagicLine();

    [GeneratedRegex(@"(^|\s)#(?!!).*", RegexOptions.Multiline)]
    private static partial Regex YamlComment();

    [GeneratedRegex("""(File\.(Read|Open)\w*|StreamReader|FileStream)(?!\(@?"[^"]*"[,)])[(),]""")]
    private static partial Regex ComputedRead();
}
