namespace TrainNetLab.Host.Tests;

[Collection(TestKernel.Shared)]
public class CureTests(TestKernel kernel)
{
    private const string Given = "Scenario cured = null; ScenarioResult outcome = null;\n";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("outcome.PlotDelay()", "Did you mean 'PlotDelays'?")]
    [InlineData("outcome?.plotTopology()", "Did you mean 'PlotTopology'?")]
    [InlineData("outcome.Slowest(\"f\")", "'SlowestFrame'")]
    [InlineData("cured with { Duraton = 5.Seconds() }", "Did you mean 'Duration'?")]
    [InlineData("outcme.Name", "Did you mean 'outcome'?")]
    [InlineData("new Scenaro(\"a\")", "Did you mean 'Scenario'?")]
    [InlineData("await Lab.Run(cured, replication: 3)", "Did you mean 'replications'?")]
    [InlineData("cured with { Duration = 5 }", "5.Milliseconds(), 5.Seconds()")]
    [InlineData("new Link(\"a\", \"b\", 100)", "Give the number its unit: 100.Kbps(), 100.Mbps(), 100.Gbps().")]
    [InlineData("new Flow(\"f\", \"a\", \"b\") { Payload = 2 * 16 }", "(2 * 16).Bytes()")]
    [InlineData("cured.Duration > 2.5", "2.5.Seconds()")]
    [InlineData("cured with { Duration = \"5 ms\" }", "Write 5.Milliseconds().")]
    [InlineData("var wait = 5 us;", "write 5.Microseconds().")]
    [InlineData("100.ms()", "Write 100.Milliseconds().")]
    [InlineData("cured.Duration = 2.Seconds();", "cured = cured with { Duration = 2.Seconds() };")]
    [InlineData("cured.Train.Wagons += 1;", "cured = cured with { Train = cured.Train with { Wagons = cured.Train.Wagons + 1 } };")]
    [InlineData("cured.Flows[0].Priority = 7;", "cured with { Flows = cured.Flows.SetItem(0, cured.Flows[0] with { Priority = 7 }) };")]
    [InlineData("Train.TwoWagon.Wagons = 3;", "var changed = Train.TwoWagon with { Wagons = 3 };")]
    [InlineData("ScenarioResult early = Lab.Run(cured);", "Put await before")]
    [InlineData("#!scenaro net", "Did you mean #!scenario?")]
    [InlineData("#!time", "It runs C# and #!scenario cells.")]
    public async Task A_slip_gets_its_line_and_its_cure_both_as_it_is_typed_and_when_it_runs(string slip, string cure)
    {
        var cell = await kernel.RunAsync(Given + slip);

        Assert.StartsWith("Line 2", cell.Text);
        Assert.Contains(cure, cell.Text);
        Assert.EndsWith($"\n  2 | {slip}", cell.Text);
        Assert.Contains(await kernel.Client.DiagnoseAsync(Given + slip, Token), mark =>
            mark.Message.Contains(cure, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("zebraCrossing")]
    [InlineData("outcome.Name = \"other\";")]
    [InlineData("int whole = 1.Seconds();")]
    public async Task A_mistake_with_no_plain_cure_gets_no_guess(string slip) =>
        Assert.DoesNotMatch("Did you mean| with |its unit", (await kernel.RunAsync(Given + slip)).Text);

    [Fact]
    public async Task Yaml_without_its_first_line_gets_one_message()
    {
        string code = ScenarioCellTests.Pair.Replace("#!scenario pair", "# My network");

        Assert.Equal("Line 2: This is YAML, but the cell is read as C#. Start it with the line #!scenario net, and net will hold the "
            + "scenario.\n  2 | format: 1", (await kernel.RunAsync(code)).Text);
        Assert.Contains("#!scenario net", Assert.Single(await kernel.Client.DiagnoseAsync(code, Token)).Message);
    }

    [Fact]
    public async Task Adding_to_a_scenarios_list_is_marked_as_it_changes_nothing()
    {
        var mark = Assert.Single(await kernel.Client.DiagnoseAsync(Given + "cured.Nodes.Add(new Node(\"c\"));", Token));

        Assert.EndsWith("cured = cured with { Nodes = cured.Nodes.Add(new Node(\"c\")) };", mark.Message);
    }

    [Theory]
    [InlineData("var one = 1;\nTime.Parse(\"3 parsecs\");\nvar two = 2;", 2)]
    [InlineData("\n\nawait Lab.Run(new Scenario(\"empty\"));\nvar two = 2;", 3)]
    [InlineData("int Deep(int n) => 1 / n;\nDeep(0);\nvar two = 2;", 2)]
    [InlineData("var lazy = new[] { 0 }.Select(n => 1 / n);\n\nlazy", 3)]
    [InlineData("\nTask.Run(() => int.Parse(\"x\")).Wait();\nvar two = 2;", 2)]
    [InlineData("#!csharp\n\nint.Parse(\"x\");\nvar two = 2;", 3)]
    [InlineData("var one = 1;\n#!csharp\nvar two = nothingLikeIt;", 3)]
    [InlineData("#r \"System.Text.Json\"\n\nint.Parse(\"x\");\nvar two = 2;", 3)]
    [InlineData("\n#!scenario nothing\nformat: 1\nflows: missing.csv", 4)]
    public async Task An_error_shows_the_line_of_its_cell(string code, int line) =>
        Assert.Contains($"\n  {line} | {code.Split('\n')[line - 1]}", (await kernel.RunAsync(code)).Text);
}
