using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;

namespace TrainNetLab.Host.Tests.Service;

[Collection(nameof(HostedLab))]
public sealed class IsolationTests
{
    private readonly HostedLab lab;

    public IsolationTests(HostedLab lab)
    {
        HostedLab.SkipUnlessLinux();
        this.lab = lab;
    }

    [Fact]
    public async Task Every_route_refuses_a_stranger_but_those_meant_for_one() => Assert.Equal(
        [
            "GET /api/account/invitations/x", "GET /api/session", "GET /api/shared/x", "GET /api/shared/x/download",
            "GET /api/shared/x/files", "POST /api/account/join", "POST /api/account/sign-in",
        ],
        await DoorTests.OpenRoutesAsync(lab, lab.Stranger(), 401));

    [Fact]
    public async Task Only_an_administrator_manages_users_and_the_token_opens_monitoring_alone()
    {
        var user = await lab.NewUserAsync("plain");
        foreach (string prefix in (string[])["/api/admin", "/health", "/metrics"])
            Assert.Empty(await DoorTests.OpenRoutesAsync(lab, user, 403, prefix));

        var bearer = ("Authorization", $"Bearer {TestLab.Token}");
        Assert.Equal(200, (await lab.Stranger().TryAsync("GET", "/metrics", null, bearer)).Status);
        Assert.Equal(401, (await lab.Stranger().TryAsync("GET", "/api/admin/users", null, bearer)).Status);
        Assert.Equal(401, (await lab.Stranger().TryAsync("GET", $"/?token={TestLab.Token}")).Status);
    }

    [Fact]
    public async Task No_route_gives_another_user_a_file_a_notebook_or_a_share_even_by_its_right_name()
    {
        var (owner, other) = (await lab.NewUserAsync("owner"), await lab.NewUserAsync("other"));
        await using var tab = await owner.NewNotebookAsync("secret.ipynb", "classified");
        await tab.CallAsync("Save");
        string version = (await owner.GetAsync($"/api/notebooks/{tab.Id}/history"))[0].Text("id");
        string trashed = (await owner.DeleteAsync($"/api/files?path={await owner.UploadAsync("old.txt", "classified")}")).Text("id");
        string share = (await owner.PostAsync("/api/shares", new { path = "secret.ipynb" })).Text("id");

        var routes = DoorTests.Routes(lab).Where(each => !each.Route.Contains("/account") && !each.Route.Contains("/shared/"));
        foreach (var (method, pattern) in routes)
        {
            string route = pattern.Replace("notebooks/x", $"notebooks/{tab.Id}").Replace("history/x", $"history/{version}")
                .Replace("trash/x", $"trash/{trashed}").Replace("shares/x", $"shares/{share}");
            foreach (string path in (string[])["secret.ipynb", "../owner/secret.ipynb"])
            {
                object? body = method == "GET" ? null : new { path, to = "mine.ipynb", code = "1", text = "", version = "" };
                var answer = await other.TryAsync(method, route + LabClient.Query(path), body);
                Assert.DoesNotContain("classified", answer.Text);
                Assert.True(route == pattern || answer.Status == 404, $"{method} {route} answered {answer.Status}.");
                Assert.True(answer.Status < 500, $"{method} {route}: {answer.Text}");
            }
        }
        Assert.Equal("classified", NotebookDocument.Load(lab.Folder["work/owner/secret.ipynb"]).Cells[0].Source);
        Assert.Equal([trashed], (await owner.GetAsync("/api/trash")).Texts("id"));
        Assert.Equal([share], (await owner.GetAsync("/api/shares")).Texts("id"));
    }

    [Fact]
    public async Task No_call_on_the_socket_reaches_another_users_notebook()
    {
        await using var theirs = await (await lab.NewUserAsync("writer")).NewNotebookAsync("theirs.ipynb", "1");
        var other = await lab.NewUserAsync("reader");
        await using var tab = await other.OpenAsync("theirs.ipynb");
        Assert.Contains("There is no", tab.Closed);

        var calls = typeof(NotebookHub).GetMethods().Where(method => method.GetParameters() is [{ Name: "notebookId" }, ..]).ToList();
        Assert.NotEmpty(calls);
        foreach (var call in calls)
        {
            object[] arguments = [theirs.Id, .. call.GetParameters().Skip(1).Select(parameter => parameter.ParameterType switch
            {
                var type when type == typeof(string) => "c0",
                { IsPrimitive: true } => 0,
                { Name: "JsonObject" } => new { type = "code" },
                _ => (object)(string[])["c0"],
            })];
            var refusal = await Assert.ThrowsAsync<HubException>(
                () => tab.Hub.InvokeCoreAsync(call.Name, arguments, TestContext.Current.CancellationToken));
            Assert.Contains("no longer open", refusal.Message);
        }
    }

    [Fact]
    public async Task A_cell_reaches_neither_another_workspace_nor_the_store_nor_a_listener_on_loopback()
    {
        await (await lab.NewUserAsync("next-door")).UploadAsync("secret.txt", "classified");
        var user = await lab.ResidentAsync();
        await user.UploadAsync("own.txt", "mine");
        await using var tab = await lab.ResidentsNotebookAsync("probe.ipynb");
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();

        string secret = lab.Folder["work/next-door/secret.txt"];
        string[] hidden = [secret, .. Directory.GetFiles(lab.Folder["data"], "*.db", SearchOption.AllDirectories)];
        Assert.True(hidden.Length >= 3 && hidden.All(File.Exists));
        string files = string.Join(", ", hidden.Append("../next-door/secret.txt").Append("own.txt").Select(path => $"\"{path}\""));
        Assert.Equal("own.txt", await tab.EvaluateAsync($"string.Concat(new[] {{ {files} }}.Where(File.Exists))"));

        int port = ((IPEndPoint)listener.LocalEndpoint).Port;
        Assert.Contains("refused", await tab.EvaluateAsync($"new System.Net.Sockets.TcpClient(\"127.0.0.1\", {port});"));
        Assert.False(listener.Pending());

        // The service can see what the cell cannot, so it must not follow the cell's link.
        await tab.EvaluateAsync($"File.CreateSymbolicLink(\"link.txt\", \"{secret}\");");
        Assert.Equal(403, (await user.TryAsync("GET", "/api/files/download?path=link.txt")).Status);
    }

    [Fact]
    public async Task A_study_that_fills_every_core_neither_starves_another_user_nor_is_theirs_to_cancel()
    {
        var (greedy, modest) = (await lab.NewUserAsync("greedy"), await lab.ResidentAsync());
        await greedy.UploadAsync("net.yaml", Samples.Network);
        await modest.UploadAsync("small.yaml", Samples.Network.Replace("seed: 1", "seed: 99"));
        await using var hog = await greedy.NewNotebookAsync("hog.ipynb", Samples.EndlessStudy);
        await using var tab = await lab.ResidentsNotebookAsync("small.ipynb", "1", Samples.Study.Replace("net.yaml", "small.yaml"));
        var before = await StudiesAsync();
        await tab.RunAsync("c0");
        await hog.StartAsync("c0");
        string study = await greedy.RunningStudyAsync(hog);

        Assert.Equal(before, await StudiesAsync());
        Assert.Equal(404, (await modest.TryAsync("POST", $"/api/studies/{study}/cancel")).Status);
        await tab.RunAsync("c1");
        Assert.Equal(["done", .. before], await StudiesAsync());
        Assert.Equal(study, await greedy.RunningStudyAsync(hog));

        await lab.Administrator.PostAsync("/api/admin/users/greedy/lock", new { locked = true });
        await Samples.EventuallyAsync(async () =>
            (await modest.GetAsync("/api/studies"))["workers"]!.AsArray().All(worker => (int)worker!["busy"]! == 0));
        Assert.Contains("at most 1,000", await tab.EvaluateAsync(Samples.Study.Replace("replications: 3", "replications: 1001")));

        async Task<List<string>> StudiesAsync() => (await modest.GetAsync("/api/studies"))["studies"].Texts("state");
    }

    [Fact]
    public async Task A_full_workspace_refuses_more_until_the_trash_is_emptied()
    {
        var user = await lab.NewUserAsync("hoarder");
        byte[] most = new byte[HostedLab.DiskBytes * 2 / 3];
        await user.PostAsync("/api/files/upload?path=a.bin", most);
        await user.DeleteAsync("/api/files?path=a.bin");
        Assert.Contains("20 MB", (await user.TryAsync("POST", "/api/files/upload?path=b.bin", most)).Message);
        await user.DeleteAsync("/api/trash");
        Assert.Equal(200, (await user.TryAsync("POST", "/api/files/upload?path=b.bin", most)).Status);
    }
}
