using System.Text.RegularExpressions;

namespace TrainNetLab.Host;

/// <summary>A notebook's kernel: started when first needed, and ended by a restart, by idleness or by its own death.</summary>
internal sealed partial class NotebookKernel(OpenNotebook notebook)
{
    private static readonly TimeSpan UnusedPatience = TimeSpan.FromMinutes(1);

    private readonly HashSet<string> succeeded = [];
    private Task<KernelClient>? client;

    public bool IsNone => client is null;

    public bool IsStarting => client is { IsCompleted: false };

    /// <summary>False while it has only helped with typing; ending it then loses nothing.</summary>
    public bool HasVariables => CellsRun > 0;

    public int CellsRun { get; private set; }

    public DateTime LastUsed { get; private set; }

    public Task<KernelClient> Use()
    {
        LastUsed = DateTime.UtcNow;
        if (client is { IsCompletedSuccessfully: true, Result: { IsAlive: false, Exited.IsCompleted: true } dead })
            Lose(dead.Exited.Result);
        if (client is null)
        {
            client = notebook.Desk.Kernels.Start(notebook);
            notebook.Desk.Kernels.Track(MournAsync(client));
            notebook.Queue.TellState();
        }
        return client;
    }

    public int CountRun() => ++CellsRun;

    /// <summary>Notes the end of a cell. A kernel that has been replaced since knows nothing of it.</summary>
    public void Ran(Task<KernelClient> kernel, string code, bool isOk)
    {
        LastUsed = DateTime.UtcNow;
        if (isOk && kernel == client)
            succeeded.Add(code);
    }

    /// <summary>The code above a cell that this kernel has not run as it now stands. Help while typing counts it all the same.</summary>
    public List<string> UnrunAbove(string? cellId) => cellId is null ? [] :
        [.. notebook.Document.Cells.TakeWhile(cell => cell.Id != cellId).Where(notebook.Document.IsCSharp)
            .Select(cell => cell.Source).Where(code => !string.IsNullOrWhiteSpace(code) && !succeeded.Contains(code))];

    /// <summary>Whether a cell has failed for want of a name, which a cell above that has not run may declare.</summary>
    public bool NeedsAbove(NotebookCell cell) => cell.Outputs is [.., { } last] && last["ename"].AsText() == "CompilationError"
        && UnknownName().IsMatch(last["evalue"].AsText() ?? "") && UnrunAbove(cell.Id).Count > 0;

    public void ReclaimIfIdle()
    {
        if (IsNone || !notebook.Queue.IsIdle)
            return;
        var limit = notebook.Desk.Limits.IdleTimeout;
        var idle = DateTime.UtcNow - LastUsed;
        if (idle > limit || !HasVariables && notebook.Audience.IsEmpty && idle > UnusedPatience)
            Lose($"The kernel was idle for {Spell(limit)}, so the lab ended it.");
    }

    /// <summary>Ends the kernel for a reason that the user did not ask for, and tells them if that lost anything.</summary>
    public void Lose(string reason)
    {
        if (HasVariables)
        {
            bool saysSo = reason.Contains("variables", StringComparison.OrdinalIgnoreCase);
            notebook.Notice = saysSo ? reason : $"{reason} Its variables were lost; run the cells again to get them back.";
            notebook.Announce(notebook.Notice);
        }
        End(reason);
    }

    public void End(string reason)
    {
        if (client is not null)
            notebook.Desk.Kernels.Track(KillAsync(client, reason));
        (client, CellsRun) = (null, 0);
        succeeded.Clear();
        notebook.Document.Displays.Clear();
        notebook.Queue.TellState();
    }

    private static string Spell(TimeSpan time) => time.TotalMinutes < 2 ? $"{time.TotalSeconds:0.#} s" : $"{time.TotalMinutes:0} minutes";

    public static async Task KillAsync(Task<KernelClient> starting, string reason)
    {
        await ((Task)starting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        if (starting.IsCompletedSuccessfully)
            starting.Result.Kill(reason);
    }

    private async Task MournAsync(Task<KernelClient> starting)
    {
        await ((Task)starting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        lock (notebook.Gate)
            notebook.Queue.TellState();
        string reason = starting.IsCompletedSuccessfully ? await starting.Result.Exited : "The kernel did not start.";
        lock (notebook.Gate)
        {
            if (client == starting)
                Lose(reason);
        }
        if (starting.IsCompletedSuccessfully)
            await starting.Result.DisposeAsync();
    }

    // An unknown variable, type, namespace or member.
    [GeneratedRegex(@"\(CS(0103|0246|0234|1061)\)")]
    private static partial Regex UnknownName();
}
