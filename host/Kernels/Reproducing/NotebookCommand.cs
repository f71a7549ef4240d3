using System.CommandLine;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab notebook</c>: run, verify, export and pack.</summary>
internal static class NotebookCommand
{
    public static Command Create() => new("notebook", "Run, verify, export or pack a notebook without a browser.")
    {
        Run(), Verify(), Export(), NotebookPackCommand.Create(),
    };

    public static Argument<string> FileArgument() => new("FILE") { Description = "A notebook: .ipynb or .dib." };

    private static Command Run()
    {
        var file = FileArgument();
        var output = new Option<string?>("--output", "-o")
        {
            HelpName = "FILE",
            Description = "Save here, and leave the notebook as it is.",
        };
        var parameters = new Option<string[]>("--parameter", "--parameters", "-p")
        {
            HelpName = "NAME VALUE",
            Description = "Set a variable of the cell tagged \"parameters\". May be repeated; NAME=VALUE works too.",
            AllowMultipleArgumentsPerToken = true,
        };
        var show = new Option<bool>("--show") { Description = "Print the cells' outputs as text." };
        var json = CommandLine.JsonOption();
        var command = new Command("run", "Run every cell and save the outputs. Exits 1 if a cell fails.")
        {
            file, output, parameters, show, json,
        };
        command.SetAction(async (parsed, stop) =>
        {
            string path = parsed.GetRequiredValue(file);
            var notebook = NotebookFiles.Load(path);
            string target = NotebookFiles.NotebookTarget(path, parsed.GetValue(output));
            NotebookParameters.Inject(notebook, NotebookParameters.Parse(parsed.GetValue(parameters) ?? []), path);

            await using var lab = new HeadlessLab(stop, profiled: true);
            await using var kernel = await lab.Kernels.StartAsync(lab.OptionsFor(path), stop);
            var failed = await RunReport.WithProgressAsync(progress => NotebookRun.RunAllAsync(notebook, kernel, progress, stop));
            NotebookFiles.Write(target, notebook.ToBytes());
            if (failed is null)
                await kernel.SaveProfileAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            var report = new RunReport(notebook, failed, target);
            if (parsed.GetValue(json))
                Output.Json(report.ToJson());
            else
                report.Print(withOutputs: parsed.GetValue(show));
            return failed is null ? CommandLine.Success : CommandLine.CheckFailed;
        });
        return command;
    }

    private static Command Verify()
    {
        var file = FileArgument();
        var json = CommandLine.JsonOption();
        var command = new Command("verify", "Rerun in a fresh kernel without the cache, and compare. Exits 1 on a difference.")
        {
            file, json,
        };
        command.SetAction(async (parsed, stop) =>
        {
            string path = parsed.GetRequiredValue(file);
            var notebook = NotebookFiles.Load(path);
            await using var lab = new HeadlessLab(stop);
            var verdict = await RunReport.WithProgressAsync(
                progress => NotebookVerifier.VerifyAsync(notebook.Json, lab.Kernels, lab.OptionsFor(path), progress, stop));
            bool reproduced = verdict.Kind == VerdictKind.Reproduced;
            var answer = new
            {
                reproduced,
                verdict.Message,
                verdict.Cell,
                verdict.CellId,
                verdict.Recorded,
                verdict.Rerun,
                verdict.Changes,
                verdict.NotCompared,
            };
            if (parsed.GetValue(json))
                Output.Json(answer);
            else
                Console.WriteLine(RunReport.Printable(verdict.ToString()));
            return reproduced ? CommandLine.Success : CommandLine.CheckFailed;
        });
        return command;
    }

    private static Command Export()
    {
        var file = FileArgument();
        var output = new Option<string?>("--output", "-o")
        {
            HelpName = "FILE.html",
            Description = "Where to write. Default: beside the notebook.",
        };
        var command = new Command("export", "Write the notebook and its saved outputs as one HTML file that works offline.")
        {
            file, output,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            var notebook = PlacedNotebook.OnDisk(NotebookFiles.Load(path), path);
            string target = NotebookFiles.PageTarget(path, parsed.GetValue(output));
            NotebookFiles.Write(target, NotebookFiles.Explained(path, () => NotebookExport.ToHtml(notebook)));
            RunReport.Warn(ProseFiles.Pictures(notebook.Document).Where(picture => notebook.FileAt(picture) is null)
                .Select(picture => $"The picture \"{picture}\" is left out: it is missing, hidden or a symbolic link."));
            Console.WriteLine($"Wrote {target}.");
            return CommandLine.Success;
        });
        return command;
    }
}
