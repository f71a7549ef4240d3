namespace TrainNetLab.Tests;

public class PositionsTests
{
    private const string Star = """
        duration: 5 ms
        nodes: [{ name: sw, kind: switch }, { name: a }, { name: "b: 1" }]
        links: [{ from: a, to: sw, rate: 1 Gbps }, { from: "b: 1", to: sw, rate: 1 Gbps }]
        flows: [{ name: f, from: a, to: "b: 1", frame: 64 B, period: 1 ms, arrivals: poisson }]

        """;

    private static readonly Scenario Plain = Scenario.Parse(Star);
    private static readonly Scenario Drawn = Scenario.Parse(Star + """positions: { sw: [0, -20.5], "b: 1": [1e2, 40], gone: [1, 1] }""");

    [Fact]
    public void Positions_are_read_and_written_back()
    {
        Assert.Equal((0, -20.5), Drawn.Positions["sw"]);
        Assert.Equal(Plain.ToYaml() + "positions:\n  sw: [0, -20.5]\n  \"b: 1\": [100, 40]\n  gone: [1, 1]\n", Drawn.ToYaml());
        Assert.Equal(Drawn.Positions, Scenario.Parse(Drawn.ToYaml()).Positions);
    }

    [Fact]
    public void Positions_change_neither_the_name_of_a_run_nor_its_bytes_nor_the_merging_of_states()
    {
        Assert.Equal(ExperimentCatalog.Pack(Plain), ExperimentCatalog.Pack(Drawn));
        Assert.Equal(Plain.Run(0, CancellationToken.None).Data, Drawn.Run(0, CancellationToken.None).Data);
        Assert.True(KnownSettings.Cover(new Scenario("built in code") { Positions = Drawn.Positions }));
    }

    [Theory]
    [InlineData("positions: [1, 2]", "5:12: the scenario has a list for \"positions\"")]
    [InlineData("positions: { a: 1 }", "5:17: the position of a is not two numbers")]
    [InlineData("positions: { a: [1, left] }", "5:17: the position of a is not two numbers")]
    [InlineData("positions: { a: [1, 1e9] }", "5:17: the position of a is not two numbers")]
    [InlineData("positions: { a: [1, 2], a: [3, 4] }", "5:25: a has two positions")]
    public void A_bad_position_is_refused_at_its_place(string positions, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Scenario.Parse(Star + positions)).Message);

    [Fact]
    public void Code_cannot_give_a_position_that_is_no_number() => Assert.Throws<InputException>(() =>
        Plain with { Positions = new Dictionary<string, (double X, double Y)> { ["a"] = (double.NaN, 0) } });
}
