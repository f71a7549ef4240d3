using System.Text.Json.Nodes;
using Microsoft.AspNetCore.SignalR;

namespace TrainNetLab.Host;

/// <summary>A tab's socket; <c>web/src/protocol.ts</c> describes each call.</summary>
internal sealed class NotebookHub(Desks desks) : Hub
{
    /// <summary>Undoing a change sends back whatever outputs it removed.</summary>
    public const int LargestMessage = NotebookFile.LargestBytes;

    private Desk Desk => desks[Context.User];

    public override Task OnConnectedAsync()
    {
        Context.Items[typeof(Desk)] = Desk.SignedOut.Register(Context.Abort);
        return Task.CompletedTask;
    }

    public override Task OnDisconnectedAsync(Exception? exception)
    {
        (Context.Items[typeof(Desk)] as IDisposable)?.Dispose();
        return Task.CompletedTask;
    }

    public IAsyncEnumerable<FrozenJson> Watch(string path, CancellationToken cancellation)
    {
        try
        {
            var events = Desk.Watch(WorkspacePath.Parse(path), cancellation);
            Desk.Kernels.Warm();
            return events;
        }
        catch (Exception e) when (RefusalException.Explaining(e) is { } refusal)
        {
            return AsyncEnumerable.Repeat(Audience.Closed(refusal.Message), 1);
        }
    }

    public IAsyncEnumerable<FrozenJson> WatchInParts(string path, CancellationToken cancellation) =>
        Watch(path, cancellation).SelectMany(change => change.InParts());

    public SourceResult SetSource(string notebookId, string cellId, string source, long baseVersion, string tab) =>
        Edit(notebookId, notebook => notebook.Editor.SetSource(cellId, source, baseVersion, tab));

    public string Insert(string notebookId, int index, JsonObject cell) =>
        Edit(notebookId, notebook => notebook.Editor.Insert(index, cell));

    public void Delete(string notebookId, string cellId) => Edit(notebookId, notebook => notebook.Editor.Delete(cellId));

    public void Move(string notebookId, string cellId, int index) => Edit(notebookId, notebook => notebook.Editor.Move(cellId, index));

    public void SetType(string notebookId, string cellId, string type) =>
        Edit(notebookId, notebook => notebook.Editor.SetType(cellId, type));

    public void SetTags(string notebookId, string cellId, string[] tags) =>
        Edit(notebookId, notebook => notebook.Editor.SetTags(cellId, tags));

    public void ClearOutputs(string notebookId, HashSet<string> cellIds) =>
        Edit(notebookId, notebook => notebook.Editor.ClearOutputs(cellIds));

    public void PutBack(string notebookId, JsonArray cells) => Edit(notebookId, notebook =>
    {
        foreach (var cell in cells)
            notebook.Editor.PutBack(cell as JsonObject ?? throw RefusalException.BadInput("Each cell must be an object."));
    });

    public void Run(string notebookId, string[] cellIds) => Edit(notebookId, notebook => notebook.Queue.Run(cellIds));

    public void Stop(string notebookId) => Desk.With(notebookId, notebook => notebook.Queue.Stop());

    public void Restart(string notebookId) => Desk.With(notebookId, notebook => notebook.Queue.Restart("The kernel was restarted."));

    public SaveState Save(string notebookId) => Edit(notebookId, notebook =>
    {
        notebook.KeepVersion();
        return notebook.SaveState;
    });

    private void Edit(string notebookId, Action<OpenNotebook> change) => Edit(notebookId, notebook =>
    {
        change(notebook);
        return true;
    });

    /// <summary>Applies a change to what is on disk now, and has it on disk before answering.</summary>
    private T Edit<T>(string notebookId, Func<OpenNotebook, T> change) => Desk.With(notebookId, notebook =>
    {
        notebook.Sync();
        var result = change(notebook);
        notebook.Sync();
        return result;
    });
}

/// <summary>Lets a refusal's message through to the tab, which SignalR otherwise withholds.</summary>
internal sealed class HubRefusals : IHubFilter
{
    public async ValueTask<object?> InvokeMethodAsync(
        HubInvocationContext invocationContext, Func<HubInvocationContext, ValueTask<object?>> next)
    {
        if (invocationContext.HubMethodArguments.Contains(null))
            throw new HubException("No argument may be null.");
        try
        {
            return await next(invocationContext);
        }
        catch (Exception e) when (RefusalException.Explaining(e) is { } refusal)
        {
            throw new HubException(refusal.Message);
        }
    }
}
