using System.Diagnostics;

namespace TrainNetLab.Host;

internal enum KernelState
{
    None,
    Starting,
    Idle,
    Busy,
    Stopping,
}

/// <summary>Runs a notebook's cells one after another, whether or not a tab is watching.</summary>
internal sealed class RunQueue(OpenNotebook notebook)
{
    private readonly List<string> waiting = [];
    private readonly Dictionary<string, double> seconds = [];
    private CellExecution? running;
    private KernelState told;

    public bool IsIdle => running is null;

    public KernelState State =>
        running is { Stopping.IsCancellationRequested: true } ? KernelState.Stopping
        : notebook.Kernel.IsStarting ? KernelState.Starting
        : running is not null ? KernelState.Busy
        : notebook.Kernel.IsNone ? KernelState.None : KernelState.Idle;

    public CellRun RunOf(NotebookCell cell) => CellRun.AtRest(notebook.Document, cell) with
    {
        State = running?.Cell == cell ? CellState.Running : waiting.Contains(cell.Id) ? CellState.Queued : CellState.Idle,
        Seconds = cell.ExecutionCount is not null && seconds.TryGetValue(cell.Id, out double taken) ? taken : null,
        NeedsAbove = notebook.Kernel.NeedsAbove(cell),
    };

    public void Run(IReadOnlyList<string> cellIds)
    {
        if (notebook.Document.NoteOnOtherLanguages(cellIds.ToHashSet()) is { } note)
            notebook.Announce(note);
        var cells = cellIds.Distinct().Except(waiting).Select(notebook.Document.Find).OfType<NotebookCell>()
            .Where(notebook.Document.IsCSharp).ToList();
        if (cells.Count == 0)
            return;
        if (notebook.IsOversize)
            throw RefusalException.TooLarge("The notebook is too large to save. Clear some outputs before running more cells.");
        if (notebook.Kernel.IsNone)
            notebook.Desk.Kernels.MakeRoom();
        notebook.Notice = null;
        waiting.AddRange(cells.Select(cell => cell.Id));
        cells.ForEach(TellRun);
        if (IsIdle)
            RunNext();
    }

    public void Stop()
    {
        Empty();
        running?.Stop();
        TellState();
    }

    public void Restart(string reason)
    {
        Stop();
        notebook.Notice = null;
        notebook.Kernel.End(reason);
    }

    /// <summary>Lets go of a cell that is about to be deleted, or to stop being code.</summary>
    public void Forget(NotebookCell cell)
    {
        waiting.Remove(cell.Id);
        seconds.Remove(cell.Id);
        if (running?.Cell != cell)
            return;
        running.Cell = null;
        Interruption.Settle(cell, Interruption.Copied);
    }

    /// <summary>Says in the running cell that the lab is stopping.</summary>
    public void Interrupt()
    {
        if (running is not { Cell: { } cell })
            return;
        Interruption.Settle(cell, Interruption.LabStopped);
        KeepWhatItReplaced(running);
        running.Cell = null;
        notebook.Editor.TellReplaced(cell);
    }

    public void MarkRunning()
    {
        if (running?.Cell is not { } cell)
            return;
        Interruption.Begin(cell, notebook.Path);
        notebook.Touch();
    }

    /// <summary>After the document was replaced, carries the run over to the cells of the same ids.</summary>
    public void Replaced()
    {
        waiting.RemoveAll(id => notebook.Document.Find(id) is not { IsCode: true });
        seconds.Clear();
        notebook.Document.Settled();
        if (running?.Cell is not { } old)
            return;
        running.Cell = notebook.Document.Find(old.Id) is { IsCode: true } found ? found : null;
        if (running.Cell is not { } cell)
            return;
        string source = cell.Source;
        var outputs = old.Outputs;
        old.ClearOutputs();
        cell.ClearOutputs();
        (cell.Source, cell.Outputs, cell.ExecutionCount) = (old.Source, outputs, notebook.Kernel.CellsRun);
        cell.Edit(source);
        Interruption.Begin(cell, notebook.Path);
    }

    /// <summary>The metadata holds the cell's record, which a tab needs in order to undo a change whole.</summary>
    public void TellRun(NotebookCell cell) =>
        notebook.Audience.Tell(new { type = "run", cellId = cell.Id, run = RunOf(cell), cell.Metadata });

    public void TellState()
    {
        if (told != State)
            notebook.Audience.Tell(new { type = "kernel", state = told = State });
    }

    private void Empty()
    {
        var cells = waiting.Select(notebook.Document.Find).OfType<NotebookCell>().ToList();
        waiting.Clear();
        cells.ForEach(TellRun);
    }

    private void RunNext()
    {
        running = null;
        if (waiting is [var id, ..])
        {
            var cell = notebook.Document.Find(id)!;
            try
            {
                notebook.Desk.Opened.MakeRoom(0, notebook);
                var kernel = notebook.Kernel.Use();
                waiting.RemoveAt(0);
                seconds.Remove(id);
                var execution = new CellExecution(notebook, cell);
                notebook.Editor.ClearOutputs(cell);
                running = execution;
                MarkRunning();
                cell.ExecutionCount = notebook.Kernel.CountRun();
                TellRun(cell);
                string code = cell.Source;
                notebook.Desk.Kernels.Track(Task.Run(() => ExecuteAsync(execution, kernel, code)));
            }
            catch (RefusalException refusal)
            {
                Empty();
                notebook.Announce(refusal.Message);
            }
        }
        TellState();
    }

    private async Task ExecuteAsync(CellExecution execution, Task<KernelClient> starting, string code)
    {
        CellOutcome? outcome = null;
        var clock = new Stopwatch();
        try
        {
            var kernel = await starting.WaitAsync(execution.Stopping);
            clock.Start();
            outcome = await kernel.ExecuteAsync(code, execution.Add, execution.Stopping);
        }
        catch (Exception e)
        {
            execution.Fail(e is OperationCanceledException ? "The cell was stopped." : $"The cell could not be run. {e.Message}");
        }
        lock (notebook.Gate)
        {
            try
            {
                notebook.Kernel.Ran(starting, code, outcome?.Status == CellStatus.Ok);
                Record(execution, outcome, clock.Elapsed);
            }
            finally
            {
                Finish(execution, outcome);
            }
        }
    }

    /// <summary>Saves a cell's outcome, before it is shown as finished.</summary>
    private void Record(CellExecution execution, CellOutcome? outcome, TimeSpan taken)
    {
        if (execution.Cell is { } ran)
        {
            if (outcome is not null)
            {
                NotebookRecord.Write(notebook.Document.Metadata, ran.Metadata, outcome);
                seconds[ran.Id] = taken.TotalSeconds;
            }
            if (Interruption.End(ran))
                notebook.Editor.TellReplaced(ran);
            notebook.Touch();
        }
        notebook.Sync();
        if (outcome?.Status != CellStatus.Ok)
            KeepWhatItReplaced(execution);
    }

    private void KeepWhatItReplaced(CellExecution failed)
    {
        if (failed is { Cell: not null, Before: { } before } && !notebook.IsClosed)
            notebook.KeepVersionWith(before);
    }

    private void Finish(CellExecution execution, CellOutcome? outcome)
    {
        // Stop has emptied the queue already, and what waits now was asked for since.
        bool passed = outcome?.Status == CellStatus.Ok || outcome?.Status == CellStatus.Error && execution.Cell?.MayFail == true;
        if (!passed && !execution.Stopping.IsCancellationRequested || notebook.IsOversize)
            Empty();
        running = null;
        // A cell that failed earlier may have lacked this one.
        foreach (var cell in notebook.Document.Cells.Where(cell => cell == execution.Cell || cell.HasFailed))
            TellRun(cell);
        RunNext();
    }
}
