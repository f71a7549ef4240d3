using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using TrainNetLab.Dependability;

namespace TrainNetLab.Host;

/// <summary>Tells how to write a quantity in C#, where it has no unit, or has one as in YAML.</summary>
internal static partial class UnitCures
{
    private const int LongestQuoted = 40;

    /// <summary>The calls that give a number its unit, such as <c>Milliseconds</c>.</summary>
    private static readonly MethodInfo[] Units =
    [
        .. new[] { typeof(Quantities), typeof(LongUnits) }.SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
            .Where(method => method.IsGenericMethodDefinition).Select(method => method.MakeGenericMethod(typeof(int))),
    ];

    /// <summary>For <c>Duration = 5</c>, <c>Duration = "5 ms"</c> and <c>delay &gt; 5</c>. The message names the two types.</summary>
    public static string? OfConversion(SyntaxNode node, string message)
    {
        string[] types = [.. QuotedType().Matches(message).Select(match => match.Groups["name"].Value)];
        if (types is not [.., var one, var other])
            return null;
        var (given, wanted) = node is BinaryExpressionSyntax && IsPlain(other) ? (other, one) : (one, other);
        var units = Array.FindAll(Units, unit => unit.ReturnType.Name == wanted);
        if (units.Length == 0 || !IsPlain(given))
            return null;
        if (node is BinaryExpressionSyntax operation && types.Length > 2)
            node = given == one ? operation.Left : operation.Right;
        if (node is LiteralExpressionSyntax { Token.Value: string text } && Written().Match(text) is { Success: true } quantity
            && CallFor(quantity, units) is { } call)
        {
            return $"Write {call}.";
        }
        string number = given is "string" or "TimeSpan" || node.Span.Length > LongestQuoted ? "5"
            : node is LiteralExpressionSyntax or IdentifierNameSyntax ? $"{node}" : $"({node})";
        return $"Give the number its unit: {string.Join(", ", units.Select(unit => $"{number}.{unit.Name}()"))}.";
    }

    /// <summary>For <c>5.ms()</c>.</summary>
    public static string? OfMember(SimpleNameSyntax name) =>
        name.Parent is MemberAccessExpressionSyntax { Expression: LiteralExpressionSyntax number }
        && CallFor(Written().Match($"{number} {name}"), Units) is { } call ? $"Write {call}." : null;

    /// <summary>For <c>Duration = 5 ms</c>, at which the compiler misses a comma or a semicolon.</summary>
    public static string? OfWrittenUnit(SourceText code, int position)
    {
        var line = code.Lines.GetLineFromPosition(position);
        return Written().Matches(line.ToString())
            .Where(match => position - line.Start > match.Index && position - line.Start < match.Index + match.Length)
            .Select(match => CallFor(match, Units)).FirstOrDefault() is { } call ? $"In C#, write {call}." : null;
    }

    private static bool IsPlain(string type) => type is "int" or "long" or "double" or "float" or "decimal" or "string" or "TimeSpan";

    private static string? CallFor(Match quantity, MethodInfo[] units) =>
        Array.Find(units, unit =>
            Equals(ScalarType.Of(unit.ReturnType)?.Read($"1 {quantity.Groups["unit"]}").Value, unit.Invoke(null, [1])))
            is { } same ? $"{quantity.Groups["number"]}.{same.Name}()" : null;

    [GeneratedRegex(@"'(?:\w+\.)*(?<name>[^']+?)\??'")]
    private static partial Regex QuotedType();

    [GeneratedRegex(@"\b(?<number>\d+(?:\.\d+)?) *(?<unit>\p{L}+(?:/s)?)")]
    private static partial Regex Written();
}
