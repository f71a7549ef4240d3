using System.Text.Json.Nodes;
using Microsoft.AspNetCore.SignalR;

namespace TrainNetLab.Host.Tests.Service;

[Collection(nameof(PersonalLab))]
public sealed class EditingTests(PersonalLab lab)
{
    private LabClient Owner => lab.Owner;

    [Fact]
    public async Task An_edit_is_on_disk_when_it_is_acknowledged()
    {
        await using var tab = await Owner.NewNotebookAsync("acknowledged.ipynb", "1");
        await tab.TypeAsync("c0", "var größe = \"<列车>\";\ngröße");
        var lines = OnDisk("acknowledged.ipynb")["cells"]![0]!["source"]!.AsArray().GetValues<string>();
        Assert.Equal(["var größe = \"<列车>\";\n", "größe"], lines);
    }

    [Fact]
    public async Task Two_tabs_and_the_file_agree_after_random_edits_from_both_at_once()
    {
        await using var first = await Owner.NewNotebookAsync("both.ipynb", "a", "b", "c");
        await using var second = await Owner.OpenAsync("both.ipynb");
        await Task.WhenAll(ScribbleAsync(first, seed: 1), ScribbleAsync(second, seed: 2));

        string last = (string)(await first.CallAsync("Insert", 0, new { type = "raw", source = "end" }))!;
        foreach (var tab in new[] { first, second })
            await tab.UntilAsync(() => tab.Cells.Texts("id").Contains(last));
        Assert.Equal(first.Cells.ToJsonString(), second.Cells.ToJsonString());
        Assert.Equal(
            NotebookDocument.Load(lab.Disk("both.ipynb")).Cells.Select(cell => (cell.Id, cell.Type, cell.Source)),
            first.Cells.Select(cell => (cell.Text("id"), cell.Text("type"), cell.Text("source"))));
    }

    [Fact]
    public async Task A_stale_tab_cannot_overwrite_newer_text()
    {
        await using var stale = await Owner.NewNotebookAsync("stale.ipynb", "old");
        long seen = (long)stale.Cell("c0")["version"]!;
        await stale.TypeAsync("c0", "mine", seen);
        Assert.True((bool)(await stale.TypeAsync("c0", "mine, typed on", seen))["accepted"]!);

        await using var fresh = await Owner.OpenAsync("stale.ipynb");
        await fresh.TypeAsync("c0", "newer");
        var refused = await stale.TypeAsync("c0", "mine, typed on and on", seen);

        Assert.False((bool)refused["accepted"]!);
        Assert.Equal("newer", refused.Text("source"));
        Assert.Equal("newer", SourceOnDisk("stale.ipynb"));
    }

    [Fact]
    public async Task A_tab_can_type_into_a_new_cell_before_it_hears_of_it()
    {
        await using var tab = await Owner.NewNotebookAsync("quick.ipynb");
        Task inserting = tab.CallAsync("Insert", 0, new { id = "new", type = "code", source = "" });
        await Task.WhenAll(inserting, tab.TypeAsync("new", "1", 0));
        Assert.Equal("1", SourceOnDisk("quick.ipynb"));
    }

    [Fact]
    public async Task A_rename_never_replaces_a_file_and_an_open_tab_follows_it()
    {
        await using var tab = await Owner.NewNotebookAsync("before.ipynb", "mine");
        await Owner.UploadAsync("taken.ipynb", "other work");
        Assert.Equal(409, (await Owner.TryAsync("POST", "/api/files/rename", new { path = "before.ipynb", to = "taken.ipynb" })).Status);
        Assert.Equal("other work", File.ReadAllText(lab.Disk("taken.ipynb")));

        await Owner.PostAsync("/api/files/rename", new { path = "before.ipynb", to = "after.ipynb" });
        await tab.TypeAsync("c0", "edited");
        await tab.UntilAsync(() => tab.Notebook.Text("path") == "after.ipynb");
        Assert.Equal("edited", SourceOnDisk("after.ipynb"));
        Assert.False(File.Exists(lab.Disk("before.ipynb")));
    }

    [Fact]
    public async Task An_edit_on_disk_reaches_the_tab_and_the_history_has_what_it_replaced()
    {
        await using var tab = await Owner.NewNotebookAsync("outside.ipynb", "from the lab");
        long seen = (long)tab.Cell("c0")["version"]!;
        AtomicFile.Write(lab.Disk("outside.ipynb"), """{"nbformat":4,"cells":[{"cell_type":"code","id":"c0","source":"from vim"}]}"""u8);

        await tab.UntilAsync(() => tab.Notices.Contains("changed on disk"));
        Assert.Equal("from vim", tab.Cell("c0").Text("source"));
        Assert.False((bool)(await tab.TypeAsync("c0", "late", seen))["accepted"]!);
        Assert.Contains("from the lab", await Owner.FirstCellsInHistoryAsync(tab));
    }

    [Fact]
    public async Task Restoring_a_version_keeps_the_present_one()
    {
        await using var tab = await Owner.NewNotebookAsync("history.ipynb", "first");
        await tab.TypeAsync("c0", "second");
        string oldest = (await Owner.GetAsync($"/api/notebooks/{tab.Id}/history")).Texts("id")[^1];
        await Owner.PostAsync($"/api/notebooks/{tab.Id}/history/{oldest}/restore");

        Assert.Equal("first", SourceOnDisk("history.ipynb"));
        Assert.Equal(["second", "first"], await Owner.FirstCellsInHistoryAsync(tab));
    }

    [Fact]
    public async Task A_notebook_deleted_on_disk_goes_to_the_trash()
    {
        await using var tab = await Owner.NewNotebookAsync("vanishing.ipynb", "precious");
        File.Delete(lab.Disk("vanishing.ipynb"));
        await tab.UntilAsync(() => tab.Closed is not null);

        var item = (await Owner.GetAsync("/api/trash")).AsArray().Single(item => item.Text("path") == "vanishing.ipynb");
        await Owner.PostAsync($"/api/trash/{item.Text("id")}/restore");
        Assert.Equal("precious", SourceOnDisk("vanishing.ipynb"));
    }

    [Fact]
    public async Task A_file_damaged_while_open_is_left_alone_and_the_work_can_be_downloaded()
    {
        await using var tab = await Owner.NewNotebookAsync("merge.ipynb", "1");
        File.WriteAllText(lab.Disk("merge.ipynb"), "<<<<<<< HEAD");
        await tab.TypeAsync("c0", "unsaved work");
        await tab.UntilAsync(() => tab.Notebook["save"].Text("state") == "failed");

        Assert.Contains("damaged", tab.Notebook["save"].Text("error"));
        Assert.Equal("<<<<<<< HEAD", File.ReadAllText(lab.Disk("merge.ipynb")));
        Assert.Contains("unsaved work", (await Owner.TryAsync("GET", "/api/files/download?path=merge.ipynb")).Text);
    }

    [Theory]
    [InlineData("", "not valid JSON")]
    [InlineData("""{"nbformat":4,"cells":[{"cell_type":"code","sou""", "not valid JSON")]
    [InlineData("""{"nbformat":4,"cells":[7]}""", "cell 1")]
    [InlineData("""{"nbformat":3,"worksheets":[]}""", "nbformat 3")]
    [InlineData("""{"nbformat":5,"cells":[]}""", "Update the lab")]
    [InlineData("""{"nbformat":4,"cells":[],"metadata":{"trainnetlab":{"format":2}}}""", "newer version of the lab")]
    public async Task A_damaged_or_newer_notebook_gets_a_message_and_is_left_whole(string content, string message)
    {
        string path = await Owner.UploadAsync("unreadable.ipynb", content);
        await using var tab = await Owner.OpenAsync(path);
        Assert.Contains(message, tab.Closed);
        Assert.Equal(content, File.ReadAllText(lab.Disk(path)));
    }

    [Theory]
    [InlineData("jupyter.ipynb")]
    [InlineData("vscode.ipynb")]
    [InlineData("colab.ipynb")]
    public async Task Another_tools_notebook_is_saved_with_nothing_changed_but_the_edit(string name)
    {
        string original = File.ReadAllText(Repository.File($"tests/Host/Service/Fixtures/{name}"));
        await using var tab = await Owner.OpenAsync(await Owner.UploadAsync(name, original));
        Assert.Equal(original, File.ReadAllText(lab.Disk(name)));
        await tab.TypeAsync(tab.Cells[0].Text("id"), "# Edited");

        var (expected, saved) = (JsonNode.Parse(original)!, OnDisk(name));
        expected["nbformat_minor"] = 5;
        expected["cells"]![0]!["source"] = new JsonArray("# Edited");
        foreach (var cell in expected["cells"]!.AsArray())
            cell!["id"] ??= saved["cells"]![cell.GetElementIndex()].Text("id");
        Assert.True(JsonNode.DeepEquals(expected, saved), saved.ToJsonString());
        await Nbformat.ValidateAsync(lab.Disk(name));
    }

    [Fact]
    public async Task A_deleted_cell_comes_back_whole_and_a_notebook_never_run_is_valid()
    {
        string path = await Owner.UploadAsync("undo.ipynb", File.ReadAllText(Repository.File("tests/Host/Service/Fixtures/jupyter.ipynb")));
        await using var tab = await Owner.OpenAsync(path);
        foreach (var (index, cell) in tab.Cells.Index())
        {
            await tab.CallAsync("Delete", cell.Text("id"));
            await tab.CallAsync("Insert", index, cell);
        }
        var original = JsonNode.Parse(File.ReadAllText(Repository.File("tests/Host/Service/Fixtures/jupyter.ipynb")));
        Assert.True(JsonNode.DeepEquals(original, OnDisk(path)), OnDisk(path).ToJsonString());

        string blank = (await Owner.PostAsync("/api/files", new { kind = "notebook" })).Text("path");
        await Nbformat.ValidateAsync(lab.Disk(blank));
    }

    [Fact]
    public async Task A_bad_edit_is_refused_in_words_and_the_socket_lives_on()
    {
        await using var tab = await Owner.NewNotebookAsync("refusals.ipynb", "1");
        Assert.Contains("Upload the data", await Refusal(tab.TypeAsync("c0", new string('x', 1_000_001))));
        Assert.Contains("has been deleted", await Refusal(tab.CallAsync("Move", "gone", 0)));
        Assert.Contains("\"markdown\"", await Refusal(tab.CallAsync("SetType", "c0", "sql")));
        Assert.Contains("null", await Refusal(tab.CallAsync("SetTags", "c0", null)));
        await tab.TypeAsync("c0", "2");
        Assert.Equal("2", SourceOnDisk("refusals.ipynb"));

        static async Task<string> Refusal(Task call) => (await Assert.ThrowsAsync<HubException>(() => call)).Message;
    }

    [Theory]
    [InlineData("""{"type":"code","metadata":{"half":"\ud800"}}""")]
    [InlineData("""{"type":"code","metadata":{"twice":1,"twice":2}}""")]
    public void A_cell_that_could_not_be_saved_is_not_let_in(string cell) =>
        Assert.Contains("cannot be saved", Assert.Throws<RefusalException>(() => CellView.Parse(JsonNode.Parse(cell)!.AsObject())).Message);

    private static async Task ScribbleAsync(Tab tab, int seed)
    {
        var random = new Random(seed);
        for (int i = 0; i < 40; i++)
        {
            var cell = tab.Cells is { Count: > 0 } cells ? cells[random.Next(cells.Count)] : null;
            string id = cell.Text("id");
            try
            {
                await ((cell is null ? 0 : random.Next(6)) switch
                {
                    0 or 1 => (Task)tab.CallAsync("Insert", random.Next(5), new { type = "code", source = $"{seed}.{i}" }),
                    2 => tab.CallAsync("Delete", id),
                    3 => tab.CallAsync("Move", id, random.Next(5)),
                    4 => tab.CallAsync("SetType", id, i % 2 == 0 ? "markdown" : "code"),
                    _ => tab.TypeAsync(id, $"typed {seed}.{i}", (long)cell!["version"]!),
                });
            }
            catch (HubException e) when (e.Message.Contains("has been deleted"))
            {
                // The other tab got there first.
            }
        }
    }

    private JsonNode OnDisk(string path) => JsonNode.Parse(File.ReadAllText(lab.Disk(path)))!;

    private string SourceOnDisk(string path) => NotebookDocument.Load(lab.Disk(path)).Cells[0].Source;
}
