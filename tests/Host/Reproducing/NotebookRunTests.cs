using TrainNetLab.Interactive;

namespace TrainNetLab.Host.Tests;

public sealed class NotebookRunTests : IDisposable
{
    private const string Parameters = "// tag: parameters\nvar count = 1; var span = 1.Milliseconds(); var label = \"none\";";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Parameters_take_their_variables_types_and_the_source_is_left_alone()
    {
        string source = NotebookFile.Write(folder["in.ipynb"], Parameters, """$"{span * count} {label}" """);
        byte[] before = File.ReadAllBytes(source);

        var run = await Command.Lab(
            "notebook", "run", source, "--output", folder["out.ipynb"], "-p", "count", "3", "-p", "span=250 us", "-p", "label", "a\"); //");

        Assert.True(run.ExitCode == 0, run.Error);
        var cells = NotebookDocument.Load(folder["out.ipynb"]).Cells;
        Assert.True(cells[1].HasTag("injected-parameters"));
        Assert.Equal($"{750.Microseconds()} a\"); //", cells[2].Outputs[0]!["data"]!["text/plain"].AsText());
        Assert.Equal(before, File.ReadAllBytes(source));
    }

    [Fact]
    public async Task A_failing_cell_exits_1_and_is_saved_with_what_came_before()
    {
        string path = NotebookFile.Write(
            folder["a.ipynb"], "1 + 1", "// tag: raises-exception\nint.Parse(\"x\")", "throw new Exception(\"broken\");", "2 + 2");

        var run = await Command.Lab("notebook", "run", path, "--json");

        Assert.Equal((1, 3), (run.ExitCode, run.Json.GetProperty("failedCell").GetInt32()));
        Assert.Contains("broken", run.Json.GetProperty("error").GetString());
        Assert.Equal([1, 2, 3, null], NotebookDocument.Load(path).Cells.Select(cell => cell.ExecutionCount));
    }

    [Fact]
    public async Task The_cells_below_a_failed_one_keep_their_outputs_and_the_report_says_so()
    {
        string path =
            folder.Write("a.ipynb", File.ReadAllText(Repository.File("tests/Host/Reproducing/Fixtures/stop-erases.ipynb")));

        var run = await Command.Lab("notebook", "run", path);

        Assert.Equal("result of a long study\n", NotebookDocument.Load(path).Cells[1].Outputs[0]!["text"].AsText());
        Assert.Contains("Their outputs are those of an earlier run.\nRan 1 of 2 code cells", run.Output.ReplaceLineEndings("\n"));
    }

    [Fact]
    public async Task Another_languages_cell_is_passed_over_and_a_later_cell_updates_a_display_in_a_run_and_in_verify()
    {
        var notebook = NotebookDocument.Load(Repository.File("tests/Host/Service/Fixtures/polyglot.ipynb"));
        notebook.Cells[0].Source += "var shown = display(\"waiting\");";
        notebook.Cells[2].Source = "shown.Update(\"done\");";
        notebook.Save(folder["a.ipynb"]);

        var run = await Command.Lab("notebook", "run", folder["a.ipynb"]);
        var verify = await Command.Lab("notebook", "verify", folder["a.ipynb"]);

        Assert.Contains("(mermaid) cell from the top was passed over", run.Output);
        Assert.Equal(["done", "diagram"], NotebookDocument.Load(folder["a.ipynb"]).Cells
            .SelectMany(cell => cell.Outputs).Select(output => output!["data"]!["text/plain"].AsText()));
        Assert.StartsWith("The notebook is reproduced: 2 of 3 cells compared", verify.Output);
        Assert.Contains("The cell “graph LR” was not compared: it is mermaid", verify.Output);
    }

    [Theory]
    [InlineData("there is no parameter \"cont\". Did you mean \"count\"?", "run", "-p", "cont", "2")]
    [InlineData("has no value", "run", "-p", "count")]
    [InlineData("this is a folder", "run", "--output", ".")]
    [InlineData("End its name with .html", "export", "--output", "page.ipynb")]
    [InlineData("End its name with .zip", "pack", "--output", "a.ipynb")]
    public async Task Bad_arguments_are_refused_before_anything_runs(string message, string verb, params string[] arguments)
    {
        string path = NotebookFile.Write(folder["a.ipynb"], Parameters, "File.WriteAllText(\"ran\", \"\");");

        var run = await Command.Lab(["notebook", verb, path, .. arguments]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
        Assert.False(File.Exists(folder["ran"]));
    }

    [Fact]
    public async Task A_damaged_notebook_is_refused_and_left_whole()
    {
        string path = folder.Write("a.ipynb", "{ \"cells\": [");

        var run = await Command.Lab("notebook", "run", path);

        Assert.Equal((2, "{ \"cells\": ["), (run.ExitCode, File.ReadAllText(path)));
        Assert.Contains("damaged", run.Error);
    }

    [Fact]
    public void A_parameter_is_read_strictly()
    {
        Assert.Equal([1.Milliseconds(), 2.Seconds()], Lab.Parameter(Array.Empty<Time>(), "[1 ms, 2 s]"));
        Assert.Equal(DayOfWeek.Friday, Lab.Parameter(DayOfWeek.Monday, "friday"));
        Assert.Contains("such as 1.5", Assert.Throws<InputException>(() => Lab.Parameter(1.0, "1,5")).Message);
        Assert.Contains("whole number", Assert.Throws<InputException>(() => Lab.Parameter(1, "2.5")).Message);
    }

    [Fact]
    public void A_dib_file_keeps_its_prose_its_scenarios_and_its_other_languages()
    {
        const string Dib = "#!markdown\n\n# Title\n\n#!C#\n\n1\n\n#!scenario net\nformat: 1\n\n#!fsharp\n\nlet x = 1\n";

        var cells = NotebookDocument.From(DibFile.ToNotebook(Dib), "a.dib").Cells;

        Assert.Equal(
            [("markdown", "# Title"), ("code", "1"), ("code", "#!scenario net\nformat: 1"), ("raw", "#!fsharp\nlet x = 1")],
            cells.Select(cell => (cell.Type, cell.Source.ReplaceLineEndings("\n"))));
    }

    [Fact]
    public async Task An_export_is_one_page_in_which_the_notebooks_text_stays_text()
    {
        Assert.SkipUnless(Directory.Exists(Path.Combine(AppContext.BaseDirectory, "wwwroot")), "The web client was not built.");
        string path = NotebookFile.Write(folder["a.ipynb"], "// </script><img src=x>");

        var export = await Command.Lab("notebook", "export", path, "--output", folder["a.html"]);

        Assert.True(export.ExitCode == 0, export.Error);
        string page = File.ReadAllText(folder["a.html"]);
        Assert.Contains("content=\"default-src 'none';", page);
        Assert.Contains(@"\u003C/script\u003E\u003Cimg src=x\u003E", page);
        Assert.DoesNotContain("<img src=x>", page);
    }
}
