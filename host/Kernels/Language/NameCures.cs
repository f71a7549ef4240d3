using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TrainNetLab.Host;

/// <summary>Finds what a misspelt variable, type, member or argument was meant to be.</summary>
internal static class NameCures
{
    private const int MostOffered = 5, ShortestGuessed = 3, LongestGuessed = 100;

    public static string? Of(SimpleNameSyntax name, SemanticModel model)
    {
        string written = name.Identifier.ValueText;
        if (written.Length > LongestGuessed)
            return null;
        var (symbols, areMembers) = Candidates(name, model);
        // Of names that are equally near, the user's own comes first.
        List<string> known =
        [
            .. symbols.Where(symbol => symbol.CanBeReferencedByName && symbol.Name != written)
                .OrderBy(symbol => symbol is INamespaceOrTypeSymbol).ThenBy(symbol => symbol.Name, StringComparer.Ordinal)
                .Select(symbol => symbol.Name).Distinct(),
        ];
        int most = written.Length < ShortestGuessed ? 0 : Math.Max(1, written.Length / 4);
        var offered = known.Select(other => (Name: other, Distance: Spelling.Distance(written, other)))
            .Where(other => other.Distance <= most).OrderBy(other => other.Distance).Take(1).Select(other => other.Name).ToList();
        if (offered.Count == 0 && areMembers && written.Length >= ShortestGuessed)
            offered = known.FindAll(other => other.Contains(written, StringComparison.OrdinalIgnoreCase));
        return offered.Count == 0 ? null : $"Did you mean {string.Join(" or ", offered.Take(MostOffered).Select(other => $"'{other}'"))}?";
    }

    private static (IEnumerable<ISymbol> Symbols, bool AreMembers) Candidates(SimpleNameSyntax name, SemanticModel model)
    {
        return name.Parent switch
        {
            MemberAccessExpressionSyntax access when access.Name == name => MembersOf(access.Expression),
            MemberBindingExpressionSyntax => MembersOf(name.FirstAncestorOrSelf<ConditionalAccessExpressionSyntax>()!.Expression),
            AssignmentExpressionSyntax { Parent: InitializerExpressionSyntax { Parent: ExpressionSyntax made } } set
                when set.Left == name => (MembersOf(made).Item1.Where(member => member is IPropertySymbol or IFieldSymbol), true),
            NameColonSyntax { Parent.Parent.Parent: { } call } => (model.GetSymbolInfo(call).CandidateSymbols.OfType<IMethodSymbol>()
                .SelectMany(method => method.Parameters), true),
            _ => (model.LookupSymbols(name.SpanStart), false),
        };

        (IEnumerable<ISymbol>, bool) MembersOf(ExpressionSyntax owner) => model.GetTypeInfo(owner).Type is { } type
            ? (model.LookupSymbols(name.SpanStart, type, includeReducedExtensionMethods: true), true)
            : ([], true);
    }
}
