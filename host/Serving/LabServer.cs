using System.Net.Sockets;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http.Connections;
using Microsoft.AspNetCore.SignalR;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

/// <summary>The notebook service, with its silo and its kernels.</summary>
internal sealed class LabServer : IAsyncDisposable
{
    private const int LargestRequest = 4_000_000;

    private readonly WebApplication app;
    private readonly KernelPool pool;
    private readonly EnginePool engines;
    private readonly EmbeddedLab lab;

    private LabServer(ServeOptions options, KernelPool pool, EnginePool engines, EmbeddedLab lab)
    {
        (this.pool, this.engines, this.lab) = (pool, engines, lab);
        app = Build(options);
        Route(options);
    }

    public IServiceProvider Services => app.Services;

    /// <summary>The address to open.</summary>
    public Uri Address => Services.GetRequiredService<ServeOptions>().PublicUrl ?? Listener;

    public Uri Listener => new(app.Urls.First().Replace("0.0.0.0", "127.0.0.1", StringComparison.Ordinal)
        .Replace("[::]", "[::1]", StringComparison.Ordinal));

    public static async Task<LabServer> StartAsync(ServeOptions options, CancellationToken cancellation)
    {
        if (options.Sandbox is { } sandbox)
        {
            await sandbox.CheckAsync(options.Folder, options.Lab.DataFolder);
            RefuseStoreAmongWorkspaces(options);
        }
        var engines = new EnginePool();
        var labOptions = options.Lab with
        {
            Workspace = options.Folder,
            RunMemoryBytes = options.Sandbox?.MemoryBytes,
            Isolation = new IsolatedRunner(engines),
        };
        var lab = await EmbeddedLab.StartAsync(labOptions, cancellation);
        var server = new LabServer(options, new KernelPool(options.Sandbox, options.Reserves), engines, lab);
        try
        {
            if (options.IsHosted)
                await AccountDatabase.PrepareAsync(server.Services);
            else
                server.Services.GetRequiredService<Desks>()[TokenAuthentication.Owner].Kernels.Warm();
            await server.ListenAsync(options, cancellation);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        // First, since a study would otherwise be cancelled with its kernel.
        await lab.SuspendAsync();
        await app.StopAsync();
        await app.DisposeAsync();
        await pool.DisposeAsync();
        await lab.DisposeAsync();
        engines.Dispose();
    }

    /// <summary>There it would be, or could become, part of what some user's cells can read.</summary>
    private static void RefuseStoreAmongWorkspaces(ServeOptions options)
    {
        string store = PinnedPath.RealPath(PrivateFolder.Create(options.Lab.DataFolder));
        if ((store + '/').StartsWith(PinnedPath.RealPath(options.Folder).TrimEnd('/') + '/', StringComparison.Ordinal))
            throw new InputException($"The store, {store}, lies among the users' workspaces. Set TRAINNETLAB_DATA to a folder elsewhere.");
    }

    private async Task ListenAsync(ServeOptions options, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            string where = string.Join(", ", options.Urls);
            throw new InputException($"The lab cannot listen on {where}: {e.GetBaseException().Message}. Choose another with --urls.");
        }
    }

    // The empty builder reads no appsettings.json and no environment variable, so nothing but the arguments can open a port.
    private WebApplication Build(ServeOptions options)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls([.. options.Urls.Select(url => url.GetLeftPart(UriPartial.Authority))])
            .ConfigureKestrel(kestrel => (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, LargestRequest));
        builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Microsoft.AspNetCore.SignalR", LogLevel.None);

        var services = builder.Services;
        services.AddSingleton<IHostLifetime, CallersLifetime>();
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5));
        services.AddSingleton(options).AddSingleton(pool).AddSingleton(new Examples(options.ExamplesFolder)).AddSingleton<ShareStore>();
        services.AddSingleton<Desks>().AddHostedService(provider => provider.GetRequiredService<Desks>());
        services.AddLab(lab).AddSingleton(engines).AddSingleton<ScenarioChecks>();
        if (options.IsHosted)
            services.AddHostedService<CoreSharing>();
        services.AddRouting().Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json => Wire.Configure(json.SerializerOptions));
        services.AddSignalR(hub =>
        {
            hub.MaximumReceiveMessageSize = NotebookHub.LargestMessage;
            // Browsers slow the timers of a tab in the background to one a minute.
            hub.ClientTimeoutInterval = TimeSpan.FromMinutes(3);
            // A lab whose cores are all busy may be slow to read a new socket's first message.
            hub.HandshakeTimeout = TimeSpan.FromMinutes(1);
            hub.AddFilter<HubRefusals>();
        }).AddJsonProtocol(json => Wire.Configure(json.PayloadSerializerOptions));

        services.AddTokenAuthentication(options);
        if (options.IsHosted)
            services.AddAccounts(options);
        services.AddAuthorizationBuilder().SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        return builder.Build();
    }

    // Every route needs a signed-in user unless it says otherwise.
    private void Route(ServeOptions options)
    {
        app.Use(new RequestGuard(options).InvokeAsync);
        app.UseClientFiles();
        app.UseRouting().UseAuthentication().UseAuthorization();

        var api = app.MapGroup("/api");
        api.MapSession(options);
        api.MapFiles();
        api.MapNotebooks();
        api.MapTopologies();
        api.MapShares();
        api.MapStudies(options);
        if (options.IsHosted)
            api.MapAccounts();
        // The default of 10 s would drop a slow link in the middle of a large notebook.
        app.MapHub<NotebookHub>("/hub/notebooks", hub =>
            (hub.Transports, hub.TransportSendTimeout) = (HttpTransportType.WebSockets, TimeSpan.FromMinutes(5)));
        app.MapLab().RequireAuthorization(policy => policy.RequireRole(Session.Administrator)
            .AddAuthenticationSchemes(options.IsHosted ? [TokenAuthentication.Name, AccountSetup.Scheme] : [TokenAuthentication.Name]));
        app.MapPages(options);
    }

    /// <summary>Leaves Ctrl+C to whoever started the server.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
