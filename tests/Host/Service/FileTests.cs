using System.Net.Http.Headers;
using static TrainNetLab.Testing.LabClient;

namespace TrainNetLab.Host.Tests.Service;

[Collection(nameof(PersonalLab))]
public sealed class FileTests(PersonalLab lab)
{
    private LabClient Owner => lab.Owner;

    [Fact]
    public async Task A_folder_is_made_filled_duplicated_trashed_and_restored()
    {
        await Owner.PostAsync("/api/files", new { kind = "folder", name = "Züge & 列车" });
        await Owner.PostAsync("/api/files", new { kind = "notebook", folder = "Züge & 列车" });
        await Owner.PostAsync("/api/files", new { kind = "notebook", folder = "Züge & 列车" });
        await Owner.UploadAsync("Züge & 列车/a #1.csv", "x,y");
        Assert.Equal("Züge & 列车/a #1 2.csv", await Owner.UploadAsync("Züge & 列车/a #1.csv", "another"));

        string copy = (await Owner.PostAsync("/api/files/duplicate", new { path = "Züge & 列车" })).Text("path");
        var trashed = await Owner.DeleteAsync("/api/files" + Query(copy));
        Assert.Equal(404, (await Owner.TryAsync("GET", "/api/files" + Query(copy))).Status);
        await Owner.PostAsync($"/api/trash/{trashed.Text("id")}/restore");

        var names = (await Owner.GetAsync("/api/files" + Query(copy))).Texts("name");
        Assert.Equal(["a #1 2.csv", "a #1.csv", "Untitled 2.ipynb", "Untitled.ipynb"], names);
        Assert.Equal("x,y", (await Owner.TryAsync("GET", "/api/files/download" + Query($"{copy}/a #1.csv"))).Text);
    }

    [Fact]
    public async Task Restoring_from_the_trash_replaces_nothing_and_erasing_is_for_good()
    {
        var first = await Owner.DeleteAsync("/api/files" + Query(await Owner.UploadAsync("twice.txt", "first")));
        var second = await Owner.DeleteAsync("/api/files" + Query(await Owner.UploadAsync("twice.txt", "second")));
        await Owner.UploadAsync("twice.txt", "third");

        Assert.Equal("twice 2.txt", (await Owner.PostAsync($"/api/trash/{first.Text("id")}/restore")).Text("path"));
        Assert.Equal(("third", "first"), (File.ReadAllText(lab.Disk("twice.txt")), File.ReadAllText(lab.Disk("twice 2.txt"))));
        await Owner.DeleteAsync($"/api/trash/{second.Text("id")}");
        Assert.Equal(404, (await Owner.TryAsync("POST", $"/api/trash/{second.Text("id")}/restore")).Status);
    }

    [Theory]
    [InlineData("folder", "run 1.5", "run 1.5 2")]
    [InlineData("folder", "v1.final", "v1.final 2")]
    [InlineData("notebook", "run 1.5", "run 1.5 2.ipynb")]
    [InlineData("text", "run 1.5", "run 1.5 2.txt")]
    [InlineData("text", "ring.pcap.gz", "ring 2.pcap.gz")]
    public async Task A_duplicate_is_numbered_before_its_type_and_after_any_other_dot(string kind, string name, string duplicate)
    {
        string path = (await Owner.PostAsync("/api/files", new { kind, name })).Text("path");

        Assert.Equal(duplicate, (await Owner.PostAsync("/api/files/duplicate", new { path })).Text("path"));
    }

    [Fact]
    public async Task A_stale_editor_cannot_overwrite_a_text_file()
    {
        string route = "/api/files/text" + Query(await Owner.UploadAsync("net.yaml", "seed: 1\r\n"));
        string version = (await Owner.GetAsync(route)).Text("version");
        Assert.Equal(200, (await Owner.TryAsync("PUT", route, new { text = "seed: 2\r\n", version })).Status);
        Assert.Equal(409, (await Owner.TryAsync("PUT", route, new { text = "seed: 3\r\n", version })).Status);
        Assert.Equal("seed: 2\r\n", File.ReadAllText(lab.Disk("net.yaml")));
    }

    [Fact]
    public async Task A_dib_file_becomes_a_notebook()
    {
        await using var tab = await Owner.OpenAsync(await Owner.UploadAsync("old.dib", "#!markdown\n\n# Hello\n\n#!csharp\n\n1 + 1\n"));
        Assert.Equal("old.ipynb", tab.Notebook.Text("path"));
        Assert.Equal([("markdown", "# Hello"), ("code", "1 + 1")], tab.Cells.Select(cell => (cell.Text("type"), cell.Text("source"))));
    }

    [Theory]
    [InlineData("../private/secret.txt")]
    [InlineData("a/../../private/secret.txt")]
    [InlineData("..\\private\\secret.txt")]
    [InlineData("{private}/secret.txt")]
    [InlineData(".trainnetlab/.gitignore")]
    [InlineData("door/secret.txt")]
    [InlineData("shortcut.txt")]
    public async Task No_path_or_link_leads_out_of_the_workspace(string attempt)
    {
        string secret = lab.Folder.Write("private/secret.txt", "classified");
        if (!Path.Exists(lab.Disk("door")))
        {
            Directory.CreateSymbolicLink(lab.Disk("door"), lab.Folder["private"]);
            File.CreateSymbolicLink(lab.Disk("shortcut.txt"), secret);
        }
        string path = attempt.Replace("{private}", lab.Folder["private"]);
        string mine = await Owner.UploadAsync("mine.txt", "mine");

        Answer[] answers =
        [
            await Owner.TryAsync("GET", "/api/files/download" + Query(path)),
            await Owner.TryAsync("GET", "/api/files/text" + Query(path)),
            await Owner.TryAsync("PUT", "/api/files/text" + Query(path), new { text = "x", version = "" }),
            await Owner.TryAsync("POST", "/api/files/duplicate", new { path }),
            await Owner.TryAsync("POST", "/api/files/rename", new { path, to = "taken out.txt" }),
            await Owner.TryAsync("POST", "/api/files/rename", new { path = mine, to = path }),
            await Owner.TryAsync("DELETE", "/api/files" + Query(path)),
        ];
        await Owner.TryAsync("POST", "/api/files/upload" + Query(path), "x"u8.ToArray());

        Assert.All(answers, answer => Assert.InRange(answer.Status, 400, 409));
        Assert.Equal([secret], Directory.GetFileSystemEntries(lab.Folder["private"]));
        Assert.Equal("classified", File.ReadAllText(secret));
        Assert.DoesNotContain("door", (await Owner.GetAsync("/api/files")).Texts("name"));
    }

    [Fact]
    public void A_folder_swapped_for_a_link_after_its_check_still_leads_nowhere_else()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only on Linux may the cells be a stranger's.");
        lab.Folder.Write("work/swapped/a.txt", "mine");
        lab.Folder.Write("theirs/a.txt", "theirs");
        using var folder = PinnedPath.Pin(PinnedPath.RealPath(lab.Folder["work"]), WorkspacePath.Parse("swapped"));
        Directory.Move(lab.Disk("swapped"), lab.Disk("moved aside"));
        Directory.CreateSymbolicLink(lab.Disk("swapped"), lab.Folder["theirs"]);
        Assert.Equal("mine", File.ReadAllText(folder.Child("a.txt")));
    }

    [Fact]
    public async Task A_named_pipe_is_refused_instead_of_waited_on()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only on Linux may the cells be a stranger's.");
        await Command.Run("mkfifo", lab.Disk("pipe.ipynb"));
        Assert.Contains("not a plain file", (await Owner.TryAsync("GET", "/api/files/download?path=pipe.ipynb")).Message);
        await using var tab = await Owner.OpenAsync("pipe.ipynb");
        Assert.Contains("not a plain file", tab.Closed);
    }

    [Fact]
    public async Task Emptying_the_trash_does_not_follow_a_link_in_it()
    {
        string kept = lab.Folder.Write("elsewhere/kept.txt", "kept");
        Directory.CreateSymbolicLink(Path.Combine(Directory.CreateDirectory(lab.Disk("linked")).FullName, "out"), lab.Folder["elsewhere"]);
        await Owner.DeleteAsync("/api/files?path=linked");
        await Owner.DeleteAsync("/api/trash");
        Assert.Empty((await Owner.GetAsync("/api/trash")).AsArray());
        Assert.True(File.Exists(kept));
    }

    [Fact]
    public async Task An_upload_past_the_stated_limit_is_refused_before_it_is_sent()
    {
        long limit = (long)(await Owner.GetAsync("/api/session"))["uploadLimitBytes"]!;
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/files/upload?path=huge.csv");
        request.Content = new ByteArrayContent(new byte[limit + 1]);
        request.Headers.Expect.Add(new NameValueWithParametersHeaderValue("100-continue"));
        using var response = await Owner.Http.SendAsync(request, TestContext.Current.CancellationToken);

        Assert.Equal(413, (int)response.StatusCode);
        Assert.Contains("50 MB", await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
        Assert.False(File.Exists(lab.Disk("huge.csv")));
    }

    [Theory]
    [InlineData("page.html", "application/octet-stream")]
    [InlineData("code.js", "application/octet-stream")]
    [InlineData("picture.svg", "image/svg+xml")]
    public async Task An_uploaded_file_is_never_served_as_a_page_or_a_script(string name, string type)
    {
        var answer = await Owner.TryAsync("GET", "/api/files/download" + Query(await Owner.UploadAsync(name, "<script>1</script>")));
        Assert.Equal(type, answer.Headers["Content-Type"]);
        Assert.StartsWith("attachment", answer.Headers["Content-Disposition"]);
        Assert.StartsWith("sandbox;", answer.Headers["Content-Security-Policy"]);
        Assert.Equal("nosniff", answer.Headers["X-Content-Type-Options"]);
    }

    [Fact]
    public async Task The_examples_are_copied_once_and_the_gallery_brings_back_a_deleted_one()
    {
        await using var fresh = new PersonalLab();
        var notebook = NotebookDocument.Create();
        notebook.Insert(0, NotebookCell.Create("markdown", "# First steps\n\nWhat it asks.\n\nMore."));
        notebook.Save(fresh.Folder.Write("examples/01-first.ipynb", ""));
        fresh.Folder.Write("examples/data/net.yaml", "seed: 1");
        await fresh.InitializeAsync();

        Assert.Equal(["data", "01-first.ipynb"], (await fresh.Owner.GetAsync("/api/files")).Texts("name"));
        var example = Assert.Single((await fresh.Owner.GetAsync("/api/examples")).AsArray());
        Assert.Equal(("First steps", "What it asks."), (example.Text("title"), example.Text("summary")));

        File.WriteAllText(fresh.Disk("data/net.yaml"), "seed: 2");
        File.Delete(fresh.Disk("01-first.ipynb"));
        new Examples(fresh.Folder["examples"]).Furnish(new WorkspaceFiles(fresh.Disk("")));
        Assert.False(File.Exists(fresh.Disk("01-first.ipynb")));
        await fresh.Owner.PostAsync("/api/examples/open", new { name = "01-first.ipynb" });
        Assert.True(File.Exists(fresh.Disk("01-first.ipynb")));
        Assert.Equal("seed: 2", File.ReadAllText(fresh.Disk("data/net.yaml")));
    }
}
