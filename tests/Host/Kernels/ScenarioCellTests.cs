namespace TrainNetLab.Host.Tests;

[Collection(TestKernel.Shared)]
public class ScenarioCellTests(TestKernel kernel)
{
    internal const string Pair = """"
        #!scenario pair
        format: 1
        name: 'a "pair" \ """'   # quotes stay text
        duration: 10 ms
        nodes: [{ name: a }, { name: b }]
        links: [{ from: a, to: b, rate: 1 Gbps }]
        flows: [{ name: f, from: a, to: b, frame: 1000 B, period: 20 us, arrivals: poisson }]
        """";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_cell_binds_its_variable_and_a_faulty_edit_leaves_it_as_it_was()
    {
        Assert.Equal(CellStatus.Ok, (await kernel.RunAsync(Pair)).Status);

        var faulty = await kernel.RunAsync("\n" + Pair.Replace("1 Gbps", "1 GBps"));

        Assert.StartsWith("pair:7:33: ", faulty.Text);
        Assert.Equal("a \"pair\" \\ \"\"\"", (await kernel.RunAsync("pair.Name")).Text);
    }

    [Theory]
    [InlineData("#!scenario my train\nformat: 1", "Line 1: \"my train\" cannot name a variable.")]
    [InlineData("#!scenario class\nformat: 1", "Line 1: \"class\" cannot name a variable.")]
    [InlineData("// A note\n#!scenario x\nformat: 1", "Line 2: #!scenario must be the first line of its cell.")]
    public async Task A_wrong_first_line_gets_its_cure(string code, string message) =>
        Assert.StartsWith(message, (await kernel.RunAsync(code)).Text);

    [Fact]
    public async Task A_squiggle_lies_under_the_faulty_value_and_the_compiler_keeps_quiet()
    {
        string code = Pair.Replace("1 Gbps", "1 GBps");

        var diagnostic = Assert.Single(await kernel.Client.DiagnoseAsync(code, Token));

        Assert.Equal("1 GBps", code[diagnostic.From..diagnostic.To]);
        Assert.Empty(await kernel.Client.DiagnoseAsync(Pair, Token));
        Assert.Empty((await kernel.Client.CompleteAsync(Pair, Pair.IndexOf("nodes", StringComparison.Ordinal) + 2, Token)).Items);
    }

    [Fact]
    public async Task The_variable_is_known_below_before_the_cell_has_run() =>
        Assert.Empty(await kernel.Client.DiagnoseAsync("unrunPair.Duration", Token, [Pair.Replace("scenario pair", "scenario unrunPair")]));
}
