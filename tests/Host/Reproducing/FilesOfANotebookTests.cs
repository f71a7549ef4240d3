using System.IO.Compression;
using System.Text.Json;

namespace TrainNetLab.Host.Tests;

/// <summary>A notebook that reads and changes files in many ways, as <c>notebook run</c> saved it.</summary>
public sealed class BusyNotebook : IAsyncLifetime
{
    internal TempFolder Folder { get; } = new();

    internal string Path => Folder["paper/a.ipynb"];

    public async ValueTask InitializeAsync()
    {
        foreach (string name in (string[])["run-1.txt", "run-2.txt", "diary.txt", "plan.png", "../data/far.txt"])
            Folder.Write($"paper/{name}", name);
        string elsewhere = JsonSerializer.Serialize(Folder["elsewhere"]);
        NotebookFile.Write(
            Path,
            """
            // Never "diary.txt".
            Console.WriteLine("diary.txt");
            Console.WriteLine(File.ReadAllText($"run-{1}.txt") + new FileInfo($"run-{2}.txt").OpenText().ReadLine());
            Console.WriteLine(await File.ReadAllTextAsync(Path.Combine("..", "data", "far.txt")));
            """,
            $$"""
            foreach (string folder in new[] { "out", "../beside", {{elsewhere}} })
            {
                if (Directory.Exists(folder))
                    Directory.Delete(folder, recursive: true);
                Directory.CreateDirectory(folder + "/draft");
                Table.Of("T", new[] { 1 }, ("N", n => n)).Save(folder + "/draft/table.csv");
                Directory.Move(folder + "/draft", folder + "/final");
                File.AppendAllText(folder + "/log", "once");
                File.Move(folder + "/log", folder + "/old log");
                File.Copy(folder + "/old log", folder + "/log", overwrite: true);
                File.Delete(folder + "/old log");
                Console.WriteLine(Path.GetFullPath(folder) + File.ReadAllText(folder + "/log"));
            }
            File.AppendAllText("../data/runs", "|");
            if (!OperatingSystem.IsWindows())
                System.Diagnostics.Process.Start("sh", ["-c", "echo new > by-a-program"]).WaitForExit();
            Directory.GetFileSystemEntries("../beside").Select(Path.GetFileName).Order()
            """);
        var notebook = NotebookDocument.Load(Path);
        notebook.Insert(0, NotebookCell.Create(NotebookCell.Markdown, "![plan](plan.png) and [my diary](diary.txt)"));
        notebook.Save(Path);
        var run = await Command.Lab("notebook", "run", Path);
        Assert.True(run.ExitCode == 0, run.Error);
    }

    public ValueTask DisposeAsync()
    {
        Folder.Dispose();
        return ValueTask.CompletedTask;
    }
}

public sealed class FilesOfANotebookTests(BusyNotebook notebook) : IClassFixture<BusyNotebook>
{
    private TempFolder Folder => notebook.Folder;

    [Fact]
    public async Task Verify_changes_no_file_wherever_and_however_the_notebook_saves_it()
    {
        foreach (string folder in (string[])["paper/out", "beside", "elsewhere"])
        {
            foreach (string name in (string[])["final/table.csv", "log", "old log"])
                Folder.Write($"{folder}/{name}", "touched up by hand");
        }
        Folder.Write("paper/by-a-program", "touched up by hand");
        var before = Everything();

        var verify = await Command.Lab("notebook", "verify", notebook.Path);

        Assert.Equal("The notebook is reproduced: 2 cells, 0 results.", (verify.Output + verify.Error).Trim());
        Assert.Equal(before, Everything());
    }

    [Fact]
    public async Task A_pack_holds_what_was_read_and_shown_and_nothing_that_was_only_named_or_written()
    {
        using var desktop = new TempFolder();

        var pack = await Command.Lab("notebook", "pack", notebook.Path, "--output", desktop["a.zip"]);

        Assert.Equal((0, ""), (pack.ExitCode, pack.Error));
        Assert.Equal(
            ["paper/a.ipynb", "data/far.txt", "paper/run-1.txt", "paper/run-2.txt", "paper/plan.png"], Entries(desktop["a.zip"]));
    }

    [Fact]
    public async Task Files_are_added_to_a_pack_and_removed_from_it_with_a_warning()
    {
        using var desktop = new TempFolder();
        string[] pack = ["notebook", "pack", notebook.Path, "--output", desktop["a.zip"], "--json"];

        var packed = await Command.Lab([.. pack, "--add", Folder["paper/diary.txt"], "--remove", Folder["data/far.txt"]]);
        var mistyped = await Command.Lab([.. pack, "--remove", Folder["data/near.txt"]]);

        Assert.Equal(["a.ipynb", "run-1.txt", "run-2.txt", "plan.png", "diary.txt"], Entries(desktop["a.zip"]));
        Assert.StartsWith(
            "\"../data/far.txt\" is left out", Assert.Single(packed.Json.GetProperty("warnings").EnumerateArray()).GetString());
        Assert.Equal(2, mistyped.ExitCode);
        Assert.Contains("near.txt: there is no such file", mistyped.Error);
    }

    [Fact]
    public void Pictures_and_links_are_found_in_markdown_and_html_but_not_in_comments_or_samples()
    {
        var document = NotebookDocument.Create();
        document.Insert(0, NotebookCell.Create(NotebookCell.Markdown, """
            ![a](my%20plan.png "title") <IMG alt="x > src=no.png" SRC='figures/b.svg?v=2'> ![c][ref] [table](data.csv#top)
            <!-- ![old](comment.png) <img src="comment.png"> --> `![](sample.png)` ![](diary.txt) ![](https://example.org/far.png)

            [ref]: <../c d.jpg>
            """));

        Assert.Equal(["my plan.png", "figures/b.svg", "../c d.jpg"], ProseFiles.Pictures(document));
        Assert.Equal(["data.csv"], ProseFiles.Links(document));
    }

    private static List<string> Entries(string zip)
    {
        using var archive = ZipFile.OpenRead(zip);
        return [.. archive.Entries.Select(entry => entry.FullName)];
    }

    private List<(string, DateTime, string?)> Everything() =>
    [
        .. Directory.GetFileSystemEntries(Folder.Path, "*", SearchOption.AllDirectories).Order()
            .Select(path => (path, File.GetLastWriteTimeUtc(path), File.Exists(path) ? File.ReadAllText(path) : null)),
    ];
}
