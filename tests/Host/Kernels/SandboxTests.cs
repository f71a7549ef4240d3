using System.Net;
using System.Net.Sockets;

namespace TrainNetLab.Host.Tests;

public class SandboxTests
{
    public SandboxTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "The sandbox needs Linux.");

    [Fact]
    public async Task A_sandboxed_cell_reaches_its_workspace_and_nothing_else_that_a_free_cell_reaches()
    {
        using var other = new TempFolder();
        string secret = other.Write("secret.txt", "another user's");
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        string probe = $$"""
            bool Works(Action attempt) { try { attempt(); return true; } catch (Exception) { return false; } }
            new[]
            {
                Works(() => File.WriteAllText("mine.txt", "mine")),
                Works(() => File.ReadAllText("{{secret}}")),
                Works(() => File.ReadAllText("link")),
                Works(() => new System.Net.Sockets.TcpClient("127.0.0.1", {{((IPEndPoint)listener.LocalEndpoint).Port}}).Dispose()),
                System.Diagnostics.Process.GetProcesses().Any(process => process.Id == {{Environment.ProcessId}}),
                Environment.GetEnvironmentVariable("PATH") == @"{{Environment.GetEnvironmentVariable("PATH")}}",
            }
            """;
        await using var free = await TestKernel.StartAsync();
        await using var enclosed = await TestKernel.StartAsync(new Sandbox());
        File.CreateSymbolicLink(free.Folder["link"], secret);
        File.CreateSymbolicLink(enclosed.Folder["link"], secret);

        Assert.Equal("[true, true, true, true, true, true]", (await free.RunAsync(probe)).Text);
        Assert.Equal("[true, false, false, false, false, false]", (await enclosed.RunAsync(probe)).Text);
        Assert.Equal("mine", File.ReadAllText(enclosed.Folder["mine.txt"]));
        Assert.Contains("Read-only", (await enclosed.RunAsync("""File.WriteAllText(AppContext.BaseDirectory + "planted", "");""")).Text);
        Assert.Contains("cannot fetch packages", (await enclosed.RunAsync("#r \"nuget: CsvHelper\"")).Text);
    }

    [Fact]
    public async Task A_sandboxed_cell_saves_a_figure_and_loads_Skia_only_then()
    {
        const string IsLoaded = """AppDomain.CurrentDomain.GetAssemblies().Any(one => one.GetName().Name == "SkiaSharp")""";
        await using var kernel = await TestKernel.StartAsync(new Sandbox());

        await kernel.RunAsync("var chart = Chart.Line<int, int, string>(new[] { 1, 2 }, new[] { 3, 4 }); chart");
        Assert.Equal("false", (await kernel.RunAsync(IsLoaded)).Text);
        Assert.Equal("true", (await kernel.RunAsync($"""chart.Save("paper/f.pdf", title: "Enclosed"); {IsLoaded}""")).Text);

        Assert.Contains("Enclosed", (await Command.Run("pdftotext", kernel.Folder["paper/f.pdf"], "-")).Output);
    }

    [Fact]
    public async Task A_full_heap_is_an_exception_and_memory_outside_the_heap_ends_the_kernel()
    {
        await using var kernel = await TestKernel.StartAsync(new Sandbox { MemoryBytes = 700_000_000 });

        Assert.StartsWith("Line 1: OutOfMemoryException", (await kernel.RunAsync("new byte[800_000_000].Length")).Text);
        var cell = await kernel.RunAsync("""
            var block = System.Runtime.InteropServices.Marshal.AllocHGlobal(800_000_000);
            for (int i = 0; i < 800_000_000; i += 4096) System.Runtime.InteropServices.Marshal.WriteByte(block, i, 1);
            await Task.Delay(60_000);
            """);
        Assert.Contains("passed its limit of 700 MB of memory", cell.Text);
    }

    [Fact]
    public async Task Too_many_threads_end_the_kernel()
    {
        int limit = 100 + (2 * Environment.ProcessorCount);
        await using var kernel = await TestKernel.StartAsync(new Sandbox { Processes = limit });

        var cell = await kernel.RunAsync(
            $"for (int i = 0; i < {limit}; i++) new Thread(() => Thread.Sleep(60_000)).Start(); await Task.Delay(60_000);");

        Assert.Contains($"passed its limit of {limit} processes", cell.Text);
    }

    [Theory]
    [InlineData(1, 8_000_000)]
    [InlineData(8, 1_000_000)]
    public async Task Filling_the_workspace_ends_the_kernel(int files, int bytes)
    {
        await using var kernel = await TestKernel.StartAsync(new Sandbox { DiskBytes = 5_000_000 });

        var cell = await kernel.RunAsync(
            $$"""for (int i = 0; i < {{files}}; i++) File.WriteAllBytes($"{i}.bin", new byte[{{bytes}}]); await Task.Delay(60_000);""");

        Assert.Contains("the workspace grew past its limit of 5 MB", cell.Text);
    }

    [Fact]
    public async Task A_private_folder_that_cells_could_read_is_refused()
    {
        using var elsewhere = new TempFolder();
        await new Sandbox().CheckAsync(elsewhere.Path);

        var refusal = await Assert.ThrowsAsync<InputException>(
            () => new Sandbox().CheckAsync(Path.Combine(AppContext.BaseDirectory, "data")));

        Assert.Contains("which every cell can read", refusal.Message);
    }
}
