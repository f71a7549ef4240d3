using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using static TrainNetLab.Testing.LabClient;

namespace TrainNetLab.Host.Tests.Service;

[Collection(nameof(HostedLab))]
public sealed class SharingTests
{
    private readonly HostedLab lab;

    public SharingTests(HostedLab lab)
    {
        HostedLab.SkipUnlessLinux();
        this.lab = lab;
    }

    [Fact]
    public async Task One_user_shares_a_visitor_reads_and_another_forks_and_verifies_until_the_seed_changes()
    {
        var (author, colleague, visitor) = (await lab.ResidentAsync(), await lab.NewUserAsync("colleague"), lab.Stranger());
        await author.UploadAsync("diary.txt", "private");
        await using var tab = await lab.ResidentsNotebookAsync("paper.ipynb", Samples.Study);
        await tab.RunAsync("c0");
        var share = await author.PostAsync("/api/shares", new { path = "paper.ipynb" });
        string link = $"/api/shared/{share.Text("id")}";
        Assert.Empty(share["warnings"]!.AsArray());
        await tab.TypeAsync("c0", "// second thoughts");

        var read = await visitor.GetAsync(link);
        Assert.Equal(Samples.Study, read["cells"]![0].Text("source"));
        Assert.Equal(NotebookRecord.EngineVersion, read.Text("engineVersion"));
        Assert.True(JsonNode.DeepEquals(tab.Cell("c0")["outputs"], read["cells"]![0]!["outputs"]));
        using (var zip = new ZipArchive(new MemoryStream((await visitor.TryAsync("GET", $"{link}/download")).Body)))
            Assert.Equal(["paper.ipynb", "net.yaml"], zip.Entries.Select(entry => entry.FullName));

        string path = (await colleague.PostAsync($"{link}/fork")).Text("path");
        var verdict = await colleague.PostAsync("/api/verify", new { path });
        Assert.True(verdict.Text("kind") == "reproduced", verdict.ToJsonString());
        Assert.Equal(0, (int)Assert.Single((await colleague.GetAsync("/api/studies"))["studies"]!.AsArray())!["cached"]!);

        string input = "/api/files/text" + Query("paper/net.yaml");
        string version = (await colleague.GetAsync(input)).Text("version");
        await colleague.TryAsync("PUT", input, new { text = Samples.Network.Replace("seed: 1", "seed: 2"), version });
        verdict = await colleague.PostAsync("/api/verify", new { path });
        Assert.Equal(("differs", "c0"), (verdict.Text("kind"), verdict.Text("cellId")));
        Assert.Contains("net.yaml has changed", (string?)verdict["changes"]![0]);
    }

    [Fact]
    public async Task Only_its_owner_lists_or_revokes_a_share_and_a_revoked_link_is_dead()
    {
        var (owner, other) = (await lab.NewUserAsync("publisher"), await lab.NewUserAsync("rival"));
        string path = (await owner.PostAsync("/api/files", new { kind = "notebook" })).Text("path");
        string id = (await owner.PostAsync("/api/shares", new { path })).Text("id");
        Assert.Matches("^[0-9a-f]{32}$", id);
        Assert.Equal("nothingRecorded", (await owner.PostAsync("/api/verify", new { path })).Text("kind"));

        Assert.Empty((await other.GetAsync("/api/shares")).AsArray());
        Assert.Equal(404, (await other.TryAsync("DELETE", $"/api/shares/{id}")).Status);
        await owner.DeleteAsync("/api/files" + Query(path));
        Assert.Equal(200, (await lab.Stranger().TryAsync("GET", $"/api/shared/{id}/download")).Status);

        await owner.DeleteAsync($"/api/shares/{id}");
        foreach (var (method, route) in new[] { ("GET", ""), ("GET", "/download"), ("POST", "/fork") })
            Assert.Contains("revoked", (await other.TryAsync(method, $"/api/shared/{id}{route}")).Message);
    }

    [Fact]
    public async Task A_share_serves_its_chosen_files_to_anyone_and_no_other()
    {
        var user = await lab.NewUserAsync("chooser");
        await user.UploadAsync("diary.txt", "private");
        await user.UploadAsync("page.html", "<script>");
        string path = (await user.PostAsync("/api/files", new { kind = "notebook" })).Text("path");
        foreach (string? file in (string?[])["../chief/diary.txt", ".trainnetlab/.gitignore", "none.txt", "", null])
            Assert.InRange((await user.TryAsync("POST", "/api/shares", new { path, files = new[] { file } })).Status, 400, 404);

        string id =
            (await user.PostAsync("/api/shares", new { path, files = (string[])["page.html", "page.html", path] })).Text("id");

        var page = await lab.Stranger().TryAsync("GET", $"/api/shared/{id}/files?path=page.html");
        Assert.Equal(("<script>", "application/octet-stream"), (page.Text, page.Headers["Content-Type"]));
        Assert.Equal(404, (await user.TryAsync("GET", $"/api/shared/{id}/files?path=diary.txt")).Status);
    }

    [Fact]
    public async Task In_the_sandbox_too_a_computed_name_is_recorded_and_verify_leaves_a_saved_file_alone()
    {
        var user = await lab.ResidentAsync();
        await using var tab = await lab.ResidentsNotebookAsync(
            "saves.ipynb", """File.WriteAllText("/workspace/saved.txt", "new"); File.ReadAllText("net" + ".yaml").Length""");
        await tab.RunAsync("c0");
        var reader = await lab.NewUserAsync("rereader");
        var share = await user.PostAsync("/api/shares", new { path = "saves.ipynb" });
        await reader.UploadAsync("saved.txt", "the reader's own");

        string path = (await reader.PostAsync($"/api/shared/{share.Text("id")}/fork")).Text("path");

        Assert.Equal("reproduced", (await reader.PostAsync("/api/verify", new { path })).Text("kind"));
        Assert.Equal("the reader's own", File.ReadAllText(lab.Folder["work/rereader/saved.txt"]));
    }

    [Fact]
    public async Task A_notebooks_record_cannot_make_a_share_publish_a_file_that_it_never_read()
    {
        var (user, neighbour) = (await lab.NewUserAsync("trusting"), await lab.NewUserAsync("neighbour"));
        await user.UploadAsync("diary.txt", "private");
        await neighbour.UploadAsync("theirs.txt", "known");
        var notebook = NotebookDocument.Create();
        RecordedInput[] claimed = [new("diary.txt", "00"), new("../neighbour/theirs.txt", Convert.ToHexString(SHA256.HashData("known"u8)))];
        NotebookRecord.Write(notebook.Metadata, notebook.Cells[0].Metadata, new CellOutcome(CellStatus.Ok, [], claimed));
        await user.PostAsync("/api/files/upload?path=gift.ipynb", notebook.ToBytes());

        var share = await user.PostAsync("/api/shares", new { path = "gift.ipynb" });
        Assert.Empty(share["files"]!.AsArray());
        Assert.Equal(2, share["warnings"]!.AsArray().Count);
    }
}
