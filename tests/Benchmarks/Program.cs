using System.CommandLine;
using TrainNetLab.Benchmarks;
using TrainNetLab.Host;

var root = new RootCommand("Measures the lab's speed and memory, beside its peers.");

root.Add(EngineBenchmark.Create());
root.Add(BoundsBenchmark.Create());
root.Add(ScheduleBenchmark.Create());
root.Add(TsnBenchmark.Create());
root.Add(FormationBenchmark.Create());
root.Add(UsersBenchmark.Create());
root.Add(MarkovBenchmark.Create());
root.Add(FirstCellBenchmark.Create());
root.Add(NotebookBenchmarks.RunAll());
root.Add(NotebookBenchmarks.NotebookRun());
root.Add(StatesBenchmark.Create());
root.Add(FailureStatesBenchmark.Create());
root.Add(ShortRunsBenchmark.Create());
root.Add(DispatchBenchmark.Create());
root.Add(PreparedWorker.Create());
root.Add(CommandBenchmarks.SmallRuns());
root.Add(CommandBenchmarks.TinyRun());

return await CommandLine.RunAsync(root, args);
