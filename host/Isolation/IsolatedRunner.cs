using System.ComponentModel;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

/// <summary>Makes each run in an engine process. One that outgrows its memory would do so again, so that is bad input.</summary>
internal sealed class IsolatedRunner(EnginePool engines) : IIsolatedRunner
{
    public async Task<RunReply> RunAsync(RunOrder order, CancellationToken cancellation)
    {
        try
        {
            return await engines.UseAsync(order.Owner, order.MemoryBytes!.Value, order.Hash, engine =>
            {
                var sent = engine.Experiment == order.Hash ? order with { Json = null } : order;
                engine.Experiment = order.Hash;
                return engine.CallAsync<RunReply>(nameof(EngineCommand.Run), sent, cancellation);
            });
        }
        catch (InsufficientMemoryException e)
        {
            return new RunReply(RunStatus.BadInput, Message:
                $"A run {e.Message}. Make the network smaller or its backlogs shorter, or ask the operator to raise --memory.");
        }
        catch (Exception e) when (e is IOException or Win32Exception)
        {
            return new RunReply(RunStatus.Failed, Message: e.Message);
        }
    }
}
