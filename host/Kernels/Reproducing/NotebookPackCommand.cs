using System.CommandLine;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab notebook pack</c>: the zip file that a share's visitor downloads, made without a lab.</summary>
internal static class NotebookPackCommand
{
    public static Command Create()
    {
        var file = NotebookCommand.FileArgument();
        var output = new Option<string?>("--output", "-o")
        {
            HelpName = "FILE.zip",
            Description = "Where to write. Default: beside the notebook.",
        };
        var add = new Option<string[]>("--add") { HelpName = "FILE", Description = "Pack this file too. May be repeated." };
        var remove =
            new Option<string[]>("--remove") { HelpName = "FILE", Description = "Leave this file out. May be repeated." };
        var json = CommandLine.JsonOption();
        var command = new Command("pack", "Write the notebook, the files that it read and its pictures as one zip file.")
        {
            file, output, add, remove, json,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            var notebook = PlacedNotebook.OnDisk(NotebookFiles.Load(path), path);
            string target = NotebookFiles.ZipTarget(path, parsed.GetValue(output));
            var snapshot = NotebookFiles.Explained(
                path, () => Pack(notebook, path, parsed.GetValue(add) ?? [], parsed.GetValue(remove) ?? []));
            NotebookFiles.Write(target, snapshot.Zip);
            if (parsed.GetValue(json))
                Output.Json(new { output = target, snapshot.Files, snapshot.Warnings });
            else
                Print(snapshot, target);
            return CommandLine.Success;
        });
        return command;
    }

    private static Snapshot Pack(PlacedNotebook notebook, string path, string[] add, string[] remove)
    {
        string folder = new FileInfo(path).DirectoryName!;
        var list = new PackingList(notebook);
        var usual = list.Files.Where(item => item.Included).Select(item => item.Path).ToList();
        return list.Pack(usual.Concat(add.Select(Locate)).Except(remove.Select(Locate)));

        string Locate(string file) =>
            notebook.FileAt(Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/'))?.Path
            ?? throw new InputException(
                [new Problem("there is no such file to pack. Name a plain file, not a link or a hidden one.", file)]);
    }

    private static void Print(Snapshot snapshot, string target)
    {
        RunReport.Warn(snapshot.Warnings);
        Console.WriteLine(RunReport.Printable(snapshot.Files.Count == 0
            ? $"Wrote {target}, with the notebook alone."
            : $"Wrote {target}, with the notebook and:{string.Concat(snapshot.Files.Select(file => $"\n  {file}"))}"));
    }
}
