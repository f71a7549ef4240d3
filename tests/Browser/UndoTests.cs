using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace TrainNetLab.Browser.Tests;

public sealed class UndoTests(Stage stage) : BrowserTest(stage)
{
    [Fact]
    public async Task The_Undo_of_a_deletion_brings_back_that_cell_and_leaves_later_work_alone()
    {
        var tab = await Open([Code("// a"), Code("// b", Shown("text/plain", "out")), Code("// c")]);
        await tab.GoWithoutHelp();
        await tab.Source(2).ClickAsync();
        await tab.Click("Delete cell");
        await tab.Source(1).ClickAsync();
        await tab.Press("Escape a Enter");
        await tab.Type("// new");

        await tab.Click("Undo");

        await Expect(tab.Sources).ToHaveTextAsync(["// new", "// a", "// b", "// c"]);
        await Expect(tab.Output(3)).ToHaveTextAsync("out");
        await tab.Saved();
        Assert.Equal(["// new", "// a", "// b", "// c"], tab.SourcesOnDisk(Lab));
    }

    [Fact]
    public async Task Each_change_to_cells_is_undone_to_the_same_file_with_its_outputs_and_fingerprints()
    {
        var comesInParts = Shown("x/long", new string('é', 200_000));
        var tab = await Open([Code(Snippets.SmallStudy), Code("2", Shown("text/plain", "two"), comesInParts)]);
        await tab.Run(1);
        await Expect(tab.Cell(1).Locator(".remarks")).ToHaveTextAsync(new Regex(@"\d m?s$"));
        var whole = await tab.SavedCells(Lab);
        Assert.Contains("fingerprint", whole[0]!["metadata"]!.ToJsonString());
        Func<Task>[] changes =
        [
            () => tab.Press("m"), () => tab.Press("1"), () => tab.Press("r"), () => tab.Press("d d"), () => tab.Press("Shift+M"),
            () => tab.Choose("Cell actions", "Clear the output"), () => tab.Choose("Cell actions", "Mark as a timing"),
            () => tab.Choose("Cell actions", "Split"), () => tab.Choose("Notebook actions", "Clear all outputs"),
        ];

        foreach (var change in changes)
        {
            await tab.Source(1).ClickAsync();
            await tab.Press("Escape");
            await change();
            var changed = await tab.SavedCells(Lab);
            Assert.False(JsonNode.DeepEquals(whole, changed));
            foreach (var (item, expected) in new[] { ("Undo", whole), ("Redo", changed), ("Undo", whole) })
            {
                await tab.Choose("Notebook actions", item);
                var saved = await tab.SavedCells(Lab);
                Assert.True(JsonNode.DeepEquals(expected, saved), $"{item} of change {Array.IndexOf(changes, change)}");
            }
        }
    }

    [Fact]
    public async Task Outputs_that_come_back_under_a_changed_text_are_marked()
    {
        var tab = await Open([Code("1", Shown("text/plain", "one"))]);
        await tab.GoWithoutHelp();
        await tab.Choose("Notebook actions", "Clear all outputs");
        await tab.Write(1, "2");

        await tab.Click("Undo");

        await Expect(tab.Output(1)).ToContainTextAsync("The cell has changed since this output was made.one");
        await Expect(tab.Sources).ToHaveTextAsync(["2"]);
    }

    [Fact]
    public async Task Text_that_can_no_longer_be_saved_is_offered_for_copying()
    {
        var tab = await Open([Code("// old")]);
        await tab.GoWithoutHelp();
        // The lab refuses a cell this long, so the text is still unsent when the notebook goes.
        await tab.Write(1, "// precious" + string.Concat(Enumerable.Repeat("\n" + new string('x', 999), 1000)));
        await Expect(tab[".toasts"]).ToContainTextAsync("Upload the data");

        await tab.Page.APIRequest.DeleteAsync($"/api/files?path={tab.Path}");

        await Expect(tab["main .notice"]).ToContainTextAsync("moved to the trash");
        Assert.StartsWith("// precious", await tab["textarea"].InputValueAsync());
    }
}
