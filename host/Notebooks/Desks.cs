using System.Collections.Concurrent;
using System.Security.Claims;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

/// <summary>Gives each user a desk, and tends them all once a second.</summary>
internal sealed partial class Desks(ServeOptions options, KernelPool pool, EmbeddedLab lab, Examples examples, ILogger<Desks> log)
    : BackgroundService
{
    private readonly ConcurrentDictionary<string, Desk> desks = [];
    private readonly Lock opening = new();

    public Desk this[ClaimsPrincipal? user] => this[user?.Identity?.Name ?? throw new InvalidOperationException("Nobody is signed in.")];

    public Desk this[string owner]
    {
        get
        {
            if (desks.TryGetValue(owner, out var desk))
                return desk;
            lock (opening)
                return desks.GetOrAdd(owner, Open);
        }
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await Task.WhenAll(desks.Values.Select(desk => desk.DisposeAsync().AsTask()));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var tending = new Dictionary<Desk, Task>();
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            // One user's long copy holds their gate, and must not hold up the others' saves.
            foreach (var desk in desks.Values.Where(desk => tending.GetValueOrDefault(desk)?.IsCompleted != false))
                tending[desk] = Task.Run(() => desk.Tend(fault => LogFault(fault, desk.Owner)), stoppingToken);
        }
    }

    private Desk Open(string owner)
    {
        var workspace = new WorkspaceFiles(options.WorkspaceOf(owner), options.Sandbox?.DiskBytes);
        try
        {
            examples.Furnish(workspace);
        }
        catch (Exception e) when (RefusalException.Explaining(e) is { } refusal)
        {
            // A workspace that is full or read-only can still be read and tidied.
            LogUnfurnished(workspace.Root, refusal.Message);
        }
        var desk = new Desk(owner, workspace, options.Limits, pool, lab.RunnerFor(owner));
        desk.Moved += (from, to) => lab.MoveNotebooks(owner, from.Text, to.Text);
        return desk;
    }

    [LoggerMessage(LogLevel.Error, "A notebook of {Owner} could not be tended.")]
    private partial void LogFault(Exception exception, string owner);

    [LoggerMessage(LogLevel.Warning, "The examples were not copied into {Folder}. {Reason}")]
    private partial void LogUnfurnished(string folder, string reason);
}
