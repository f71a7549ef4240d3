using System.CommandLine;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab worker</c>.</summary>
internal static class WorkerCommand
{
    public static Command Create()
    {
        var command = new Command("worker", "Lend this machine's cores to a lab that was started with the same --cluster.");
        var silo = new ClusterArguments(command, isLab: false);
        var urls = new Option<string?>("--urls")
        {
            HelpName = "URL",
            Description = "Serve /health and /metrics here, such as http://127.0.0.1:9464. They need no sign-in.",
        };
        command.Add(urls);
        command.SetAction(async (parsed, stop) =>
        {
            using var engines = new EnginePool();
            var worker = new ClusterWorker(silo.Read(parsed) with { Isolation = new IsolatedRunner(engines) });
            await using var monitor = parsed.GetValue(urls) is { } address ? await MonitorAsync(worker, address, stop) : null;
            await worker.RunAsync(stop);
            return CommandLine.Success;
        });
        return command;
    }

    private static async Task<WebApplication> MonitorAsync(ClusterWorker worker, string address, CancellationToken cancellation)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls(address);
        builder.Services.AddRouting().AddWorker(worker);
        var app = builder.Build();
        app.MapLab();
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            await app.DisposeAsync();
            throw new InputException(
                $"Cannot serve at \"{address}\". {e.Message} Give --urls a free address such as http://127.0.0.1:9464.");
        }
        Console.WriteLine($"Health and metrics: {app.Urls.First()}");
        return app;
    }
}
