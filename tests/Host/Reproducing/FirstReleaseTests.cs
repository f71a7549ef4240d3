namespace TrainNetLab.Host.Tests;

/// <summary>The fixtures were saved by version 0.1. Never run them again in place.</summary>
public sealed class FirstReleaseTests
{
    [Fact]
    public async Task Its_tables_and_charts_are_reproduced_and_the_timed_cell_is_named_by_its_count()
    {
        var verify = await Command.Lab("notebook", "verify", Fixture("tables-and-charts.ipynb"));

        Assert.StartsWith("The notebook is reproduced: 5 of 6 cells compared, 1 result.", verify.Output);
        Assert.Contains("Cell 6 was not compared: it reads a clock.", verify.Output);
        Assert.DoesNotContain("notes.txt", verify.Output);
    }

    [Fact]
    public async Task A_correction_that_changes_an_output_is_named_and_the_engine_is_not()
    {
        var verify = await Command.Lab("notebook", "verify", Fixture("corrected.ipynb"));

        Assert.StartsWith("Cell 1 differs", verify.Output);
        Assert.Contains("corrected since this was saved: An update of an earlier cell's display", verify.Output);
        Assert.DoesNotContain("engine", verify.Output);
    }

    [Fact]
    public void A_file_that_it_recorded_from_a_comment_is_offered_but_not_packed()
    {
        string path = Fixture("tables-and-charts.ipynb");

        var snapshot = new PackingList(PlacedNotebook.OnDisk(NotebookDocument.Load(path), path)).Pack(null);

        Assert.Equal(["pair.yaml"], snapshot.Files);
        Assert.Empty(snapshot.Warnings);
    }

    [Theory]
    [InlineData("File.ReadAllText(name)", true)]
    [InlineData("new StreamReader($\"run-{n}.csv\")", true)]
    [InlineData("File.ReadAllLines(\"run-\" + n)", true)]
    [InlineData("File.ReadAllText(\"a.csv\") // or File.ReadAllText(name)", false)]
    public void It_may_have_missed_a_file_that_was_opened_by_a_computed_name(string code, bool missed) =>
        Assert.Equal(missed, CellText.ReadsByAComputedName(code));

    private static string Fixture(string name) => Repository.File($"tests/Host/Reproducing/Fixtures/saved-by-0.1/{name}");
}
