using System.IO.Compression;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;

namespace TrainNetLab.Host.Tests.Service;

/// <summary>Every later version must open what version 0.1 wrote. Never rewrite its fixtures; add new ones beside them.</summary>
public sealed class StoredFormatTests
{
    [Fact]
    public void A_notebook_of_version_0_1_opens_with_its_record_and_saves_unchanged()
    {
        var notebook = NotebookDocument.Load(Fixture("notebook-0.1.ipynb"));

        Assert.Equal("A pair of stations", notebook.Title);
        Assert.Equal("net.yaml", Assert.Single(notebook.Cells.SelectMany(cell => NotebookRecord.InputsOfCell(cell.Json))).Path);
        Assert.Matches("^[0-9a-f]+$", Assert.Single(NotebookRecord.ResultsOfCell(notebook.Cells[1].Json)).Fingerprint);
        Assert.NotNull(notebook.Cells[2].Outputs[0]!["data"]!["application/vnd.plotly.v1+json"]);
        Assert.Equal([false, false, false, true], notebook.Cells.Select(cell => cell.IsStale));
        var stored = JsonNode.Parse(File.ReadAllText(Fixture("notebook-0.1.ipynb")));
        Assert.True(JsonNode.DeepEquals(stored, JsonNode.Parse(notebook.ToBytes())));
    }

    [Fact]
    public async Task A_hosted_lab_of_version_0_1_keeps_its_accounts_history_trash_and_shares()
    {
        await using var lab = Unpacked();
        await lab.InitializeAsync();
        var ada = lab.Stranger();
        var session = await ada.PostAsync("/api/account/sign-in", new { name = "ada", password = LabClient.Password });
        Assert.True((bool)session["user"]!["administrator"]!);
        var users = (await ada.GetAsync("/api/admin/users")).AsArray().Select(user => (user.Text("name"), (bool)user!["locked"]!));
        Assert.Equal([("ada", false), ("bob", true)], users);

        await using var tab = await ada.OpenAsync("paper.ipynb");
        string oldest = (await ada.GetAsync($"/api/notebooks/{tab.Id}/history")).Texts("id")[^1];
        Assert.Equal(4, (await ada.GetAsync($"/api/notebooks/{tab.Id}/history/{oldest}")).AsArray().Count);
        string trashed = Assert.Single((await ada.GetAsync("/api/trash")).Texts("id"));
        Assert.Equal("old.csv", (await ada.PostAsync($"/api/trash/{trashed}/restore")).Text("path"));

        string share = Assert.Single((await ada.GetAsync("/api/shares")).Texts("id"));
        Assert.Equal("0.1.0", (await lab.Stranger().GetAsync($"/api/shared/{share}")).Text("labVersion"));
        await ada.PostAsync($"/api/shared/{share}/fork");
        Assert.Equal(["net.yaml", "paper.ipynb"], (await ada.GetAsync("/api/files?path=paper")).Texts("name"));

        string description = lab.Folder[$"data/hosted-shares/{share}.json"];
        File.WriteAllText(description, """{"format":2,"share":"of another shape"}""");
        Assert.Contains("newer version", (await ada.TryAsync("GET", $"/api/shared/{share}")).Message);
        Assert.Empty((await ada.GetAsync("/api/shares")).AsArray());
    }

    [Fact]
    public async Task Accounts_of_a_newer_format_are_refused_and_left_whole()
    {
        await using var lab = Unpacked();
        string file = AccountSetup.DatabaseIn(lab.Folder["data"]);
        await using (var connection = new SqliteConnection($"Data Source={file};Pooling=False"))
        {
            connection.Open();
            using var command = new SqliteCommand("PRAGMA user_version = 2", connection);
            command.ExecuteNonQuery();
        }
        byte[] before = File.ReadAllBytes(file);

        Assert.Contains("newer version", (await Assert.ThrowsAsync<InputException>(() => lab.InitializeAsync().AsTask())).Message);
        Assert.Equal(before, File.ReadAllBytes(file));
    }

    private static string Fixture(string name) => Repository.File($"tests/Host/Service/Fixtures/{name}");

    private static HostedLab Unpacked()
    {
        HostedLab.SkipUnlessLinux();
        var lab = new HostedLab();
        ZipFile.ExtractToDirectory(Fixture("hosted-lab-0.1.zip"), lab.Folder.Path);
        return lab;
    }
}
