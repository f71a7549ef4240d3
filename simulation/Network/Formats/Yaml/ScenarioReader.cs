namespace TrainNetLab;

/// <summary>Makes a checked scenario of a document and of the tables that it names.</summary>
internal static class ScenarioReader
{
    /// <summary>The version of the scenario format that this release writes, and the newest that it reads.</summary>
    public const int Format = 1;

    public const string FormatKey = "format";

    /// <summary>A scenario whose traces or device files may not be opened is checked only value by value.</summary>
    public static Scenario Read(Element? document, string file, bool opensFiles = true)
    {
        if (document is not Element.Mapping root)
        {
            string found = document is null ? "the file is empty" : "this is not a scenario";
            throw new InputException([new Problem(
                $"{found}. A scenario is YAML that starts with \"format: {Format}\", and has \"nodes\", \"links\" and \"flows\", "
                + "each a list or the name of a table, or a \"train\" or a \"formation\".", file)]);
        }
        CheckFormat(root[FormatKey]);
        List<Element.Entry> entries = [.. root.Entries.Where(entry => !Keys.Same(entry.Key, FormatKey) && !IsScratch(entry.Key))];
        entries.RemoveAll(entry => Keys.Same(entry.Key, PositionsKey.Key));
        if (root["name"] is null)
            entries.Add(new("name", root.At, new Element.Scalar(Path.GetFileNameWithoutExtension(file), root.At)));

        var devices = TakeDeviceFiles(entries, Path.GetDirectoryName(file) ?? "");
        var tables = new ScenarioTables(Path.GetDirectoryName(file) ?? "");
        var binder = new Binder { OpensFiles = opensFiles };
        var scenario = (Scenario?)binder.Record(typeof(Scenario), tables.Expand(root with { Entries = entries }));
        scenario = PositionsKey.Read(scenario, root[PositionsKey.Key], binder);
        if (devices.Count > 0 && binder.Problems.Count + tables.Problems.Count > 0)
            throw new InputException([.. tables.Problems, .. binder.Problems]);
        if (devices.Count > 0 && !opensFiles)
            return scenario!;
        return Checked(devices.Count == 0 ? scenario : scenario!.WithTelegramsFrom([.. devices]), binder, tables);
    }

    /// <summary>The scenario, or else every problem of reading and checking it, in the order of their lines.</summary>
    public static Scenario Checked(Scenario? scenario, Binder binder, ScenarioTables tables)
    {
        List<Problem> problems = [.. tables.Problems, .. binder.Problems];
        scenario = scenario is null ? null : NodeSpellings.Unify(scenario);
        bool noFlowWasRead = binder.LostFlows && scenario is { Flows: [] };
        if (binder.IsWhole && tables.Problems.Count == 0 && !noFlowWasRead)
            problems.AddRange(scenario!.Problems().Where(problem => !binder.Explains(problem)));
        if (problems.Count == 0)
            return scenario! with { ImportWarnings = scenario.ImportWarnings.AddRange(tables.Warnings) };
        throw new InputException(
            [.. problems.Distinct().GroupBy(problem => problem.File).SelectMany(file => file.OrderBy(p => (p.Line, p.Column)))]);
    }

    /// <summary>Removes the items of <c>telegrams</c> that name files, and returns their paths.</summary>
    private static List<string> TakeDeviceFiles(List<Element.Entry> entries, string folder)
    {
        if (entries.FindIndex(entry => Keys.Same(entry.Key, nameof(Scenario.Telegrams))) is not (>= 0 and var index))
            return [];
        var written = entries[index].Value;
        var items = ((written as Element.Sequence)?.Items ?? [written]).ToLookup(item => item is Element.Scalar);
        entries[index] = entries[index] with { Value = new Element.Sequence([.. items[false]], written.At) };
        return [.. items[true].Select(item => ((Element.Scalar)item).Text).OfType<string>()
            .Select(name => Path.Combine(folder, name.Replace('\\', '/')))];
    }

    /// <summary>As in other YAML formats, a key that starts with <c>x-</c> is the user's own, and can hold anchors.</summary>
    private static bool IsScratch(string key) => key.StartsWith("x-", StringComparison.OrdinalIgnoreCase);

    private static void CheckFormat(Element? written)
    {
        if (written is null)
            return;
        object? version = ScalarType.Of(typeof(int))!.Read((written as Element.Scalar)?.Text ?? "").Value;
        if (version is not (>= 1 and <= Format))
        {
            throw new InputException([written.At.Problem(version is > Format
                ? $"the file has format {version}, and this release reads up to format {Format}. Update TrainNetLab."
                : $"the format is {written.Description}, which is not a version. Write \"format: {Format}\".")]);
        }
    }
}
