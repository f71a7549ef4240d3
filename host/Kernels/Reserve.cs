namespace TrainNetLab.Host;

/// <summary>A kernel that rehearses a notebook's usual work, so that its code is compiled before a user waits for it.</summary>
internal sealed class Reserve
{
    private const string Asked = "Lab.Run(";

    // Blocks and expressions, which leave no variable behind.
    public static readonly string[] Cells =
    [
        """
        { var rows = Enumerable.Range(1, 3).Select(n => new { n, Time = n.Milliseconds() }).ToList(); await Task.Yield(); rows.Display(); }
        Console.WriteLine($"{1.5:F1}");
        1 + 1
        """,
        "await Lab.Run(Train.TwoWagon.ToScenario(2.Milliseconds()), replications: 2)",
        "{ var study = await Lab.Run([Train.TwoWagon.ToScenario(2.Milliseconds())]); study.Display(); study.PlotDelays().Display(); }",
        "Chart.Line<double, double, string>(new[] { 0.0, 1 }, new[] { 0.0, 1 })",
    ];

    private readonly Task<KernelClient> launch;
    private Task cell = Task.CompletedTask;
    private bool taken;

    public Reserve(Task<KernelClient> launch)
    {
        this.launch = launch;
        Warmed = RehearseAsync();
    }

    public Task Warmed { get; }

    public bool IsDead => launch.IsFaulted || launch is { IsCompletedSuccessfully: true, Result.IsAlive: false };

    /// <summary>Ends the rehearsal after its present cell. Null if the kernel has died meanwhile.</summary>
    public async Task<KernelClient?> TakeAsync()
    {
        lock (launch)
            taken = true;
        await Task.WhenAll(launch, cell).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return IsDead ? null : await launch;
    }

    public async Task DiscardAsync()
    {
        await ((Task)launch).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (launch.IsCompletedSuccessfully)
            await (await launch).DisposeAsync();
    }

    private async Task RehearseAsync()
    {
        var kernel = await launch;
        await kernel.LoadedAsync();
        foreach (string code in Cells)
        {
            lock (launch)
            {
                if (taken)
                    return;
                cell = kernel.ExecuteAsync(code, _ => { }, CancellationToken.None);
            }
            await cell;
        }
        if (!taken)
            await kernel.CompleteAsync(Asked, Asked.IndexOf('.') + 1, CancellationToken.None);
        if (!taken)
            await kernel.HoverAsync(Asked, 1, CancellationToken.None);
    }
}
