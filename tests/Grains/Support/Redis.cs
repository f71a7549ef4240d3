using System.Diagnostics;

namespace TrainNetLab.Grains.Tests;

/// <summary>A redis-server of the test's own, on loopback, which forgets everything when it is killed.</summary>
internal sealed class Redis : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly int port = Daemon.FreePort();
    private Daemon? server;

    public string Address => $"127.0.0.1:{port}";

    public async Task StartAsync(params string[] more)
    {
        string[] arguments = ["--bind", "127.0.0.1", "--port", $"{port}", "--save", "", "--dir", folder.Path, .. more];
        server = new Daemon(new ProcessStartInfo("redis-server", arguments));
        await server.SaysAsync("Ready to accept connections");
    }

    public void Kill()
    {
        server?.Dispose();
        server = null;
    }

    public void Dispose()
    {
        Kill();
        folder.Dispose();
    }
}
