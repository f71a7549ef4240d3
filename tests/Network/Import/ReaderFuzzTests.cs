namespace TrainNetLab.Tests;

public sealed class ReaderFuzzTests : IDisposable
{
    private const string Pair = "nodes: [{ name: a }, { name: b }]\nlinks: [{ from: a, to: b, rate: 1 Gbps }]\n";

    private const string Topology = """
        link,q_num,rate,t_proc,t_prop
        "(0, 1)",8,1,2000,0
        "(1, 0)",8,1,2000,0
        "(0, 2)",8,0.1,2000,50
        "(2, 0)",8,0.1,2000,50
        """;

    private const string Streams =
        "stream,src,dst,size,period,deadline,jitter\n0,1,[2],50,2000000,200000,0\n1,2,[1],500,1000000,5000,0";

    private const string Flows = """
        Streams of the cabinet
        Stream;Talker;Listeners;Frame size (B);Cycle time;PCP;Offset;Route
        ;;;;ms;;µs;
        brake;a;"[b]";128;1,5;6;random;a -> b
        door;b;a;1.500,0;10;-;250;
        Total;;;1628;;;;
        """;

    private const string Anchored = """
        format: 1
        duration: 10 ms
        x-fast: &fast { rate: 1 Gbps, loss-rate: 1% }
        nodes: [{ name: a }, { name: b, buffer: 64 kB }, { name: s, kind: switch, latency: 2 us }]
        links:
          - { <<: *fast, from: a, to: s, length: 25 m }
          - from: s
            to: 'b'
            rate: 100 Mbps # copper
        flows: [{ name: f, from: a, to: [b], payload: 32 B, period: 1,5 ms, offset: 1 ms + random, path: [a, s, b] }]
        faults: [{ node: s, at: 1 ms }]
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("x.yaml", Anchored, "")]
    [InlineData("x.yaml", "tests/Network/Yaml/format-1.yaml", "")]
    [InlineData("flows.csv", Flows, Pair + "flows: flows.csv")]
    [InlineData("topology.csv", Topology, "links: topology.csv\nflows: streams.csv")]
    [InlineData("streams.csv", Streams, "links: topology.csv\nflows: streams.csv")]
    public Task A_mutated_text_gives_a_scenario_or_a_refusal(string name, string sample, string scenario)
    {
        string text = sample.StartsWith("tests/", StringComparison.Ordinal) ? File.ReadAllText(Repository.File(sample)) : sample;
        folder.Write("topology.csv", Topology);
        folder.Write("streams.csv", Streams);
        return Fuzz(200, scenario, seed => Mutations.OfText(text, seed), bytes => File.WriteAllBytes(folder[name], bytes));
    }

    [Theory]
    [InlineData("libreoffice.xlsx")]
    [InlineData("libreoffice.xls")]
    public Task A_workbook_with_mutated_bytes_gives_a_scenario_or_a_refusal(string name)
    {
        byte[] sample = Fixture(name);
        return Fuzz(100, Pair + "flows: x.xlsx", seed => Mutations.OfBytes(sample, seed), bytes =>
            File.WriteAllBytes(folder["x.xlsx"], bytes));
    }

    [Theory]
    [InlineData("xl/worksheets/sheet1.xml")]
    [InlineData("xl/styles.xml")]
    [InlineData("xl/workbook.xml")]
    public Task A_workbook_with_a_mutated_part_gives_a_scenario_or_a_refusal(string part)
    {
        byte[] sample = Fixture("libreoffice.xlsx");
        using var zip = new System.IO.Compression.ZipArchive(new MemoryStream(sample));
        string text = new StreamReader(zip.GetEntry(part)!.Open()).ReadToEnd();
        return Fuzz(80, Pair + "flows: x.xlsx", seed => Mutations.OfText(text, seed), bytes =>
        {
            File.WriteAllBytes(folder["x.xlsx"], sample);
            Workbook.Change(folder["x.xlsx"], part, _ => bytes);
        });
    }

    private static byte[] Fixture(string name) => File.ReadAllBytes(Repository.File($"tests/Network/Import/workbooks/{name}"));

    private async Task Fuzz(int count, string scenario, Func<int, byte[]> mutant, Action<byte[]> write)
    {
        string path = folder.Write("x.yaml", scenario);
        var (read, refused) = await Mutations.Fuzz<InputException>(count, mutant, bytes =>
        {
            write(bytes);
            Assert.StartsWith("format: ", Scenario.Load(path).ToYaml());
        });
        Assert.True(read > 0 && refused > 0, $"{read} mutants were read and {refused} refused.");
    }
}
