namespace TrainNetLab.Host;

/// <summary>Finds the mistakes in a YAML file that is being edited. This runs outside any sandbox, so it opens no file.</summary>
internal static class ScenarioFileMarks
{
    private const int LongestText = 1_000_000;
    private const string Name = "scenario";

    private static readonly string[] TableKeys = ["nodes", "links", "flows"];
    private static readonly string[] ScenarioKeys = [ScenarioReader.FormatKey, "train", .. TableKeys];

    /// <summary>The reader cannot make this row, and so leaves out the checks that would need the table's real ones.</summary>
    private static readonly Element UnreadRow = new Element.Scalar("", new Place("unread table", 1, 1));

    /// <summary>YAML that has none of a scenario's main keys is checked as YAML alone.</summary>
    public static List<CodeDiagnostic> Of(string text)
    {
        try
        {
            if (text.Length <= LongestText && YamlDocument.Parse(TextDecoding.Plain(text), Name) is Element.Mapping root
                && ScenarioKeys.Any(key => root[key] is not null))
            {
                ScenarioReader.Read(root with { Entries = [.. root.Entries.Select(WithoutTable)] }, Name, opensFiles: false);
            }
            return [];
        }
        catch (InputException e)
        {
            string[] lines = text.Split('\n');
            return Marks.OfFirst(e.Problems.Where(problem => problem.File != UnreadRow.At.File), each => Mark(each, lines));
        }
    }

    private static Element.Entry WithoutTable(Element.Entry entry) =>
        TableFile.Named(entry.Value) is not null && TableKeys.Any(key => Keys.Same(key, entry.Key))
            ? entry with { Value = new Element.Sequence([UnreadRow], entry.Value.At) }
            : entry;

    private static CodeDiagnostic Mark(Problem problem, string[] lines)
    {
        int row = Math.Clamp((problem.Line ?? 1) - 1, 0, lines.Length - 1);
        int column = Math.Clamp((problem.Column ?? 1) - 1, 0, lines[row].Length);
        int from = lines.Take(row).Sum(line => line.Length + 1) + column;
        return ScenarioSquiggles.Under(problem, from, lines[row].AsSpan(column).TrimEnd());
    }
}
