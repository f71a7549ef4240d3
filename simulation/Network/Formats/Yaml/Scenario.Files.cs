using System.Text;

namespace TrainNetLab;

public sealed partial record Scenario
{
    /// <summary>Reads and checks a YAML file, a workbook with the worksheets Nodes, Links and Flows, or WOPANet's XML.</summary>
    /// <exception cref="InputException">Everything that is wrong, each with its place and cure.</exception>
    public static Scenario Load(string path) => ScenarioTables.IsWorkbook(path)
        ? ScenarioReader.Read(ScenarioTables.Naming(path), path)
        : Path.GetExtension(path).Equals(".xml", StringComparison.OrdinalIgnoreCase) ? WopanetReader.Read(path)
        : ScenarioReader.Read(YamlDocument.Parse(InputFile.ReadText(path), path), path);

    /// <summary>Reads and checks YAML text.</summary>
    /// <param name="text">The scenario.</param>
    /// <param name="fileName">The name in messages. Tables that the text names are looked for in its folder.</param>
    /// <exception cref="InputException">Everything that is wrong, each with its place and cure.</exception>
    public static Scenario Parse(string text, string fileName = "scenario") => text.Length <= InputFile.LargestBytes
        ? ScenarioReader.Read(YamlDocument.Parse(TextDecoding.Plain(text), fileName), fileName)
        : throw new InputException(
            [new Problem($"the text is larger than the limit of {new Size(InputFile.LargestBytes)}. Split it.", fileName)]);

    /// <summary>This scenario with more flows, from a CSV file or a workbook. <c>plan.xlsx#Streams</c> names a worksheet.</summary>
    /// <exception cref="InputException">Everything that is wrong, each with its place and cure.</exception>
    public Scenario WithFlowsFrom(string path) => WithFlowsFrom(path, []);

    /// <summary>
    /// The same from a table with no header, given its columns in order, such as <c>period (ms)</c>, or <c>_</c> for none.
    /// </summary>
    /// <exception cref="InputException">Everything that is wrong, each with its place and cure.</exception>
    public Scenario WithFlowsFrom(string path, IEnumerable<string> columns)
    {
        var (tables, binder) = (new ScenarioTables(""), new Binder());
        var flows = tables.Flows(new TableFile(path) { Columns = [.. columns] }, Nodes.Select(node => node.Name))
            .Select(row => binder.Record(typeof(Flow), row)).OfType<Flow>();
        return ScenarioReader.Checked(this with { Flows = [.. Flows, .. flows] }, binder, tables);
    }

    /// <summary>The scenario as YAML that reads back the same. Rows that came from tables are written out.</summary>
    public string ToYaml() => IsPortable
        ? ScenarioWriter.Write(this)
        : throw new InputException($"{Name} holds C# processes or disciplines, which YAML cannot. Save the scenario before adding them.");

    /// <summary>Saves the scenario as a YAML file.</summary>
    public void Save(string path)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is not (".YAML" or ".YML"))
            throw new InputException([new Problem("a scenario is saved as YAML. Give a name that ends in .yaml.", path)]);
        Export.Write(path, Encoding.UTF8.GetBytes(ToYaml()));
    }
}
