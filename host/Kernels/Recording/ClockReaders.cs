using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Scripting;

namespace TrainNetLab.Host;

/// <summary>
/// Tells which of a kernel's cells read a clock: directly, by calling a function that does, or by using a time that an earlier
/// cell read. The compiler says what each name means, so a word in a string or a property of the user's own counts for nothing.
/// </summary>
internal sealed class ClockReaders
{
    private const string Stopwatch = "System.Diagnostics.Stopwatch";

    private static readonly Dictionary<string, string[]> Clocks = new()
    {
        [Stopwatch] = ["Elapsed", "ElapsedMilliseconds", "ElapsedTicks", "GetTimestamp", "GetElapsedTime", "ToString"],
        ["System.DateTime"] = ["Now", "UtcNow", "Today"],
        ["System.DateTimeOffset"] = ["Now", "UtcNow"],
        ["System.Environment"] = ["TickCount", "TickCount64", "CpuUsage"],
        ["System.TimeProvider"] = ["GetUtcNow", "GetLocalNow", "GetTimestamp", "GetElapsedTime"],
        ["System.Diagnostics.Process"] = ["TotalProcessorTime", "UserProcessorTime", "StartTime"],
        [typeof(ScenarioResult).FullName!] = [nameof(ScenarioResult.WallSeconds)],
    };

    /// <summary>A cell with none of these names need not be bound.</summary>
    private readonly HashSet<string> names =
        [.. Clocks.Values.SelectMany(members => members).Except(["ToString"]), nameof(Stopwatch)];

    private readonly HashSet<ISymbol> readers = new(SymbolEqualityComparer.Default);
    private Script? seen;

    /// <summary>Whether the code that has run since the last call reads a clock. A cell may come as several scripts.</summary>
    public bool AnyUpTo(Script latest)
    {
        var scripts = new Stack<Script>();
        for (var script = latest; script is not null && script != seen; script = script.Previous)
            scripts.Push(script);
        seen = latest;
        bool reads = false;
        foreach (var compilation in scripts.Select(script => script.GetCompilation()))
        {
            foreach (var tree in compilation.SyntaxTrees)
            {
                if (tree.GetRoot().DescendantTokens().Any(token => names.Contains(token.Text)))
                    reads |= Reads(compilation.GetSemanticModel(tree));
            }
        }
        return reads;
    }

    private static bool IsFunction(ISymbol? symbol) =>
        symbol is not IFieldSymbol field || field.Type.TypeKind == TypeKind.Delegate;

    /// <summary>A result that a timed function returns is no time.</summary>
    private static bool MayHoldATime(ISymbol symbol) => symbol is IFieldSymbol { Type: var type }
        && (type.SpecialType != SpecialType.None || type.ToDisplayString() is "System.TimeSpan" or "System.DateTimeOffset");

    private bool Reads(SemanticModel model)
    {
        var root = (CompilationUnitSyntax)model.SyntaxTree.GetRoot();
        var declared = root.DescendantNodes(node => node is not GlobalStatementSyntax)
            .Where(node => node is MethodDeclarationSyntax or PropertyDeclarationSyntax
                || node is VariableDeclaratorSyntax { Parent.Parent: FieldDeclarationSyntax })
            .Select(node => (Node: node, Symbol: model.GetDeclaredSymbol(node)!)).ToList();
        var carriers = declared.FindAll(member => IsFunction(member.Symbol) || MayHoldATime(member.Symbol));
        // A function may call one that is declared below it.
        while (carriers.FindIndex(member => HoldsAReading(member.Node, model)) is >= 0 and var index)
        {
            readers.Add(carriers[index].Symbol);
            names.Add(carriers[index].Symbol.Name);
            carriers.RemoveAt(index);
        }
        return declared.Where(member => !IsFunction(member.Symbol) && member.Symbol.ContainingType.IsScriptClass)
            .Select(member => member.Node).Concat(root.Members.OfType<GlobalStatementSyntax>())
            .Any(node => HoldsAReading(node, model));
    }

    private bool HoldsAReading(SyntaxNode code, SemanticModel model) => code.DescendantNodes(node => !IsNameOf(node))
        .OfType<SimpleNameSyntax>().Any(name => model.GetSymbolInfo(name).Symbol switch
        {
            null => false,
            // A stopwatch that is shown, or passed on, is read.
            IFieldSymbol or ILocalSymbol
                when IsWhole(name) && model.GetTypeInfo(name).Type?.ToDisplayString() == Stopwatch => true,
            var symbol => readers.Contains(((symbol as IMethodSymbol)?.ReducedFrom ?? symbol).OriginalDefinition)
                || (Clocks.GetValueOrDefault(symbol.ContainingType?.ToDisplayString() ?? "")?.Contains(symbol.Name) ?? false),
        });

    private static bool IsWhole(SimpleNameSyntax name) =>
        name.Parent is not (MemberAccessExpressionSyntax or AssignmentExpressionSyntax);

    private static bool IsNameOf(SyntaxNode node) =>
        node is InvocationExpressionSyntax { Expression: IdentifierNameSyntax { Identifier.Text: "nameof" } };
}
