using System.Text;
using TrainNetLab.Host.Tests.Service;
using static TrainNetLab.Testing.LabClient;

namespace TrainNetLab.Host.Tests;

[Collection(nameof(PersonalLab))]
public sealed class HistoryTests(PersonalLab lab)
{
    private LabClient Owner => lab.Owner;

    [Fact]
    public async Task A_history_goes_with_its_notebook_through_rename_move_and_trash_and_not_to_a_namesake()
    {
        await Owner.PostAsync("/api/files", new { kind = "folder", name = "drafts" });
        await WriteAsync("first name.ipynb", "mine");
        await Owner.PostAsync("/api/files/rename", new { path = "first name.ipynb", to = "drafts/paper.ipynb" });
        string mine = await TrashAsync("drafts");
        await Owner.PostAsync("/api/files", new { kind = "folder", name = "drafts" });
        await WriteAsync("drafts/paper.ipynb", "second");
        string second = await TrashAsync("drafts/paper.ipynb");
        await WriteAsync("drafts/paper.ipynb", "third");
        string third = await TrashAsync("drafts/paper.ipynb");

        await Owner.DeleteAsync($"/api/trash/{second}");
        await Owner.PostAsync($"/api/trash/{third}/restore");
        await Owner.PostAsync($"/api/trash/{mine}/restore");

        Assert.Equal(["mine"], await HistoryAsync("drafts 2/paper.ipynb"));
        Assert.Equal(["third"], await HistoryAsync("drafts/paper.ipynb"));
        Assert.Empty(await HistoryAsync(await Owner.UploadAsync("first name.ipynb", NotebookOf("new"))));
    }

    [Theory]
    [InlineData("reused.ipynb", true, "reused 2.ipynb")]
    [InlineData("unused.ipynb", false, "unused.ipynb")]
    public async Task A_history_trashed_by_the_first_release_comes_back(string name, bool reuse, string restored)
    {
        string item = $"1790000000500-1-{name.Length}{(reuse ? "a" : "b")}cdef0";
        lab.Folder.Write($"work/.trainnetlab/trash/{item}/{name}", NotebookOf("last"));
        lab.Folder.Write($"work/.trainnetlab/history/{name}/1790000000000.ipynb", NotebookOf("earlier"));
        if (reuse)
            Assert.Empty(await HistoryAsync(await Owner.UploadAsync(name, NotebookOf("new"))));

        await Owner.PostAsync($"/api/trash/{item}/restore");

        Assert.Equal(["earlier"], await HistoryAsync(restored));
    }

    [Fact]
    public async Task The_history_of_a_notebook_deleted_outside_the_lab_goes_to_the_trash_when_its_name_is_taken()
    {
        lab.Folder.Write("work/.trainnetlab/history/gone.ipynb/1790000000000.ipynb", NotebookOf("older"));
        lab.Folder.Write("work/.trainnetlab/history/gone.ipynb/1790000000001.ipynb", NotebookOf("newer"));
        await WriteAsync("arriving.ipynb", "arriving");

        await Owner.PostAsync("/api/files/rename", new { path = "arriving.ipynb", to = "gone.ipynb" });

        Assert.Equal(["arriving"], await HistoryAsync("gone.ipynb"));
        await Owner.PostAsync($"/api/trash/{await InTrashAsync("gone.ipynb")}/restore");
        Assert.Equal("newer", NotebookDocument.Load(lab.Disk("gone 2.ipynb")).Cells[0].Source);
        Assert.Equal(["older"], await HistoryAsync("gone 2.ipynb"));
    }

    [Fact]
    public async Task Deleting_many_cells_keeps_one_version_that_has_them_all()
    {
        await using var tab = await Owner.NewNotebookAsync("many.ipynb", [.. Enumerable.Range(0, 25).Select(n => $"{n}")]);

        foreach (string id in tab.Cells.Texts("id"))
            await tab.CallAsync("Delete", id);

        Assert.Equal(["0"], await HistoryAsync("many.ipynb"));
    }

    [Fact]
    public async Task An_upload_that_replaces_a_file_keeps_the_old_one()
    {
        await using var tab = await Owner.NewNotebookAsync("replaced.ipynb", "old");
        await Owner.UploadAsync("replaced.csv", "old");

        await Owner.PostAsync("/api/files/upload?path=replaced.ipynb&replace=true", Encoding.UTF8.GetBytes(NotebookOf("new")));
        await Owner.PostAsync("/api/files/upload?path=replaced.csv&replace=true", "new"u8.ToArray());

        await tab.UntilAsync(() => tab.Cell("c0").Text("source") == "new");
        Assert.Equal(["old"], (await HistoryAsync("replaced.ipynb")).Distinct());
        await Owner.PostAsync($"/api/trash/{await InTrashAsync("replaced.csv")}/restore");
        Assert.Equal(("new", "old"), (File.ReadAllText(lab.Disk("replaced.csv")), File.ReadAllText(lab.Disk("replaced 2.csv"))));
    }

    /// <summary>Makes a notebook whose history has one version, with this text.</summary>
    private async Task WriteAsync(string path, string version)
    {
        await using var tab = await Owner.NewNotebookAsync(path, version);
        await tab.TypeAsync("c0", "edited");
    }

    private async Task<string> TrashAsync(string path) => (await Owner.DeleteAsync("/api/files" + Query(path))).Text("id");

    private async Task<string> InTrashAsync(string path) =>
        (await Owner.GetAsync("/api/trash")).AsArray().Single(item => item.Text("path") == path).Text("id");

    private async Task<string[]> HistoryAsync(string path)
    {
        await using var tab = await Owner.OpenAsync(path);
        return await Owner.FirstCellsInHistoryAsync(tab);
    }
}
