using Microsoft.Extensions.DependencyInjection;
using StackExchange.Redis;

namespace TrainNetLab.Grains;

/// <summary>Lends this machine's cores to whichever lab has its notice in Redis. It keeps no state.</summary>
internal sealed class ClusterWorker(LabOptions options)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    /// <summary>How long the runs in hand may go on once the worker is told to stop.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(10);

    /// <summary>Why the worker is not taking runs; null while it is.</summary>
    public string? Trouble { get; private set; } = "Starting.";

    /// <summary>Works until it is told to stop, and then leaves in good order.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        await using var connection = await LabNotice.ConnectAsync(options.Cluster!);
        var redis = connection.GetDatabase();
        while (!stop.IsCancellationRequested)
        {
            if (await TryReadAsync(redis) is { } notice)
            {
                notice.Admit(options.Cluster!, options.Catalog.EngineVersion);
                await ServeAsync(redis, notice, stop);
            }
            else
            {
                Say($"Waiting for a lab started with --cluster {options.Cluster!.RedisAddress}.");
            }
            await Task.Delay(Pause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task<LabNotice?> TryReadAsync(IDatabase redis)
    {
        try
        {
            return await LabNotice.ReadAsync(redis);
        }
        catch (Exception e) when (LabNotice.IsOutage(e))
        {
            return null;
        }
    }

    private async Task ServeAsync(IDatabase redis, LabNotice notice, CancellationToken stop)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var watching = WatchAsync(redis, notice, over);
        try
        {
            var rejoin = new Rejoin(over);
            await using var silo = await LabSilo.StartAsync(
                options, notice.ClusterId, isLab: false, services => services.AddSingleton<IFatalErrorHandler>(rejoin), over.Token);
            options.Log($"Joined the lab with {options.Cores} {Figures.Noun(options.Cores, "core")}, at {silo.Address.Endpoint}.");
            Trouble = null;
            await watching;
            Say(stop.IsCancellationRequested ? "Finishing the runs in hand." : "The lab has restarted, or had given this worker up.");
            await silo.Get<Simulator>().DrainAsync(stop.IsCancellationRequested ? Grace : TimeSpan.Zero);
        }
        catch (Exception e) when (e is not InputException)
        {
            if (!over.IsCancellationRequested)
                Say($"Cannot join the lab, and will try again. Each must be able to reach the other's --advertise address. {e.Message}");
        }
        finally
        {
            await over.CancelAsync();
            await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Ends the membership when another lab posts its notice. No notice at all may be no more than an outage of Redis.</summary>
    private static async Task WatchAsync(IDatabase redis, LabNotice joined, CancellationTokenSource over)
    {
        while (!over.IsCancellationRequested && (await TryReadAsync(redis) ?? joined) == joined)
            await Task.Delay(Pause, over.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await over.CancelAsync();
    }

    private void Say(string trouble)
    {
        if (trouble != Trouble)
            options.Log(trouble);
        Trouble = trouble;
    }

    /// <summary>Orleans would end the process of a silo that was declared dead. A worker joins again instead.</summary>
    private sealed class Rejoin(CancellationTokenSource over) : IFatalErrorHandler
    {
        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
        {
            if (!over.IsCancellationRequested)
                _ = over.CancelAsync();
        }
    }
}
