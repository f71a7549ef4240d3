using System.IO.Compression;
using System.Security.Cryptography;
using Microsoft.Data.Sqlite;
using static TrainNetLab.Testing.LabClient;

namespace TrainNetLab.Host.Tests.Service;

[Collection(nameof(HostedLab))]
public sealed class LinkAndLockTests
{
    private const string Links = "/api/admin/invitations";

    private readonly HostedLab lab;

    public LinkAndLockTests(HostedLab lab)
    {
        HostedLab.SkipUnlessLinux();
        this.lab = lab;
    }

    private LabClient Chief => lab.Administrator;

    [Fact]
    public async Task A_request_that_names_another_user_than_its_cookie_is_a_strangers()
    {
        var user = await lab.NewUserAsync("second");
        var asFirst = (PageOwner.Header, "first");

        Assert.Equal(401, (await user.TryAsync("POST", "/api/files", new { kind = "notebook" }, asFirst)).Status);
        Assert.Equal(401, (await user.TryAsync("POST", "/api/account/sign-out", null, asFirst)).Status);
        Assert.Equal(401, (await user.TryAsync("POST", "/hub/notebooks/negotiate?user=first")).Status);
        Assert.Null((await user.TryAsync("GET", "/api/session", null, asFirst)).Json["user"]);
        Assert.Empty((await user.TryAsync("GET", "/api/files?user=second", null, (PageOwner.Header, "second"))).Json.AsArray());
    }

    [Fact]
    public async Task A_reset_link_ends_with_a_change_of_password()
    {
        var user = await lab.NewUserAsync("remembers");
        string link = (await Chief.PostAsync("/api/admin/users/remembers/reset")).Text("path");

        await user.PostAsync("/api/account/password", new { current = Password, password = "the next password" });

        Assert.Equal(404, (await UseAsync(lab, link)).Status);
    }

    [Fact]
    public async Task The_two_locks_are_told_apart_and_a_reset_link_lifts_only_the_one_for_wrong_passwords()
    {
        await lab.NewUserAsync("guessed");
        for (int i = 0; i < 5; i++)
            await SignInAsync("guessed", "not the password");
        Assert.Equal("wrongPasswords", await LockOfAsync("guessed"));
        Assert.Contains("wrong passwords", (await SignInAsync("guessed", Password)).Message);
        Assert.Equal(200, (await UseAsync(lab, (await Chief.PostAsync("/api/admin/users/guessed/reset")).Text("path"))).Status);
        Assert.Equal("", await LockOfAsync("guessed"));

        await Chief.PostAsync("/api/admin/users/guessed/lock", new { locked = true });

        Assert.Equal("administrator", await LockOfAsync("guessed"));
        Assert.StartsWith("An administrator has locked", (await SignInAsync("guessed", Password)).Message);
        Assert.Contains("Unlock the account first", (await Chief.TryAsync("POST", "/api/admin/users/guessed/reset")).Message);
    }

    [Fact]
    public async Task Links_are_listed_and_withdrawn_by_administrators_and_end_with_their_authors_lock()
    {
        string first = (await Chief.PostAsync(Links, new { administrator = true })).Text("path");
        var deputy = lab.Keep(await JoinAsync(lab.Server.Listener, first, "deputy"));
        var user = await lab.NewUserAsync("ordinary");
        var (regretted, chiefs) = (await deputy.PostAsync(Links, new { }), await Chief.InviteAsync());
        string[] deputys = [await deputy.InviteAsync(), (await deputy.PostAsync("/api/admin/users/ordinary/reset")).Text("path")];
        var listed = await Chief.GetAsync(Links);
        Assert.Equal(3, listed.Texts("author").Count(author => author == "deputy"));
        Assert.DoesNotContain(chiefs.Split('/')[^1], listed.ToJsonString());
        Assert.Equal(403, (await user.TryAsync("GET", Links)).Status);
        Assert.Equal(403, (await user.TryAsync("DELETE", $"{Links}/{regretted.Text("id")}")).Status);

        await Chief.DeleteAsync($"{Links}/{regretted.Text("id")}");
        Assert.Contains("withdrawn", (await UseAsync(lab, regretted.Text("path"))).Message);
        await Chief.PostAsync("/api/admin/users/deputy/lock", new { locked = true });

        foreach (string link in deputys)
            Assert.Equal(404, (await UseAsync(lab, link)).Status);
        Assert.Equal(200, (await UseAsync(lab, chiefs, "welcome")).Status);
    }

    [Fact]
    public async Task Links_that_version_0_1_stored_are_listed_and_work_but_unlock_nobody()
    {
        await using var old = new HostedLab();
        ZipFile.ExtractToDirectory(Repository.File("tests/Host/Service/Fixtures/hosted-lab-0.1.zip"), old.Folder.Path);
        string file = AccountSetup.DatabaseIn(old.Folder["data"]);
        await using (var connection = new SqliteConnection($"Data Source={file};Pooling=False"))
        {
            connection.Open();
            using var command = new SqliteCommand(
                "INSERT INTO Invitations VALUES ($invitation, NULL, 0, '2999-01-01'), ($reset, 'bob', 0, '2999-01-02')",
                connection);
            command.Parameters.AddWithValue("$invitation", Convert.ToHexStringLower(SHA256.HashData("invitation"u8)));
            command.Parameters.AddWithValue("$reset", Convert.ToHexStringLower(SHA256.HashData("reset"u8)));
            command.ExecuteNonQuery();
        }
        await old.InitializeAsync();
        var ada = old.Stranger();
        await ada.PostAsync("/api/account/sign-in", new { name = "ada", password = Password });
        await ada.InviteAsync();

        Assert.Equal(["ada", null, null], (await ada.GetAsync(Links)).AsArray().Select(link => (string?)link!["author"]));
        Assert.StartsWith("An administrator has locked", (await UseAsync(old, "reset")).Message);
        Assert.Equal(200, (await UseAsync(old, "invitation", "cleo")).Status);
    }

    private static Task<Answer> UseAsync(HostedLab on, string link, string name = "unwelcome") =>
        on.Stranger().TryAsync("POST", "/api/account/join", new { code = link.Split('/')[^1], name, password = Password });

    private Task<Answer> SignInAsync(string name, string password) =>
        lab.Stranger().TryAsync("POST", "/api/account/sign-in", new { name, password });

    private async Task<string> LockOfAsync(string name) =>
        (await Chief.GetAsync("/api/admin/users")).AsArray().Single(user => user.Text("name") == name).Text("lockedBy");
}
