namespace TrainNetLab.Host.Tests;

[Collection(TestKernel.Shared)]
public sealed class ClockTests(TestKernel kernel)
{
    [Theory]
    [InlineData(false, "\"Elapsed: 3 s\" // by the Stopwatch, at DateTime.Now")]
    [InlineData(false, "new { Elapsed = 3, Now = nameof(DateTime.Now) }.Elapsed")]
    [InlineData(false, "var idleWatch = System.Diagnostics.Stopwatch.StartNew(); idleWatch.Stop(); 6 * 7")]
    [InlineData(false, "long Uncalled() => Environment.TickCount64; Func<DateTime> uncalled = () => DateTime.Now; 42")]
    [InlineData(false, "int[] Timed() => [DateTime.Now.Day * 0]; var timedResult = Timed();", "timedResult")]
    [InlineData(true, "using static System.DateTime;\nUtcNow")]
    [InlineData(true, "var watch = System.Diagnostics.Stopwatch.StartNew();", "$\"{watch.ElapsedMilliseconds} ms\"")]
    [InlineData(true, "{ var local = System.Diagnostics.Stopwatch.StartNew(); Console.WriteLine(local); }")]
    [InlineData(true, "long Outer() => Up.Ticks; class Up { public static int Ticks => Environment.TickCount; }", "Outer()")]
    [InlineData(true, "var began = DateTimeOffset.UtcNow;", "began")]
    public async Task A_cell_reads_a_clock_only_if_its_code_does(bool reads, params string[] cells)
    {
        foreach (string above in cells[..^1])
            await kernel.RunAsync(above);

        var last = await kernel.RunAsync(cells[^1]);

        Assert.True(last.Status == CellStatus.Ok, last.Text);
        Assert.Equal(reads, last.Outcome.ReadsAClock);
    }
}
