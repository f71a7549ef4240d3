namespace TrainNetLab.Tests;

public sealed class NamedColumnTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Tables_with_no_header_give_the_same_scenario_as_lists()
    {
        folder.Write("nodes.txt", "# name kind\nsw  switch\na\nb\n");
        folder.Write("links.csv", "von;nach;Mbit\na;sw;7,5\nb;sw;100\n");
        string flows = folder.Write("flows.csv", "f,a,b,anything,100,0.5\ng,b,a,,200,2\n");
        string[] columns = ["name", "talker", "to", "_", "payload (B)", "period_ms"];

        var read = Scenario.Load(folder.Write("net.yaml", $$"""
            nodes: { file: nodes.txt, columns: [name, kind] }
            links: { file: links.csv, columns: [from, to, rate (Mbps)], skip: 1 }
            flows: { file: flows.csv, columns: [{{string.Join(", ", columns)}}] }
            """));

        string expected = Scenario.Parse("""
            name: net
            nodes: [{ name: sw, kind: switch }, { name: a }, { name: b }]
            links: [{ from: a, to: sw, rate: 7.5 Mbps }, { from: b, to: sw, rate: 100 Mbps }]
            flows: [{ name: f, from: a, to: b, payload: 100 B, period: 500 us }, { name: g, from: b, to: a, payload: 200 B, period: 2 ms }]
            """).ToYaml();
        Assert.Equal(expected, read.ToYaml());
        Assert.Equal(expected, (read with { Flows = [] }).WithFlowsFrom(flows, columns).ToYaml());
        Assert.Empty(read.Plan.Warnings);
    }

    [Theory]
    [InlineData("", "If it has no header, name them")]
    [InlineData("name,from,to,payload (B),perod (ms)", "Did you mean \"period\"")]
    [InlineData("name,from,_,payload (B),period (ms)", "no column is named \"to\"")]
    [InlineData("name,from,to,to,period (ms)", "named twice")]
    [InlineData("name,from,to,payload (B)", "flows.csv:1:5: the row has more cells")]
    [InlineData("name,from,to,payload (B),period", "flows.csv:1:5: flow f has period \"1\", which has no unit")]
    public void Wrong_names_are_refused(string columns, string expected)
    {
        string path = folder.Write("flows.csv", "f,a,b,100,1\n");

        var error = Assert.Throws<InputException>(() =>
            Runs.Pair(1.Gbps(), 1.Seconds()).WithFlowsFrom(path, columns.Split(',', StringSplitOptions.RemoveEmptyEntries)));

        Assert.Contains(expected, error.Message);
    }

    [Fact]
    public void A_spreadsheets_error_is_no_comment()
    {
        string path = folder.Write("flows.csv", "f,a,b,100,1\n#N/A,a,b,100,1\n");

        var error = Assert.Throws<InputException>(() =>
            Runs.Pair(1.Gbps(), 1.Seconds()).WithFlowsFrom(path, ["name", "from", "to", "payload (B)", "period (ms)"]));

        Assert.Contains("flows.csv:2:1: the cell for \"name\" holds the error #N/A", error.Message);
    }

    [Fact]
    public void A_column_of_tolerated_jitter_adds_none()
    {
        string path = folder.Write("flows.csv", "name,from,to,payload (B),period (ms),jitter (us)\nf,a,b,100,1,50\n");

        Assert.Equal(Time.Zero, Runs.Pair(1.Gbps(), 1.Seconds()).WithFlowsFrom(path).Flows[0].Jitter);
    }
}
