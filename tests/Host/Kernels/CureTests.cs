namespace TrainNetLab.Host.Tests;

[Collection(TestKernel.Shared)]
public class CureTests(TestKernel kernel)
{
    private const string Given = "Scenario cured = null; ScenarioResult outcome = null;\n";

    private static readonly (string Slip, string Cure)[] Slips =
    [
        ("_ = outcome.PlotDelay();", "Did you mean 'PlotDelays'?"),
        ("_ = outcome?.plotTopology();", "Did you mean 'PlotTopology'?"),
        ("_ = outcome.Slowest(\"f\");", "'SlowestFrame'"),
        ("_ = cured with { Duraton = 5.Seconds() };", "Did you mean 'Duration'?"),
        ("_ = outcme.Name;", "Did you mean 'outcome'?"),
        ("_ = new Scenaro(\"a\");", "Did you mean 'Scenario'?"),
        ("_ = await Lab.Run(cured, replication: 3);", "Did you mean 'replications'?"),
        ("_ = cured with { Duration = 5 };", "5.Milliseconds(), 5.Seconds()"),
        ("_ = new Link(\"a\", \"b\", 100);", "Give the number its unit: 100.Kbps(), 100.Mbps(), 100.Gbps()."),
        ("_ = new Flow(\"f\", \"a\", \"b\") { Payload = 2 * 16 };", "(2 * 16).Bytes()"),
        ("_ = cured.Duration > 2.5;", "2.5.Seconds()"),
        ("_ = cured with { Duration = \"5 ms\" };", "Write 5.Milliseconds()."),
        ("_ = 100.ms();", "Write 100.Milliseconds()."),
        ("cured.Duration = 2.Seconds();", "cured = cured with { Duration = 2.Seconds() };"),
        ("cured.Train.Wagons += 1;", "cured = cured with { Train = cured.Train with { Wagons = cured.Train.Wagons + 1 } };"),
        ("cured.Flows[0].Priority = 7;", "cured with { Flows = cured.Flows.SetItem(0, cured.Flows[0] with { Priority = 7 }) };"),
        ("Train.TwoWagon.Wagons = 3;", "var changed = Train.TwoWagon with { Wagons = 3 };"),
        ("ScenarioResult early = Lab.Run(cured);", "Put await before"),
    ];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public Task Each_slip_gets_its_line_and_its_cure_both_as_it_is_typed_and_when_it_runs() => AssertCured(Slips);

    [Theory]
    [InlineData("var wait = 5 us;", "write 5.Microseconds().")]
    [InlineData("#!scenaro net", "Did you mean #!scenario?")]
    [InlineData("#!time", "It runs C# and #!scenario cells.")]
    public Task So_does_a_slip_that_hides_all_others(string slip, string cure) => AssertCured([(slip, cure)]);

    [Fact]
    public async Task A_mistake_with_no_plain_cure_gets_no_guess() => Assert.DoesNotMatch("Did you mean| with |its unit",
        (await kernel.RunAsync(Given + "_ = zebraCrossing; outcome.Name = \"other\"; int whole = 1.Seconds();")).Text);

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

    private async Task AssertCured((string Slip, string Cure)[] slips)
    {
        string code = Given + string.Join('\n', slips.Select(one => one.Slip));
        string[] shown = (await kernel.RunAsync(code)).Text.Split('\n');
        var marks = await kernel.Client.DiagnoseAsync(code, Token);

        foreach (var (index, (slip, cure)) in slips.Index())
        {
            Assert.Contains(shown, line => line.StartsWith($"Line {index + 2}", StringComparison.Ordinal)
                && line.Contains(cure, StringComparison.Ordinal));
            Assert.Contains($"  {index + 2} | {slip}", shown);
            Assert.Contains(marks, mark => mark.Message.Contains(cure, StringComparison.Ordinal));
        }
    }
}
