using System.Text;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.PackageManagement;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>Hosts .NET Interactive, and turns what it says of a cell into notebook outputs.</summary>
internal sealed class CellRunner
{
    // .NET Interactive's own Display and display return a handle whose updates miss the output. These hide them.
    private const string Preamble = """
        using static Microsoft.DotNet.Interactive.Kernel;
        using DisplayedValue = Microsoft.DotNet.Interactive.Formatting.DisplayedValue;
        static DisplayedValue Display(this object value, params string[] mimeTypes) => display(value, mimeTypes);
        static DisplayedValue display(object value, params string[] mimeTypes) =>
            Microsoft.DotNet.Interactive.KernelInvocationContextExtensions.Display(
                Microsoft.DotNet.Interactive.KernelInvocationContext.Current, value, mimeTypes);
        """;

    private static readonly Correction UpdateInPlace =
        new(1, "An update of an earlier cell's display now changes that display, and adds no output to the cell that makes it.");

    private readonly Kernel root;
    private readonly CSharpKernel csharp;
    private readonly bool sandboxed;
    private volatile OutputPump? outputs;
    private string lastPart = "";

    private CellRunner(Kernel root, CSharpKernel csharp, bool sandboxed)
    {
        (this.root, this.csharp, this.sandboxed) = (root, csharp, sandboxed);
        Language = new LanguageService(KernelInternals.Workspace(csharp).CurrentSolution);
        root.KernelEvents.Subscribe(Show);
        // .NET Interactive takes the console anew for each cell, and its own writer keeps every line in memory.
        TextWriter output = new CellWriter(this, "stdout"), error = new CellWriter(this, "stderr");
        csharp.AddMiddleware((command, context, next) =>
        {
            Console.SetOut(output);
            Console.SetError(error);
            lastPart = (command as SubmitCode)?.Code ?? lastPart;
            return next(command, context);
        });
    }

    public LanguageService Language { get; }

    public Microsoft.CodeAnalysis.Scripting.Script LastScript => csharp.ScriptState.Script;

    public static async Task<CellRunner> StartAsync(bool sandboxed)
    {
        var csharp = KernelInternals.NewKernel().UseNugetDirective((kernel, packages) =>
        {
            kernel.AddAssemblyReferences(packages.SelectMany(package => package.AssemblyPaths));
            return Task.CompletedTask;
        });
        KernelInternals.EmitLineNumbers(csharp);
        var root = new CompositeKernel { { csharp, ["c#", "C#"] } };
        root.DefaultKernelName = csharp.Name;
        ValueBundle.Register();
        var result = await csharp.SendAsync(new SubmitCode(LabExtension.Prepare(csharp) + Preamble));
        UserFormatters.StartHere();
        return result.Events.OfType<CommandFailed>().FirstOrDefault() is { } failure
            ? throw new InvalidOperationException($"The lab could not be loaded. {failure.Message}")
            : new CellRunner(root, csharp, sandboxed);
    }

    /// <summary>
    /// .NET Interactive is not told of Stop: it would report the cell as ended while its code ran on. The cell hears of it
    /// through <see cref="Lab.Cancellation"/>.
    /// </summary>
    public async Task<CellStatus> RunAsync(string code, OutputPump cellOutputs, CancellationToken stop)
    {
        var errors = new CellErrors(code);
        var source = Prepare(code, errors, out var refusal);
        if (refusal is not null)
        {
            cellOutputs.Add(refusal);
            return CellStatus.Error;
        }
        outputs = cellOutputs;
        var before = csharp.ScriptState;
        var result = await root.SendAsync(new SubmitCode(source.Text), CancellationToken.None);
        if (csharp.ScriptState != before && csharp.ScriptState.Exception is not null)
            await KernelInternals.DeclareFailedCellAsync(csharp);
        Language.Solution = KernelInternals.Workspace(csharp).CurrentSolution;

        if (result.Events.OfType<CommandFailed>().LastOrDefault() is not { } failure)
            return CellStatus.Ok;
        bool stopped = stop.IsCancellationRequested && failure.Exception?.GetBaseException() is OperationCanceledException;
        cellOutputs.Add(stopped ? CellErrors.Stopped : errors.Of(failure, new CellPart(source, lastPart, LastScript)));
        return stopped ? CellStatus.Stopped : CellStatus.Error;
    }

    private CellSource Prepare(string code, CellErrors errors, out CellOutput? refusal)
    {
        refusal = null;
        if (ScenarioCell.Of(code) is { } scenario)
        {
            try
            {
                code = scenario.ToCSharp();
            }
            catch (InputException e)
            {
                refusal = errors.Of(e, scenario);
            }
        }
        else if (CellSlips.LateScenario(code) is { } slip)
        {
            refusal = errors.Of(slip);
        }
        else if (sandboxed && CellText.FirstPackageLine(code) is { } position)
        {
            refusal = errors.At(position, nameof(InputException), "A hosted lab's cells have no network, so they cannot fetch packages. "
                + "Upload the library's .dll and write #r \"Name.dll\", or use a lab on your own computer.");
        }
        return new CellSource(refusal is null ? CellText.WithoutOwnPackages(code) : "");
    }

    private void Show(KernelEvent happened)
    {
        if (happened is not (DisplayedValueProduced or DisplayedValueUpdated or ReturnValueProduced { Value: not null }))
            return;
        var shown = (DisplayEvent)happened;
        if (shown.Value is IResult result)
            Lab.Cell?.Record(result);
        if (outputs is not { IsOpen: true } pump)
            return;
        if (shown is DisplayedValueUpdated { Value: not ProgressBar } && !pump.HasShown(shown.ValueId))
            UpdateInPlace.Note();
        pump.Add(ValueBundle.Output(shown));
    }

    private sealed class CellWriter(CellRunner cells, string name) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write(new ReadOnlySpan<char>(in value));

        public override void Write(string? value) => Write(value.AsSpan());

        public override void Write(char[] buffer, int index, int count) => Write(buffer.AsSpan(index, count));

        public override void Write(ReadOnlySpan<char> buffer) => cells.outputs?.Write(name, buffer);

        // The same on every platform, so that a notebook verifies on another.
        public override void WriteLine() => Write('\n');

        public override void WriteLine(string? value) => Write(value + '\n');
    }
}
