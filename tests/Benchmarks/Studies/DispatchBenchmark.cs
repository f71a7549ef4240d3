using Command = System.CommandLine.Command;

namespace TrainNetLab.Benchmarks;

internal static class DispatchBenchmark
{
    public static Command Create() => new("dispatch");
}
