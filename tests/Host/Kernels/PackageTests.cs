namespace TrainNetLab.Host.Tests;

[Collection(TestKernel.Shared)]
public class PackageTests(TestKernel kernel)
{
    [Fact]
    public async Task A_cell_fetches_a_package_that_the_lab_does_not_hold()
    {
        var cell = await kernel.RunAsync("#r \"nuget: NodaTime, 3.2.2\"\nnew NodaTime.LocalDate(2000, 1, 1).DayOfWeek");

        Assert.Equal("Installed NodaTime, 3.2.2\nSaturday", cell.Text, ignoreCase: true);
        Assert.Empty(await kernel.Client.DiagnoseAsync("NodaTime.Duration.Zero", TestContext.Current.CancellationToken));
        var failed = await kernel.RunAsync("// Above\n#r \"nuget: NodaTime, 3.2.2\"\n\nint.Parse(\"x\");\nvar below = 1;");
        Assert.Contains("\n  4 | int.Parse", failed.Text);
    }

    [Fact]
    public async Task The_line_that_loads_the_lab_into_another_kernel_does_nothing() =>
        Assert.Equal("1 s", (await kernel.RunAsync("#r \"nuget: TrainNetLab.Interactive, 0.1.0\"\n1.Seconds()")).Text);
}
