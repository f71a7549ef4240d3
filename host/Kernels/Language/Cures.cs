using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TrainNetLab.Host;

/// <summary>Adds to the compiler's message the cure for the slips that new users make.</summary>
internal static partial class Cures
{
    private const int LongestSuggestion = 200;

    public static string Explain(Diagnostic diagnostic, SemanticModel model)
    {
        string message = diagnostic.GetMessage(CultureInfo.InvariantCulture);
        // A file that the cell loads has a tree of its own.
        if (diagnostic.Location.SourceTree is not { } tree || tree.FilePath != model.SyntaxTree.FilePath)
            return message;
        var node = model.SyntaxTree.GetRoot().FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true);
        string? cure = diagnostic.Id switch
        {
            "CS1061" or "CS1929" or "CS0021" or "CS1579" or "CS1503" or "CS0029" when IsAboutATask(message) =>
                "Put await before the call that made this task.",
            "CS1061" or "CS0117" or "CS0103" or "CS0246" or "CS1739"
                when ((node as MemberBindingExpressionSyntax)?.Name ?? node) is SimpleNameSyntax name =>
                UnitCures.OfMember(name) ?? NameCures.Of(name, model),
            "CS0029" or "CS1503" or "CS0019" => UnitCures.OfConversion(node, message),
            "CS1002" or "CS1003" or "CS1026" => UnitCures.OfWrittenUnit(model.SyntaxTree.GetText(), diagnostic.Location.SourceSpan.Start),
            "CS8852" or "CS0200" when node.Parent is AssignmentExpressionSyntax assignment => OfAssignment(assignment, model),
            "CS0201" when node is WithExpressionSyntax copy => $"with makes a copy. Keep it: {Keep(copy.Expression, $"{copy}", model)}",
            _ => null,
        };
        // The compiler's own advice would bury the cure.
        return cure is null ? message : $"{Advice().Replace(message, "").TrimEnd('.')}. {cure}";
    }

    /// <summary>
    /// Calls such as <c>net.Flows.Add(flow);</c>, which compile and change nothing, since the list returns a copy.
    /// </summary>
    public static IEnumerable<(SyntaxNode Call, string Warning)> LostCopies(SemanticModel model) =>
        from statement in model.SyntaxTree.GetRoot().DescendantNodes().OfType<ExpressionStatementSyntax>()
        where !statement.SemicolonToken.IsMissing
        let call = statement.Expression as InvocationExpressionSyntax
        let list = (call?.Expression as MemberAccessExpressionSyntax)?.Expression
        where list is not null && IsImmutableArray(list, model) && IsImmutableArray(call, model)
        select ((SyntaxNode)call, $"This makes a copy of the list, and changes nothing. Keep it: {Keep(list, $"{call}", model)}");

    private static bool IsAboutATask(string message) => message.Contains("'Task<", StringComparison.Ordinal)
        || message.Contains("from 'System.Threading.Tasks.Task<", StringComparison.Ordinal)
        || message.Contains("convert type 'System.Threading.Tasks.Task<", StringComparison.Ordinal);

    private static string? OfAssignment(AssignmentExpressionSyntax assignment, SemanticModel model)
    {
        bool canBeCopied = assignment.Left switch
        {
            MemberAccessExpressionSyntax member => model.GetTypeInfo(member.Expression).Type is { IsRecord: true } record
                && model.LookupSymbols(member.SpanStart, record, member.Name.Identifier.Text).Any(IsSettable),
            ElementAccessExpressionSyntax element => IsImmutableArray(element.Expression, model),
            _ => false,
        };
        string operation = assignment.OperatorToken.Text[..^1];
        string right = assignment.Right is BinaryExpressionSyntax && operation.Length > 0 ? $"({assignment.Right})" : $"{assignment.Right}";
        string value = operation.Length == 0 ? right : $"{assignment.Left} {operation} {right}";
        return canBeCopied ? $"Make a changed copy instead: {Keep(assignment.Left, value, model)}" : null;

        static bool IsSettable(ISymbol symbol) => symbol is IPropertySymbol { SetMethod.DeclaredAccessibility: Accessibility.Public };
    }

    /// <summary>The statement that gives a part of a record a new value, by copying each record and list around it.</summary>
    private static string Keep(ExpressionSyntax target, string value, SemanticModel model) => target switch
    {
        _ when value.Length > LongestSuggestion => Keep(target, "…", model),
        MemberAccessExpressionSyntax member when model.GetSymbolInfo(member.Name).Symbol is not { IsStatic: true }
            && model.GetTypeInfo(member.Expression).Type is { IsRecord: true } =>
            Keep(member.Expression, $"{member.Expression} with {{ {member.Name} = {value} }}", model),
        ElementAccessExpressionSyntax element when IsImmutableArray(element.Expression, model) =>
            Keep(element.Expression, $"{element.Expression}.SetItem({element.ArgumentList.Arguments}, {value})", model),
        IdentifierNameSyntax => $"{target} = {value};",
        _ => $"var changed = {value};",
    };

    private static bool IsImmutableArray(ExpressionSyntax expression, SemanticModel model) =>
        model.GetTypeInfo(expression).Type?.Name == "ImmutableArray";

    [GeneratedRegex(@"( and no accessible extension| \(are you missing|, or on 'this' or 'base').*")]
    private static partial Regex Advice();
}
