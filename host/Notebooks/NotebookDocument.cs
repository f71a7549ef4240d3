using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>
/// A notebook in nbformat 4.5. It is a view over the file's own JSON, so whatever other tools wrote there is kept.
/// In memory each text is one string; in the file it is a list of lines, as Jupyter writes it.
/// </summary>
internal sealed class NotebookDocument
{
    public const string Extension = ".ipynb";
    public const int MostCells = 5000;

    private static readonly JsonWriterOptions JupyterStyle = new()
    {
        Indented = true,
        IndentSize = 1,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly List<NotebookCell> cells;

    private NotebookDocument(JsonObject json)
    {
        Json = json;
        cells = [.. CellArray.Select(cell => new NotebookCell(cell!.AsObject()))];
        KernelNames = new KernelNames(CellLanguage.KernelInfo(Metadata));
        CellLanguage.KeepCellsThatRan(this);
    }

    public JsonObject Json { get; }

    public JsonObject Metadata => Json["metadata"]!.AsObject();

    public IReadOnlyList<NotebookCell> Cells => cells;

    public KernelNames KernelNames { get; }

    public Displays Displays { get; set; } = new();

    /// <summary>The first top-level heading, if there is one.</summary>
    public string? Title => Prose.Select(paragraph => paragraph.Split('\n')[0])
        .FirstOrDefault(line => line.StartsWith("# ", StringComparison.Ordinal))?[2..].Trim();

    /// <summary>The first paragraph that is not a heading.</summary>
    public string Summary => Prose.Select(paragraph => string.Join(' ', paragraph.Split('\n').Where(line => !line.StartsWith('#'))))
        .FirstOrDefault(paragraph => paragraph.Length > 0) ?? "";

    private JsonArray CellArray => Json["cells"]!.AsArray();

    private IEnumerable<string> Prose => cells.Where(cell => cell.Type == NotebookCell.Markdown).SelectMany(cell =>
        cell.Source.ReplaceLineEndings("\n").Split("\n\n", StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    /// <summary>A C# notebook with one empty cell.</summary>
    public static NotebookDocument Create() => new(new JsonObject
    {
        ["cells"] = new JsonArray(NotebookCell.Create(NotebookCell.Code, "").Json),
        ["metadata"] = new JsonObject
        {
            ["kernelspec"] = new JsonObject { ["display_name"] = ".NET (C#)", ["language"] = "C#", ["name"] = ".net-csharp" },
            ["language_info"] = new JsonObject { ["file_extension"] = ".cs", ["name"] = "C#", ["pygments_lexer"] = "csharp" },
        },
        ["nbformat"] = NotebookFormat.Major,
        ["nbformat_minor"] = NotebookFormat.Minor,
    });

    /// <summary>Reads a file; a damaged one gives an <see cref="InputException"/>.</summary>
    public static NotebookDocument Load(string path) => Parse(InputFile.ReadBytes(path), path);

    /// <summary>Reads a file's bytes, and calls it <paramref name="name"/> in errors.</summary>
    public static NotebookDocument Parse(byte[] bytes, string name) => new(NotebookFormat.Read(bytes, name));

    /// <summary>Takes over a notebook's JSON.</summary>
    public static NotebookDocument From(JsonObject json, string name) => new(NotebookFormat.Adopt(json, name));

    public NotebookDocument Clone() => new(Json.DeepClone().AsObject());

    public NotebookCell? Find(string id) => cells.Find(cell => cell.Id == id);

    public int IndexOf(NotebookCell cell) => cells.IndexOf(cell);

    public void Insert(int index, NotebookCell cell)
    {
        CellArray.Insert(index, cell.Json);
        cells.Insert(index, cell);
    }

    public void Remove(NotebookCell cell)
    {
        CellArray.Remove(cell.Json);
        cells.Remove(cell);
    }

    /// <summary>Puts a cell in the place of the one with its id.</summary>
    public void Swap(NotebookCell cell)
    {
        int index = cells.FindIndex(other => other.Id == cell.Id);
        (CellArray[index], cells[index]) = (cell.Json, cell);
    }

    public byte[] ToBytes() =>
        NonFiniteNumbers.Unquote(NotebookJson.ToBytes(JupyterStyle, writer => NotebookJson.WriteFile(writer, Json), "\n"u8));

    /// <summary>Writes the file whole or not at all.</summary>
    public void Save(string path) => AtomicFile.Write(path, ToBytes());
}
