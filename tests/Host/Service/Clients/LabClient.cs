using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;

namespace TrainNetLab.Testing;

/// <summary>One browser's HTTP calls to a lab, with its cookies.</summary>
internal sealed class LabClient : IDisposable
{
    public const string Password = "correct horse battery";

    public LabClient(Uri address)
    {
        var handler = new SocketsHttpHandler { CookieContainer = Cookies, AllowAutoRedirect = false, UseProxy = false };
        handler.Expect100ContinueTimeout = Tab.Patience;
        Http = new HttpClient(handler) { BaseAddress = address, Timeout = Tab.Patience };
    }

    public CookieContainer Cookies { get; } = new();

    public HttpClient Http { get; }

    /// <summary>Opens the address that a personal lab prints.</summary>
    public static async Task<LabClient> WithTokenAsync(Uri address, string token)
    {
        var client = new LabClient(address);
        await client.TryAsync("GET", $"/?token={token}");
        return client;
    }

    /// <summary>Follows an invitation to a hosted lab.</summary>
    public static async Task<LabClient> JoinAsync(Uri address, string link, string name, string password = Password)
    {
        var client = new LabClient(address);
        await client.PostAsync("/api/account/join", new { code = link.Split('/')[^1], name, password });
        return client;
    }

    public static string Query(string path) => $"?path={Uri.EscapeDataString(path)}";

    /// <summary>A notebook whose code cells have the ids c0, c1 and so on.</summary>
    public static string NotebookOf(params string[] code)
    {
        var cells = code.Select((source, i) => new JsonObject { ["cell_type"] = "code", ["id"] = $"c{i}", ["source"] = source });
        return new JsonObject { ["nbformat"] = 4, ["nbformat_minor"] = 5, ["cells"] = new JsonArray([.. cells]) }.ToJsonString();
    }

    public async Task<Answer> TryAsync(string method, string route, object? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), route);
        request.Content = body switch { null => null, byte[] bytes => new ByteArrayContent(bytes), _ => JsonContent.Create(body) };
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        using var response = await Http.SendAsync(request);
        var all = response.Headers.Concat(response.Content.Headers)
            .ToDictionary(header => header.Key, header => string.Join(", ", header.Value), StringComparer.OrdinalIgnoreCase);
        return new Answer((int)response.StatusCode, await response.Content.ReadAsByteArrayAsync(), all);
    }

    public async Task<JsonNode> GetAsync(string route) => (await TryAsync("GET", route)).Json;

    public async Task<JsonNode> PostAsync(string route, object? body = null) => (await TryAsync("POST", route, body)).Json;

    public async Task<JsonNode> DeleteAsync(string route) => (await TryAsync("DELETE", route)).Json;

    /// <summary>Returns the path that the lab gave the file.</summary>
    public async Task<string> UploadAsync(string path, string text) =>
        (await PostAsync("/api/files/upload" + Query(path), Encoding.UTF8.GetBytes(text))).Text("path");

    public async Task<string> InviteAsync() => (await PostAsync("/api/admin/invitations", new { administrator = false })).Text("path");

    /// <summary>Uploads a notebook, and opens it.</summary>
    public async Task<Tab> NewNotebookAsync(string path, params string[] code) =>
        await OpenAsync(await UploadAsync(path, NotebookOf(code)));

    public Task<Tab> OpenAsync(string path) => Tab.OpenAsync(this, path);

    /// <summary>The text of the first cell in each version of a notebook, newest first.</summary>
    public async Task<string[]> FirstCellsInHistoryAsync(Tab tab)
    {
        string route = $"/api/notebooks/{tab.Id}/history";
        var versions = (await GetAsync(route)).Texts("id");
        return await Task.WhenAll(versions.Select(async id => (await GetAsync($"{route}/{id}"))[0].Text("source")));
    }

    public void Dispose() => Http.Dispose();
}

internal sealed record Answer(int Status, byte[] Body, IReadOnlyDictionary<string, string> Headers)
{
    public string Text => Encoding.UTF8.GetString(Body);

    /// <summary>The body of a call that succeeded.</summary>
    public JsonNode Json => Status == 200
        ? (Body.Length == 0 ? null : JsonNode.Parse(Body)) ?? new JsonObject()
        : throw new HttpRequestException($"The lab answered {Status}: {Text}");

    /// <summary>What a refusal tells the user.</summary>
    public string Message => JsonNode.Parse(Body)!.Text("message");
}

internal static class JsonReading
{
    public static string Text(this JsonNode? node, string key) => (string?)node?[key] ?? "";

    public static List<string> Texts(this JsonNode? list, string key) => [.. list!.AsArray().Select(item => item.Text(key))];
}
