using System.Diagnostics;
using System.Text.RegularExpressions;

namespace TrainNetLab.Browser.Tests;

/// <summary>A hosted lab behind Caddy, set up by the manual's own recipe, but on loopback with a local certificate.</summary>
internal sealed class ProxiedLab : RunningLab
{
    private static readonly string Recipe = File.ReadAllText(Repository.File("docs/hosting.md"));

    private readonly int tlsPort = Daemon.FreePort(), labPort = Daemon.FreePort();
    private Daemon? proxy, lab;

    public async Task Start()
    {
        // Caddy then asks no authority for a certificate, installs none, and opens no other port.
        const string OnLoopback = """
            {
                admin off
                local_certs
                skip_install_trust
                auto_https disable_redirects
                default_bind 127.0.0.1
            }

            """;
        string caddyfile = Folder.Write("Caddyfile", OnLoopback + FromRecipe(@"```text\s+(lab\.example\.org \{.*?)```"));
        var start = new ProcessStartInfo("caddy", ["run", "--config", caddyfile, "--adapter", "caddyfile"]);
        start.Environment["HOME"] = start.Environment["XDG_DATA_HOME"] = start.Environment["XDG_CONFIG_HOME"] = Folder["caddy"];
        proxy = new Daemon(start);
        await Launch();
        Printed = new Uri(await lab!.SaysAsync(@"account at (\S+)"));
        await proxy.SaysAsync("certificate obtained successfully");
    }

    /// <summary>Does what <c>systemctl restart</c> does.</summary>
    public async Task Restart()
    {
        Assert.Equal(0, await lab!.TerminateAsync());
        lab.Dispose();
        await Launch();
    }

    public override Task Kill()
    {
        lab?.Dispose();
        proxy?.Dispose();
        return Task.CompletedTask;
    }

    private async Task Launch()
    {
        string[] arguments = FromRecipe(@"ExecStart=\S+ \S+ (.*?)\n\s*Restart=").Replace("/var/lib/trainnetlab/users", "FOLDER")
            .Split([' ', '\\', '\n'], StringSplitOptions.RemoveEmptyEntries);
        lab = new Daemon(Command.LabStart(
            Folder["data"], [.. arguments.Select(word => word == "FOLDER" ? this[""] : word), "--reserves", "0"]));
        await lab.SaysAsync("Press Ctrl");
    }

    private string FromRecipe(string pattern)
    {
        var found = Regex.Match(Recipe, pattern, RegexOptions.Singleline);
        Assert.True(found.Success, $"docs/hosting.md has no {pattern}");
        return found.Groups[1].Value.Replace("lab.example.org", $"localhost:{tlsPort}").Replace(":8470", $":{labPort}");
    }
}
