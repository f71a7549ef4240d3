using System.Diagnostics;
using System.Text.Json.Nodes;

namespace TrainNetLab.Testing;

/// <summary>The stock <c>dotnet interactive</c> kernel, spoken to over its standard streams as VS Code does.</summary>
internal sealed class StockKernel : IDisposable
{
    /// <summary>The last release, which holds the libraries that the lab is built on.</summary>
    public const string Version = "1.0.712001";

    private readonly Process process;
    private bool ready;

    public StockKernel(string program, string workingFolder, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(program, ["stdio", "--default-kernel", "csharp", "--working-dir", workingFolder])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
        };
        foreach (var (name, value) in Quiet.Concat(environment ?? new Dictionary<string, string>()))
            start.Environment[name] = value;
        process = Process.Start(start)!;
    }

    /// <summary>The variables that stop its telemetry and its greeting.</summary>
    public static Dictionary<string, string> Quiet =>
        new() { ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1", ["DOTNET_INTERACTIVE_SKIP_FIRST_TIME_EXPERIENCE"] = "1" };

    /// <summary>Installs the tool under <c>artifacts</c>, unless it is there, and returns its program.</summary>
    public static async Task<string> InstallAsync()
    {
        string folder = Repository.File($"artifacts/dotnet-interactive-{Version}");
        string program = Path.Combine(folder, OperatingSystem.IsWindows() ? "dotnet-interactive.exe" : "dotnet-interactive");
        if (File.Exists(program))
            return program;
        var install = await Command.Run(
            "dotnet", "tool", "install", "Microsoft.dotnet-interactive", "--version", Version, "--tool-path", folder);
        return install.ExitCode == 0 ? program : throw new InvalidOperationException(install.Output + install.Error);
    }

    /// <summary>Runs a cell, and returns what it showed by media type. A cell that fails throws.</summary>
    public async Task<ILookup<string, string>> RunAsync(string code)
    {
        while (!ready)
            ready = (string?)(await NextEventAsync())["eventType"] == "KernelReady";
        string token = Guid.NewGuid().ToString("N");
        var command = new JsonObject
        {
            ["token"] = token,
            ["commandType"] = "SubmitCode",
            ["command"] = new JsonObject { ["code"] = code },
        };
        await process.StandardInput.WriteLineAsync(command.ToJsonString());

        List<JsonNode?> shown = [];
        while (true)
        {
            var envelope = await NextEventAsync();
            shown.AddRange(envelope["event"]?["formattedValues"] as JsonArray ?? []);
            switch ((string?)envelope["command"]?["token"] == token ? (string?)envelope["eventType"] : null)
            {
                case "CommandSucceeded":
                    return shown.ToLookup(value => (string)value!["mimeType"]!, value => (string)value!["value"]!);
                case "CommandFailed":
                    throw new InvalidOperationException((string?)envelope["event"]!["message"]);
            }
        }
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private async Task<JsonNode> NextEventAsync()
    {
        while (await process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(5)) is { } line)
        {
            if (line.StartsWith('{'))
                return JsonNode.Parse(line)!;
        }
        throw new InvalidOperationException("The stock kernel ended.");
    }
}
