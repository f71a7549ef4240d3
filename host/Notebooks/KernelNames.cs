using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>
/// The names by which Polyglot Notebooks chooses a cell's language: its own, and those that a notebook declares.
/// </summary>
internal sealed class KernelNames
{
    public const string CSharp = "csharp";
    public const string Markdown = "markdown";

    private static readonly string[][] BuiltIn =
    [
        [CSharp, "C#", "c#"], [Markdown, "md"], ["fsharp", "F#", "f#"], ["pwsh", "powershell"], ["javascript", "js"],
        ["html"], ["mermaid"], ["sql"], ["kql"], ["http"], ["value"],
    ];

    private readonly Dictionary<string, string> byAlias = [];

    /// <param name="kernelInfo">The <c>kernelInfo</c> of a notebook's metadata, in whatever state it is.</param>
    public KernelNames(JsonNode? kernelInfo)
    {
        foreach (var kernel in kernelInfo.Member("items") as JsonArray ?? [])
        {
            if (kernel.Member("name").AsText() is not { } name)
                continue;
            var aliases = (kernel.Member("aliases") as JsonArray ?? []).Select(alias => alias.AsText()).OfType<string>();
            Add(IsCSharp(name) || IsCSharp(kernel.Member("languageName").AsText()) ? CSharp : name, aliases.Prepend(name));
        }
        foreach (string[] aliases in BuiltIn)
            Add(aliases[0], aliases);
        Default = kernelInfo.Member("defaultKernelName").AsText();
    }

    public string? Default { get; }

    /// <summary>The kernel that a name or an alias stands for; null if it is unknown.</summary>
    public string? this[string alias] => byAlias.GetValueOrDefault(alias);

    /// <summary>Whether it is C# as any tool spells it.</summary>
    public static bool IsCSharp(string? language) => language?.ToLowerInvariant() is CSharp or "c#" or "cs";

    private void Add(string name, IEnumerable<string> aliases)
    {
        foreach (string alias in aliases)
            byAlias.TryAdd(alias, name);
    }
}
