using System.Text.Json.Nodes;

namespace TrainNetLab.Host.Tests;

/// <summary>What Verify says of a title and two cells, which printed "same" and "before" under an older engine.</summary>
public sealed class VerdictTests
{
    private readonly NotebookDocument notebook = NotebookDocument.Create();

    public VerdictTests()
    {
        notebook.Remove(notebook.Cells[0]);
        notebook.Insert(0, NotebookCell.Create(NotebookCell.Markdown, "# Title"));
        foreach (var (index, text) in ((string[])["same", "before"]).Index())
        {
            var cell = NotebookCell.Create(NotebookCell.Code, $"Print({index});");
            (cell.ExecutionCount, cell.Outputs) = (index + 1, [CellOutput.Stream("stdout", text).Output]);
            NotebookRecord.Write(
                notebook.Metadata, cell.Metadata, Ok with { SourceHash = NotebookRecord.HashOfSource(cell.Source) });
            notebook.Insert(index + 1, cell);
        }
        notebook.Metadata["trainnetlab"]!["engine"] = "older";
    }

    private static CellOutcome Ok => new(CellStatus.Ok, [], []);

    [Fact]
    public void A_cell_is_called_by_the_count_beside_it_and_its_place_is_given_apart()
    {
        var verdict = Verify(Ok);

        Assert.Equal(("Cell 2 differs: an output changed.", 3), (verdict.Message, verdict.Cell));
        Assert.StartsWith("The engine was version older", Assert.Single(verdict.Changes));
    }

    [Fact]
    public void A_cell_with_no_count_or_with_anothers_is_called_by_its_first_words()
    {
        notebook.Cells[2].ExecutionCount = 1;
        Assert.StartsWith("Cell 1 (“Print(1);”) differs", Verify(Ok).Message);
        notebook.Cells[2].ExecutionCount = null;
        Assert.StartsWith("The cell “Print(1);” differs", Verify(Ok).Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void An_edit_in_any_editor_is_named_in_place_of_the_engine(int edited)
    {
        notebook.Cells[edited].Source = "Print(3);";

        Assert.Equal([$"Cell {edited} was edited after it last ran."], Verify(Ok).Changes);
    }

    [Fact]
    public void A_correction_met_above_is_named_if_it_is_newer_than_the_cell_even_when_another_cell_has_run_since()
    {
        var corrected = Ok with { Corrections = [new(Correction.CurrentRevision, "Frames are padded.")] };
        Assert.DoesNotContain("padded", Verify(corrected).ToString());

        notebook.Cells[2].Metadata["trainnetlab"]!.AsObject().Remove("revision");

        Assert.Equal(["The lab has been corrected since this was saved: Frames are padded."], Verify(corrected).Changes);
    }

    [Fact]
    public void Cells_below_the_first_difference_are_named_as_not_compared()
    {
        notebook.Cells[1].Outputs.Clear();

        Assert.Equal(
            "Not compared, for standing below the first difference: cell 2.", Assert.Single(Verify(Ok).NotCompared).Message);
    }

    [Fact]
    public void A_notebook_of_which_no_cell_can_be_compared_is_not_reproduced()
    {
        notebook.Cells[2].Metadata["tags"] = new JsonArray("timing");

        var verdict = Verify(Ok with { ReadsAClock = true });

        Assert.Equal((VerdictKind.NothingRecorded, 2), (verdict.Kind, verdict.NotCompared.Count));
    }

    /// <summary>The first cell ends as given, and the second now prints "after".</summary>
    private Verdict Verify(CellOutcome first)
    {
        var rerun = notebook.Clone().Cells;
        (rerun[1].Outputs, rerun[2].Outputs) =
            ([CellOutput.Stream("stdout", "same").Output], [CellOutput.Stream("stdout", "after").Output]);
        var above = new CellCheck(notebook, rerun[1], first, "/mirror", null);
        return new VerdictWriter(notebook, [above, new CellCheck(notebook, rerun[2], Ok, "/mirror", above)]).Write();
    }
}
