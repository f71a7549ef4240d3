using System.Text;
using System.Text.RegularExpressions;

namespace TrainNetLab.Host;

/// <summary>A path inside a workspace, with forward slashes. By construction it has no step that leads out.</summary>
internal sealed partial record WorkspacePath
{
    private const int LongestName = 240;
    private const int Longest = 1000;

    private static readonly char[] Forbidden = [.. Path.GetInvalidFileNameChars(), '\\'];

    private WorkspacePath(string text) => Text = text;

    public static WorkspacePath Root { get; } = new("");

    /// <summary>The lab's own folder, for the trash and the history. No path that a user types can name it.</summary>
    public static WorkspacePath Hidden { get; } = new(".trainnetlab");

    public string Text { get; }

    public bool IsRoot => Text.Length == 0;

    public string Name => Text[(Text.LastIndexOf('/') + 1)..];

    public string Extension => Path.GetExtension(Name).ToLowerInvariant();

    /// <summary>The end of the name that tells the file's type: ".csv" or ".pcap.gz", but nothing of "run 1.5".</summary>
    public string TypeEnding => TypePattern().Match(Name).Value;

    public WorkspacePath Parent => new(Text[..Math.Max(0, Text.LastIndexOf('/'))]);

    public string[] Steps => IsRoot ? [] : Text.Split('/');

    /// <summary>Checks a path that came from a user.</summary>
    public static WorkspacePath Parse(string text)
    {
        if (text.Length > Longest)
            throw RefusalException.BadInput($"A path may have at most {Longest} characters.");
        return text.Length == 0 ? Root : text.Split('/').Aggregate(Root, (path, name) => path.Child(name));
    }

    /// <summary>Binds a route's parameter to the query's <c>path</c>.</summary>
    public static ValueTask<WorkspacePath?> BindAsync(HttpContext context) => new(Parse(context.Request.Query["path"].ToString()));

    public static bool IsName(string name) =>
        name is [not '.', ..] && Encoding.UTF8.GetByteCount(name) <= LongestName
        && name.IndexOfAny(Forbidden) < 0 && !name.Any(char.IsControl) && !string.IsNullOrWhiteSpace(name)
        && !(OperatingSystem.IsWindows() && name[^1] is '.' or ' ');

    public WorkspacePath Child(string name) => IsName(name) ? Entry(name) : throw RefusalException.BadInput(
        $"\"{name}\" cannot be a name in the workspace. A name has 1 to {LongestName} characters, no slash, and no dot in front.");

    /// <summary>A child whose name came from the file system or from the lab, and so may be hidden.</summary>
    public WorkspacePath Entry(string name) => new(IsRoot ? name : $"{Text}/{name}");

    public WorkspacePath Join(WorkspacePath rest) => rest.IsRoot ? this : Entry(rest.Text);

    /// <summary>Where a relative path such as <c>../data/a.csv</c> leads from this folder; null if out of bounds.</summary>
    public WorkspacePath? Follow(string relative)
    {
        var path = this;
        foreach (string step in relative.Split('/').Where(step => step != "."))
        {
            if (step == ".." ? path.IsRoot : !IsName(step))
                return null;
            path = step == ".." ? path.Parent : path.Child(step);
        }
        return path;
    }

    /// <summary>Whether <paramref name="other"/> is this path or lies under it.</summary>
    public bool Holds(WorkspacePath other) => IsRoot || other == this || other.Text.StartsWith(Text + "/", StringComparison.Ordinal);

    public WorkspacePath RelativeTo(WorkspacePath folder) => new(Text[folder.Text.Length..].TrimStart('/'));

    public override string ToString() => Text;

    [GeneratedRegex(@"(\.[a-z]+(?=\.(gz|bz2|xz|zst)\z))?\.([a-z][a-z0-9]*|7z)\z", RegexOptions.IgnoreCase)]
    private static partial Regex TypePattern();
}
