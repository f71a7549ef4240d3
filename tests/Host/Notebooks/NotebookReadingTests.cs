using System.Text;
using System.Text.Json.Nodes;
using Microsoft.DotNet.Interactive.Documents;
using TrainNetLab.Host.Tests.Service;

namespace TrainNetLab.Host.Tests;

/// <summary>Notebooks and .dib files as Jupyter and Polyglot Notebooks write them.</summary>
public sealed class NotebookReadingTests
{
    private const string Dib = """
        #!meta

        {"kernelInfo":{"defaultKernelName":"csharp","items":[{"name":"csharp","aliases":["cs"],"languageName":"C#"},
        {"name":"sql-fleet","aliases":["fleet"],"languageName":"T-SQL"},{"name":"fsharp","aliases":["f#"]}]}}

        #!md

        # Title

        #!cs

        #!time
        1 + 1

        #!fleet

        SELECT 1

        #!kql

        Trains | count

        #!F#

        let x = 1

        #!c#

        2
        """;

    [Fact]
    public async Task NaN_and_the_infinities_are_read_as_in_Jupyter_and_saved_back_as_they_were()
    {
        string text = Fixture("nan.ipynb").Replace("\"mean\": NaN", """
            "mean": NaN,
                   "range": [
                    -Infinity,
                    Infinity
                   ],
                   "words": "NaN, \"Infinity\" and \\"
            """);
        using var folder = new TempFolder();

        Parse(text).Clone().Save(folder["saved.ipynb"]);

        Assert.Equal(text.TrimEnd(), File.ReadAllText(folder["saved.ipynb"]).TrimEnd());
        await Nbformat.ValidateAsync(folder["saved.ipynb"]);
    }

    [Fact]
    public void An_output_of_a_type_that_nbformat_lacks_is_kept()
    {
        const string Output = """{"output_type":"unknown","data":{"text/plain":["Installed"]}}""";

        byte[] saved = Parse($$"""{"nbformat":4,"cells":[{"cell_type":"code","outputs":[{{Output}}]}]}""").ToBytes();

        Assert.Equal(Output, JsonNode.Parse(saved)!["cells"]![0]!["outputs"]![0]!.ToJsonString());
    }

    [Fact]
    public void A_long_text_is_saved_whole_wherever_its_characters_fall()
    {
        string text = "é" + string.Concat(Enumerable.Repeat("𝄞\"", 30_000)) + "\n\nend";
        var notebook = NotebookDocument.Create();
        notebook.Cells[0].Source = text;

        var lines = JsonNode.Parse(notebook.ToBytes())!["cells"]![0]!["source"]!.AsArray().GetValues<string>();

        Assert.Equal([text[..^4], "\n", "end"], lines);
    }

    [Theory]
    [InlineData("{}", "{}", "1", null)]
    [InlineData("{}", """{"polyglot_notebook":{"kernelName":"pwsh"},"dotnet_interactive":{"language":"csharp"}}""", "1", "pwsh")]
    [InlineData("{}", """{"dotnet_interactive":{"language":"f#"}}""", "1", "fsharp")]
    [InlineData("{}", """{"polyglot_notebook":{"kernelName":"C#"},"vscode":{"languageId":"polyglot-notebook"}}""", "1", null)]
    [InlineData("{}", """{"vscode":{"languageId":"dotnet-interactive.sql"}}""", "1", "sql")]
    [InlineData("{}", "{}", "#!js\n1", "javascript")]
    [InlineData("{}", "{}", "#!value --name csv\na,b", "value")]
    [InlineData("{}", "{}", "#!import other.dib", null)]
    [InlineData("""{"kernelspec":{"name":"python3","language":"python"}}""", "{}", "7 / 2", "python")]
    [InlineData("""{"kernelspec":{"name":"python3","language":"python"}}""", """{"trainnetlab":{"results":[]}}""", "7 / 2", null)]
    [InlineData("""{"kernelspec":{"name":".net-fsharp","language":"F#"}}""", "{}", "1", "fsharp")]
    [InlineData("""{"kernelspec":{"name":".net-fsharp","language":"F#"}}""", "{}", "#!csharp\n1", null)]
    [InlineData("""{"kernelspec":{"name":".net-csharp"},"language_info":{"name":"polyglot-notebook"}}""", "{}", "1", null)]
    [InlineData("""{"polyglot_notebook":{"kernelInfo":{"defaultKernelName":"pwsh"}}}""", "{}", "1", "pwsh")]
    [InlineData("""{"polyglot_notebook":{"kernelInfo":{"items":[{"name":"db","aliases":["q"]}]}}}""", "{}", "#!q\n1", "db")]
    public void A_cell_has_the_language_that_its_tool_would_run(string ofNotebook, string ofCell, string source, string? other)
    {
        var cell = new JsonObject { ["cell_type"] = "code", ["metadata"] = JsonNode.Parse(ofCell), ["source"] = source };
        var notebook = Parse($$"""{"nbformat":4,"metadata":{{ofNotebook}},"cells":[{{cell.ToJsonString()}}]}""");

        Assert.Equal(other, notebook.OtherLanguageOf(notebook.Cells[0]));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void A_dib_file_is_split_where_Polyglots_own_parser_splits_it(string newline)
    {
        string text = Dib.ReplaceLineEndings(newline);
        KernelInfoCollection kernels = [new("csharp", "C#", ["cs", "c#"]), new("fsharp", "F#", ["F#", "f#"]), new("kql")];

        var notebook = NotebookDocument.From(DibFile.ToNotebook(text), "a.dib");

        Assert.Equal(
            CodeSubmission.Parse(text, kernels).Elements.Select(cell => cell.KernelName switch
            {
                "csharp" => ("code", cell.Contents),
                "markdown" => ("markdown", cell.Contents),
                _ => ("raw", $"#!{cell.KernelName}\n{cell.Contents}"),
            }),
            notebook.Cells.Select(cell => (cell.Type, cell.Source)));
        Assert.StartsWith("The 3rd (sql-fleet), 4th (kql), 5th (fsharp) cells", notebook.NoteOnOtherLanguages());
    }

    [Theory]
    [InlineData("jupyter.ipynb")]
    [InlineData("vscode.ipynb")]
    [InlineData("nan.ipynb")]
    [InlineData("notebook-0.1.ipynb")]
    public async Task A_mutated_notebook_is_refused_or_else_is_saved_and_read_again(string name)
    {
        string sample = Fixture(name);
        var (read, refused) = await Mutations.Fuzz<InputException>(
            400, seed => Mutations.OfText(sample, seed), bytes => Use(NotebookDocument.Parse(bytes, name)));

        Assert.True(read > 0 && refused > 0);
    }

    [Fact]
    public async Task A_mutated_dib_file_is_refused_or_else_is_saved_and_read_again()
    {
        var (read, refused) = await Mutations.Fuzz<InputException>(800, seed => Mutations.OfText(Dib, seed),
            bytes => Use(NotebookDocument.From(DibFile.ToNotebook(Encoding.UTF8.GetString(bytes)), "a.dib")));

        Assert.True(read > 0 && refused > 0);
    }

    /// <summary>Asks of a notebook what the lab asks of any that it opens.</summary>
    private static void Use(NotebookDocument notebook)
    {
        _ = (notebook.Title, notebook.Summary, notebook.NoteOnOtherLanguages(), Wire.Freeze(CellView.Of(notebook)));
        byte[] saved = notebook.ToBytes();
        byte[]? again = null;
        Assert.Null(Record.Exception(() => again = NotebookDocument.Parse(saved, "saved").ToBytes()));
        Assert.Equal(saved, again);
    }

    private static NotebookDocument Parse(string text) => NotebookDocument.Parse(Encoding.UTF8.GetBytes(text), "a.ipynb");

    private static string Fixture(string name) => File.ReadAllText(Repository.File($"tests/Host/Service/Fixtures/{name}"));
}
