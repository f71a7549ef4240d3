using StreamJsonRpc;

namespace TrainNetLab.Host;

/// <summary>The host's hold on one kernel. It runs one cell at a time, and answers an editor's questions meanwhile.</summary>
internal sealed class KernelClient : IAsyncDisposable
{
    public const string SaveProfileMethod = "SaveProfile";
    public const string OutputMethod = "Output";

    private readonly KernelProcess process;
    private readonly JsonRpc rpc;
    private readonly StudyRelay studies;
    private readonly Lock gate = new();
    private OutputGuard? running;
    private int questions;

    public KernelClient(KernelProcess process)
    {
        this.process = process;
        rpc = KernelPipe.Connect(process.Input, process.Output);
        studies = new StudyRelay(rpc);
        rpc.AddLocalRpcMethod(nameof(studies.RunStudyAsync), studies.RunStudyAsync);
        rpc.AddLocalRpcMethod(nameof(studies.Report), studies.Report);
        rpc.AddLocalRpcMethod(nameof(studies.EndAsync), studies.EndAsync);
        rpc.AddLocalRpcTarget(new OwnRunsRelay(studies));
        rpc.AddLocalRpcMethod(OutputMethod, OnOutput);
        rpc.StartListening();
        Exited = CloseAsync();
    }

    /// <summary>How long a cell has to heed Stop before its kernel is killed.</summary>
    public TimeSpan StopGrace { get; set; } = TimeSpan.FromSeconds(3);

    /// <summary>Completes with the reason when the kernel ends, for whatever cause.</summary>
    public Task<string> Exited { get; }

    public bool IsAlive => !process.Exited.IsCompleted;

    public bool IsRunningACell => Volatile.Read(ref running) is not null;

    /// <summary>Whether it is at work for the topology editor.</summary>
    public bool IsAnswering => questions > 0;

    public int ProcessId => process.Id;

    public long MemoryBytes => process.MemoryBytes;

    /// <summary>
    /// Runs a cell. Outputs come in order, one at a time, and none after the task ends. A cell that fails, or whose kernel
    /// dies, gets an error output rather than an exception.
    /// </summary>
    public async Task<CellOutcome> ExecuteAsync(string code, Action<CellOutput> onOutput, CancellationToken stop)
    {
        lock (gate)
            running = running is null ? new OutputGuard(onOutput) : throw new InvalidOperationException("A cell is already running.");
        Exception fault;
        try
        {
            using var patience = new CancellationTokenSource();
            using var kill = patience.Token.Register(() => Kill("The cell would not stop, so its kernel was ended."));
            using var countDown = stop.Register(() => patience.CancelAfter(StopGrace));
            return await rpc.InvokeWithCancellationAsync<CellOutcome?>(nameof(KernelService.ExecuteAsync), [code], stop)
                ?? throw new InvalidDataException("It gave no answer.");
        }
        catch (Exception e) when (IsKernelFault(e))
        {
            fault = e;
        }
        finally
        {
            lock (gate)
                running = null;
        }
        // After Stop, a kernel's death also shows as a cancellation.
        bool stopped = fault is OperationCanceledException && stop.IsCancellationRequested && await AnswersAsync();
        onOutput(stopped ? CellErrors.Stopped : CellOutput.Error("KernelDied", $"{await EndForAsync(fault)} The variables were lost."));
        return new CellOutcome(stopped ? CellStatus.Stopped : CellStatus.KernelDied, [], []);
    }

    public async Task<Completions> CompleteAsync(
        string code, int position, CancellationToken cancellation, IReadOnlyList<string>? unrun = null) =>
        await AskAsync<Completions>(nameof(KernelService.CompleteAsync), code, position, unrun, cancellation)
            ?? new(position, position, []);

    public Task<Hover?> HoverAsync(string code, int position, CancellationToken cancellation, IReadOnlyList<string>? unrun = null) =>
        AskAsync<Hover>(nameof(KernelService.HoverAsync), code, position, unrun, cancellation);

    public Task<SignatureHelp?> SignatureAsync(
        string code, int position, CancellationToken cancellation, IReadOnlyList<string>? unrun = null) =>
        AskAsync<SignatureHelp>(nameof(KernelService.SignatureAsync), code, position, unrun, cancellation);

    public async Task<IReadOnlyList<CodeDiagnostic>> DiagnoseAsync(
        string code, CancellationToken cancellation, IReadOnlyList<string>? unrun = null) =>
        await AskAsync<CodeDiagnostic[]>(nameof(KernelService.DiagnoseAsync), code, 0, unrun, cancellation) ?? [];

    /// <summary>Puts a question of the topology editor, and refuses with the reason if the kernel cannot answer.</summary>
    public async Task<TopologyAnswer> AskAsync(string method, TopologyQuery query, CancellationToken cancellation)
    {
        Interlocked.Increment(ref questions);
        try
        {
            return await rpc.InvokeWithCancellationAsync<TopologyAnswer?>(method, [query], cancellation).WaitAsync(cancellation)
                ?? throw new InvalidDataException("It gave no answer.");
        }
        catch (Exception e) when (IsKernelFault(e) && !cancellation.IsCancellationRequested)
        {
            return new(null, e is RemoteInvocationException ? e.Message
                : e is OperationCanceledException && await AnswersAsync() ? "The study was cancelled." : await EndForAsync(e));
        }
        finally
        {
            Interlocked.Decrement(ref questions);
        }
    }

    /// <summary>Ends the kernel. A running cell fails with the reason, which is a whole sentence.</summary>
    public void Kill(string reason) => process.Kill(reason);

    public async ValueTask DisposeAsync()
    {
        Kill("The kernel was shut down.");
        await Exited;
    }

    public Task SaveProfileAsync(CancellationToken cancellation) => rpc.InvokeAsync(SaveProfileMethod).WaitAsync(cancellation);

    public Task LoadedAsync() => rpc.InvokeAsync(nameof(KernelService.LoadedAsync));

    /// <summary>Waits until the kernel has loaded, and gives it to a notebook whose folder it knows as <paramref name="folder"/>.</summary>
    public async Task OpenAsync(KernelOptions options, string folder, CancellationToken cancellation)
    {
        studies.Options = options;
        try
        {
            await LoadedAsync().WaitAsync(cancellation);
            await rpc.InvokeAsync(nameof(KernelService.Open), folder).WaitAsync(cancellation);
        }
        catch (Exception e) when (IsKernelFault(e) && !cancellation.IsCancellationRequested)
        {
            throw new InputException($"The kernel could not start. {await EndForAsync(e)}");
        }
    }

    /// <inheritdoc cref="KernelService.DivertWrites"/>
    public async Task<string> DivertWritesAsync(string temporaryName, CancellationToken cancellation)
    {
        try
        {
            return await rpc.InvokeAsync<string>(nameof(KernelService.DivertWrites), temporaryName).WaitAsync(cancellation);
        }
        catch (Exception e) when (IsKernelFault(e) && !cancellation.IsCancellationRequested)
        {
            throw new InputException($"Verify could not make its scratch copy of the files. {await EndForAsync(e)}");
        }
    }

    private static bool IsKernelFault(Exception e) => e is RemoteRpcException or ObjectDisposedException or IOException
        or InvalidDataException or OperationCanceledException or System.Text.Json.JsonException;

    private async Task<bool> AnswersAsync()
    {
        try
        {
            await LoadedAsync().WaitAsync(StopGrace);
            return true;
        }
        catch (Exception e) when (e is TimeoutException || IsKernelFault(e))
        {
            return false;
        }
    }

    /// <summary>A broken pipe usually means that the process is ending, and its own reason is the better one.</summary>
    private async Task<string> EndForAsync(Exception fault)
    {
        if (fault is RemoteInvocationException || await Task.WhenAny(Exited, Task.Delay(TimeSpan.FromSeconds(5))) != Exited)
            Kill($"The kernel failed: {fault.Message}");
        return await Exited;
    }

    private async Task<string> CloseAsync()
    {
        await Task.WhenAny(process.Exited, rpc.Completion);
        await Task.WhenAny(process.Exited, Task.Delay(TimeSpan.FromSeconds(3)));
        Kill("The kernel broke its connection to the lab.");
        string reason = await process.Exited;
        rpc.Dispose();
        _ = studies.CloseAsync();
        return reason;
    }

    private async Task<T?> AskAsync<T>(
        string method, string code, int position, IReadOnlyList<string>? unrun, CancellationToken cancellation)
        where T : class
    {
        try
        {
            var query = new CodeQuery(code, Math.Clamp(position, 0, code.Length), unrun ?? []);
            return await rpc.InvokeWithCancellationAsync<T?>(method, [query], cancellation).WaitAsync(cancellation);
        }
        catch (Exception e) when (IsKernelFault(e) && !cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    private void OnOutput(CellOutput[] batch)
    {
        lock (gate)
        {
            if (running is not null && !batch.All(running.TryPass))
                Kill("The kernel sent more output than a cell may have.");
        }
    }
}
