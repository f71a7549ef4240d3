using StreamJsonRpc;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>What the host can ask of a kernel.</summary>
internal sealed class KernelService(Task<CellRunner> loading, JsonRpc host, IStudyRunner studies)
{
    private readonly ClockReaders clockReaders = new();
    private string folder = Environment.CurrentDirectory;

    public Task LoadedAsync() => loading;

    /// <summary>Gives the kernel to a notebook, and forgets the warm-up.</summary>
    public void Open(string notebookFolder)
    {
        Environment.CurrentDirectory = notebookFolder;
        folder = Environment.CurrentDirectory;
        Palette.Forget();
    }

    /// <summary>From now on, cells change no real file. Returns what stands in front of the paths that they see.</summary>
    public static string DivertWrites(string temporaryName) => ScratchFiles.Enter(temporaryName).Root;

    public async Task<CellOutcome> ExecuteAsync(string code, CancellationToken stop)
    {
        var cells = await loading;
        using var record = new CellRecorder(folder, code);
        var outputs = new OutputPump(batch => host.InvokeAsync(KernelClient.OutputMethod, [batch]));
        Lab.Cell = new RunningCell(new StudyContext(studies) { Cancellation = stop }, record.Add);
        var status = await cells.RunAsync(code, outputs, stop);
        await outputs.EndAsync();
        return record.Outcome(status) with { ReadsAClock = clockReaders.AnyUpTo(cells.LastScript) };
    }

    public async Task<Completions> CompleteAsync(CodeQuery query, CancellationToken cancellation) =>
        await (await loading).Language.CompleteAsync(query, cancellation);

    public async Task<Hover?> HoverAsync(CodeQuery query, CancellationToken cancellation) =>
        await (await loading).Language.HoverAsync(query, cancellation);

    public async Task<SignatureHelp?> SignatureAsync(CodeQuery query, CancellationToken cancellation) =>
        await (await loading).Language.SignatureAsync(query, cancellation);

    public async Task<IReadOnlyList<CodeDiagnostic>> DiagnoseAsync(CodeQuery query, CancellationToken cancellation) =>
        await (await loading).Language.DiagnoseAsync(query, cancellation);
}
