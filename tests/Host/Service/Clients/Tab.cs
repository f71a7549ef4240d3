using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.Connections;
using Microsoft.AspNetCore.SignalR.Client;

namespace TrainNetLab.Testing;

/// <summary>A browser tab without the browser: it keeps a picture of a notebook from the events of <c>protocol.ts</c> alone.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private readonly string name = Guid.NewGuid().ToString("N");
    private readonly Lock gate = new();
    private readonly List<string> notices = [];
    private readonly Dictionary<string, int> starts = [];
    private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private JsonNode notebook = new JsonObject();

    private Tab(HubConnection hub) => Hub = hub;

    public HubConnection Hub { get; }

    public JsonNode Notebook => Read(() => notebook.DeepClone());

    public string Id => Read(() => notebook.Text("id"));

    public string Kernel => Read(() => notebook.Text("kernel"));

    public JsonArray Cells => Notebook["cells"]!.AsArray();

    public string Notices => Read(() => string.Join('\n', notices));

    /// <summary>Why the lab closed the notebook or the socket; null while both are open.</summary>
    public string? Closed { get; private set; }

    private JsonArray LiveCells => notebook["cells"]!.AsArray();

    public static async Task<Tab> OpenAsync(LabClient client, string path, string? origin = null)
    {
        var address = new Uri(client.Http.BaseAddress!, "/hub/notebooks");
        var tab = new Tab(new HubConnectionBuilder().WithServerTimeout(Patience).WithUrl(address, link =>
        {
            (link.Cookies, link.Transports, link.SkipNegotiation) = (client.Cookies, HttpTransportType.WebSockets, true);
            link.Headers["Origin"] = origin ?? address.GetLeftPart(UriPartial.Authority);
            link.WebSocketConfiguration = socket => socket.Proxy = null;
        }).Build());
        tab.Hub.HandshakeTimeout = Patience;
        await tab.Hub.StartAsync();
        _ = tab.FollowAsync(path);
        await tab.UntilAsync(() => tab.Id.Length > 0 || tab.Closed is not null);
        return tab;
    }

    public JsonNode Cell(string id) => Read(() => Find(id).DeepClone());

    /// <summary>A cell's outputs as plain text.</summary>
    public string Shown(string id) => string.Concat(Cell(id)["outputs"]!.AsArray()
        .Select(output => output.Text("text") + output.Text("evalue") + output!["data"].Text("text/plain")));

    public Task<JsonNode?> CallAsync(string method, params object?[] arguments) =>
        Hub.InvokeCoreAsync<JsonNode?>(method, [Id, .. arguments]);

    /// <summary>Replaces a cell's text, from the version that this tab shows unless another is given.</summary>
    public async Task<JsonNode> TypeAsync(string id, string source, long? version = null) =>
        (await CallAsync("SetSource", id, source, version ?? (long)Cell(id)["version"]!, name))!;

    public Task StartAsync(params string[] ids) => CallAsync("Run", [ids]);

    /// <summary>Runs cells, waits for the queue to empty, and returns what the last one shows.</summary>
    public async Task<string> RunAsync(params string[] ids)
    {
        int before = Read(() => starts.GetValueOrDefault(ids[0]));
        await StartAsync(ids);
        await UntilAsync(() => starts.GetValueOrDefault(ids[0]) > before && IsQuiet());
        return Shown(ids[^1]);
    }

    /// <summary>Adds a code cell at the end, and runs it.</summary>
    public async Task<string> EvaluateAsync(string source)
    {
        string id = (string)(await CallAsync("Insert", int.MaxValue, new { type = "code", source }))!;
        await UntilAsync(() => LiveCells.Any(cell => cell.Text("id") == id));
        return await RunAsync(id);
    }

    public Task UntilQuietAsync() => UntilAsync(IsQuiet);

    public async Task UntilAsync(Func<bool> holds)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (Read(() => holds() ? null : changed.Task) is { } next)
        {
            await next.WaitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (patience.IsCancellationRequested || Read(() => Closed is not null && !holds()))
                throw new TimeoutException($"The tab waited in vain. {Closed} {Notices} It shows {Notebook.ToJsonString()}");
        }
    }

    public ValueTask DisposeAsync() => Hub.DisposeAsync();

    private bool IsQuiet() => LiveCells.All(cell => cell!["run"].Text("state") == "idle");

    private T Read<T>(Func<T> read)
    {
        lock (gate)
            return read();
    }

    private JsonNode Find(string id) => LiveCells.First(cell => cell.Text("id") == id)!;

    private async Task FollowAsync(string path)
    {
        try
        {
            await foreach (var change in Hub.StreamAsync<JsonNode>("Watch", path))
                Take(change);
        }
        catch (Exception e)
        {
            Take(new JsonObject { ["type"] = "closed", ["message"] = e.Message });
        }
    }

    private void Take(JsonNode change)
    {
        lock (gate)
        {
            Apply(change, change["cellId"] is null ? notebook : Find(change.Text("cellId")));
            Interlocked.Exchange(ref changed, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
        }
    }

    private void Apply(JsonNode change, JsonNode cell)
    {
        JsonNode Part(string key) => change[key]!.DeepClone();
        int index = (int?)change["index"] ?? 0;
        var outputs = cell["outputs"]?.AsArray() ?? [];
        switch (change.Text("type"))
        {
            case "snapshot": notebook = Part("notebook"); break;
            case "closed": Closed = change.Text("message"); break;
            case "notice": notices.Add(change.Text("message")); break;
            case "renamed": notebook["path"] = Part("path"); break;
            case "kernel": notebook["kernel"] = Part("state"); break;
            case "save": notebook["save"] = Part("save"); break;
            case "inserted": LiveCells.Insert(index, Part("cell")); break;
            case "deleted": LiveCells.Remove(cell); break;
            case "moved": LiveCells.Remove(cell); LiveCells.Insert(index, cell); break;
            case "replaced": LiveCells[Find(change["cell"].Text("id")).GetElementIndex()] = Part("cell"); break;
            case "source": (cell["source"], cell["version"]) = (Part("source"), Part("version")); break;
            case "cleared": outputs.Clear(); break;
            case "output" when index == outputs.Count: outputs.Add(Part("output")); break;
            case "output": outputs[index] = Part("output"); break;
            case "text": outputs[index]!["text"] = outputs[index].Text("text") + change.Text("text"); break;
            case "run":
                (cell["run"], cell["metadata"]) = (Part("run"), Part("metadata"));
                if (cell["run"].Text("state") == "running")
                    starts[cell.Text("id")] = starts.GetValueOrDefault(cell.Text("id")) + 1;
                break;
            default: throw new InvalidDataException($"The protocol has no such event: {change.ToJsonString()}");
        }
    }
}
