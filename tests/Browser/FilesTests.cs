namespace TrainNetLab.Browser.Tests;

public sealed class FilesTests(Stage stage) : BrowserTest(stage)
{
    [Fact]
    public async Task Files_are_uploaded_renamed_duplicated_downloaded_trashed_and_restored()
    {
        using var desktop = new TempFolder();
        var tab = await OpenNewFolder("Línea 7 & more");

        await tab["input[type=file]"].SetInputFilesAsync(desktop.Write("streams.csv", "name,size\nbrake,32\n"));
        await tab.Choose("Actions for streams.csv", "Rename");
        await tab.Fill("Name", "flows");
        await tab.Click("Rename");
        await tab.Choose("Actions for flows.csv", "Duplicate");
        await Expect(tab[".entry"]).ToHaveCountAsync(2);
        string downloaded = await tab.Download(desktop, () => tab.Choose("Actions for flows.csv", "Download"));
        Assert.Equal("name,size\nbrake,32\n", File.ReadAllText(downloaded));

        await tab.Choose("Actions for flows.csv", "Move to the trash");
        await Expect(tab[".entry"]).ToHaveCountAsync(1);
        Assert.False(File.Exists(Lab["Línea 7 & more/flows.csv"]));
        await tab.Link("Trash").ClickAsync();
        await tab["tr:has-text('flows.csv')"].GetByText("Restore").ClickAsync();
        await Expect(tab[".toasts"]).ToContainTextAsync("Restored as Línea 7 & more/flows.csv");
        Assert.True(File.Exists(Lab["Línea 7 & more/flows.csv"]));
    }

    [Fact]
    public async Task A_scenario_file_is_edited_with_its_mistakes_marked_and_read_by_an_imported_dib_notebook()
    {
        using var desktop = new TempFolder();
        var tab = await OpenNewFolder("imported");
        await tab.Click("New file");
        await tab.Fill("Name", "pair.yaml");
        await tab.Click("Create");
        await tab[".cm-content"].ClickAsync();
        await tab.Page.Keyboard.InsertTextAsync(Snippets.Network.Replace("100 Mbps", "100 MBps"));
        await Expect(tab[".cm-lintRange-error"]).ToHaveTextAsync(["100 MBps"]);
        await tab.Press("F8");
        await Expect(tab[".cm-diagnostic"]).ToContainTextAsync("bytes a second");
        await tab.Page.Keyboard.InsertTextAsync("100 Mbps");
        await Expect(tab[".cm-lintRange-error"]).ToHaveCountAsync(0);
        await tab.Saved();
        await tab.Link("imported").ClickAsync();

        await tab["input[type=file]"].SetInputFilesAsync(
            desktop.Write("old.dib", "#!markdown\n\n# From Polyglot\n\n#!csharp\n\nScenario.Load(\"pair.yaml\").Name\n"));
        await tab.Link("old.ipynb").ClickAsync();
        await tab.Click("Run all");

        await Expect(tab["h1"]).ToHaveTextAsync("From Polyglot");
        await Expect(tab.Output(2)).ToHaveTextAsync("pair");
    }

    [Fact]
    public async Task An_upload_past_the_limit_is_refused_by_name_and_the_others_go_through()
    {
        using var desktop = new TempFolder();
        using (var large = File.Create(desktop["large.pcap"]))
            large.SetLength(60_000_000);
        var tab = await OpenNewFolder("limited");

        await tab["input[type=file]"].SetInputFilesAsync([desktop["large.pcap"], desktop.Write("small.csv", "a,b")]);

        await Expect(tab[".entry"]).ToHaveTextAsync(["small.csv"]);
        await Expect(tab[".toasts"]).ToContainTextAsync("large.pcap is 60.0 MB, and an upload may be 50.0 MB at most.");
    }

    [Fact]
    public async Task An_upload_asks_before_it_replaces_a_file_and_a_move_picks_its_folder()
    {
        using var desktop = new TempFolder();
        Directory.CreateDirectory(Lab["archive/June"]);
        var tab = await OpenNewFolder("inbox");
        await tab["input[type=file]"].SetInputFilesAsync(desktop.Write("loads.csv", "old"));
        await Expect(tab[".entry"]).ToHaveTextAsync(["loads.csv"]);

        await tab["input[type=file]"].SetInputFilesAsync(desktop.Write("loads.csv", "new"));
        await tab.Click("Replace");
        await Expect(tab[".toasts"]).ToContainTextAsync("Replaced loads.csv");
        await tab["input[type=file]"].SetInputFilesAsync(desktop.Write("loads.csv", "third"));
        await tab.Click("Keep both");
        await Expect(tab[".entry"]).ToHaveTextAsync(["loads 2.csv", "loads.csv"]);

        await tab.Choose("Actions for loads.csv", "Move…");
        foreach (string step in (string[])["Up to Files", "archive", "June"])
            await tab.Click(step);
        await tab.Audit();
        await tab.Click("Move here");
        await Expect(tab[".entry"]).ToHaveTextAsync(["loads 2.csv"]);
        Assert.Equal("new", File.ReadAllText(Lab["archive/June/loads.csv"]));
        await tab.Click("Undo");
        await Expect(tab[".entry"]).ToHaveCountAsync(2);
    }

    private async Task<Tab> OpenNewFolder(string name)
    {
        var tab = await OpenHome();
        await tab.Click("New folder");
        await tab.Fill("Name", name);
        await tab.Click("Create");
        await tab.Link(name).ClickAsync();
        await Expect(tab[".empty"]).ToBeVisibleAsync();
        return tab;
    }
}
