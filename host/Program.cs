using System.CommandLine;
using TrainNetLab.Host;

using var profile = args is ["run" or "states" or "bound", ..] or ["notebook", "run", ..] ? StartupProfile.Start(args[0]) : null;
if (args is ["run" or "states", ..] && !args.Contains("--no-cache"))
    TrainNetLab.Grains.EmbeddedLab.WarmUp();
var root = new RootCommand("A lab for train and railway signalling networks.");

root.Add(RunCommand.Create());
root.Add(StatesCommand.Create());
root.Add(NotebookCommand.Create());
root.Add(ServeCommand.Create());
root.Add(BoundCommand.Create());
root.Add(ScheduleCommand.Create());
root.Add(WorkerCommand.Create());
root.Add(TrdpCommand.Create());
root.Add(WaysideCommand.Create());
root.Add(MarkovCommand.Create());
root.Add(CertificateCommand.Create());
root.Add(ResetPasswordCommand.Create());
root.Add(KernelCommand.Create());
root.Add(EngineCommand.Create());

return await CommandLine.RunAsync(root, args is [] ? ["serve"] : args);
