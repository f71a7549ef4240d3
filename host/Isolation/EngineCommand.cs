using System.CommandLine;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

/// <summary>
/// An engine process: it runs or checks one user's scenario at a time for the lab that started it, within a limit on memory.
/// It is given data alone, never a user's code.
/// </summary>
internal sealed class EngineCommand
{
    public const string Name = "engine";
    public const int OutOfMemoryExitCode = 3;

    /// <summary>What fits in a message of the pipe, as Base64.</summary>
    private const int LargestResultBytes = KernelPipe.LargestMessageBytes / 10 * 7;

    private Lazy<Experiment>? experiment;

    public static Command Create()
    {
        var command = new Command(Name, "Runs and checks scenarios for the lab that started it.") { Hidden = true };
        command.SetAction(async (_, _) =>
        {
            // Whatever would catch it, the process cannot be trusted afterwards.
            AppDomain.CurrentDomain.FirstChanceException += (_, thrown) =>
            {
                if (thrown.Exception is OutOfMemoryException)
                    Environment.Exit(OutOfMemoryExitCode);
            };
            var (send, receive) = StandardStreams.Take();
            using var lab = KernelPipe.Connect(send, receive);
            lab.AddLocalRpcMethod(nameof(Run), new EngineCommand().Run);
            lab.AddLocalRpcMethod(nameof(ScenarioFileMarks), ScenarioFileMarks.Of);
            lab.StartListening();

            // It ends with its pipe, and not at a signal, so that a worker can finish its runs before it leaves.
            await lab.Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Environment.Exit(CommandLine.Success);
        });
        return command;
    }

    /// <summary>An order without an experiment is for more replications of the last one.</summary>
    public RunReply Run(RunOrder order)
    {
        if (order.Json is not null)
            experiment = Simulator.Unpack(order, LabCatalog.Default);
        var reply = Simulator.Run(experiment!, order, CancellationToken.None);
        return reply.Data?.Length > LargestResultBytes
            ? new(RunStatus.BadInput, Message: $"A run's result takes over {new Size(LargestResultBytes)}. Use fewer flows.")
            : reply;
    }
}
