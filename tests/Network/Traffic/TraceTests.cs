using System.Globalization;

namespace TrainNetLab.Tests;

public sealed class TraceTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("time_us,payload\n0,100\n1500,3000\n1500,7", "")]
    [InlineData("Gap (ms);Size\n0;100\n1,5;3000\n0;7", "")]
    [InlineData("note,timestamp (s),bytes\nx,1767225600.000000001,100\ny,1767225600.001500001,3000\nz,1767225600.001500001,7", "")]
    [InlineData("time,size\n2025-12-31 23:59:59.999,100\n2026-01-01T00:00:00.0005Z,3000\n2026-01-01 01:00:00.000500000+01:00,7", "")]
    [InlineData("time;size\n1970-01-01 00:00:05;100\n1970-01-01 00:00:05,0015;3000\n1970-01-01 02:00:05,0015 +0200;7", "")]
    [InlineData("time,payload\nms,-\n#####,\n0,100\n# a pause\n1.5,3000\n1.5,7", "")]
    [InlineData("### run 3\n0 100\n1500 3000\n1500 7", ", columns: [time (us), payload]")]
    [InlineData("time (ms),payload\n1.5,3000\n0,100\n1.5,7", "")]
    [InlineData("# a comment\n1  0.0     100\n2  0.0015\t3000\n3 1.5e-3 7", ", columns: [_, time (s), payload]")]
    [InlineData("Zeit,Größe\n0,100\n1500,3000\n1500,7", ", columns: [time (us), payload], skip: 1")]
    [InlineData("time_us,size,src\n0,100,k\n9,9,j\n1500,3000,k\n1500,7,k", ", source: k")]
    public void A_table_is_replayed_to_the_picosecond_and_the_byte(string table, string keys)
    {
        folder.Write("trace.csv", table);

        var sent = Sent.By(Load($"offset: 1 ms, trace: {{ file: trace.csv, repeat: 4 ms{keys} }}", "6 ms"));

        Assert.Equal([(1000, 100), (2500, 3000), (2500, 7), (5000, 100)], sent);
    }

    [Theory]
    [InlineData("time,payload\n1,100", "trace.csv:2:1: the message has time \"1\", which has no unit")]
    [InlineData("time_us,frame\n1,100\n2,20", "trace.csv:3:2: the message has frame \"20 B\"")]
    [InlineData("time_us,payload\n1,", "trace.csv:2:2")]
    [InlineData("gap_us,payload\n-1,5", "gap is negative")]
    [InlineData("time,payload\n2026-02-30 10:00:00,5", "trace.csv:2:1")]
    [InlineData("time_us,payload\n1,5\n#DIV/0!,5", "trace.csv:3:1: the cell for \"time\" holds the error #DIV/0!")]
    [InlineData("time_us,payload\n1,5\n#####,5", "trace.csv:3:1")]
    [InlineData("time_ms,payload\n0,48\n1,5,48", "trace.csv:3:3: the row has more cells")]
    [InlineData("time_us,len\n1,100", "Name the trace's column")]
    [InlineData("time_us,payload", "no messages")]
    [InlineData("1,100\n2,100", "columns: [time]")]
    public void A_bad_table_is_refused_at_its_cell(string table, string expected)
    {
        folder.Write("trace.csv", table);

        Assert.Contains(expected, Assert.Throws<InputException>(() => Load("trace: trace.csv")).Message);
    }

    [Theory]
    [InlineData("trace: trace.csv", "1 s", "ends at 30 s, so the run replays only its first 1 s")]
    [InlineData("trace: trace.csv, offset: 19 s", "20 s", "only its first 1 s")]
    [InlineData("trace: trace.csv", "50 ms", "starts at 100 ms")]
    [InlineData("trace: trace.csv", "20 s", null)]
    [InlineData("trace: { file: trace.csv, repeat: 31 s }, offset: random", "1 s", null)]
    public void A_run_that_leaves_out_most_of_its_trace_says_so(string keys, string duration, string? expected)
    {
        folder.Write("trace.csv", "time_ms,payload\n100,1\n30000,1");

        var warnings = Load(keys, duration).Plan.Warnings;

        Assert.Equal(expected is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(expected!, warning));
    }

    [Fact]
    public void The_contents_name_the_run_and_travel_with_the_scenario()
    {
        var catalog = new ExperimentCatalog(typeof(Scenario).Assembly);
        const string Table = "time_us,frame\n0,1500\n250,64\n900,700";
        var (first, moved, changed) = (From("one.csv", Table), From("two.csv", Table), From("one.csv", Table.Replace("700", "701")));
        File.Delete(folder["one.csv"]);

        Assert.Equal(Hash(first), Hash(moved));
        Assert.NotEqual(Hash(first), Hash(changed));
        Assert.Equal(Sent.By(first), Sent.By((Scenario)catalog.Unpack(ExperimentCatalog.Pack(first))));
        Assert.Equal(Hash(first), Hash(Scenario.Parse(first.ToYaml())));
        Assert.Contains("ends at 900 µs", first.Plan.Warnings.Single());

        string Hash(Scenario scenario) => catalog.HashOf(ExperimentCatalog.Pack(scenario));

        Scenario From(string name, string table)
        {
            folder.Write(name, table);
            return Load($"trace: {name}");
        }
    }

    [Fact]
    public async Task A_capture_is_replayed_as_tshark_reads_it()
    {
        var mixed = Runs.Star(20.Milliseconds(),
            new("x", "a", "b")
            {
                Period = 500.Microseconds(),
                Payloads = new(DistributionKind.Uniform) { Min = 0.Bytes(), Max = 3.Kilobytes() }
            },
            new("y", "c", "b") { Period = 700.Microseconds(), Arrivals = Arrivals.Poisson, Payload = 90.Bytes(), Priority = 3 });
        mixed.Capture(["sw->b"], cancellation: TestContext.Current.CancellationToken).Save(folder["b.pcapng"]);
        string[][] frames = await Tshark.Fields(folder["b.pcapng"], "ip.src", "eth.src", "udp.srcport", "frame.time_epoch", "frame.len");
        var tagged = frames.First(frame => frame[4] == "136");
        folder.Write("b.csv",
            $"ip.src,eth.src,port,frame.time_epoch,frame.len\n{string.Join('\n', frames.Select(f => string.Join(',', f)))}");

        (string Keys, Func<string[], bool> Chosen)[] ways =
        [
            ("file: b.pcapng", _ => true),
            ($"file: b.pcapng, source: {frames[0][0]}", frame => frame[0] == frames[0][0]),
            ($"file: b.pcapng, source: \"{tagged[1]}\", link: sw->b", frame => frame[1] == tagged[1]),
            ($"file: b.pcapng, port: {tagged[2]}", frame => frame[2] == tagged[2]),
            ($"file: b.csv, source: {tagged[0]}", frame => frame[0] == tagged[0]),
        ];
        Assert.All(ways, way => Assert.Equal(
            frames.Where(way.Chosen).Select(frame => (
                (double)(decimal.Parse(frame[3], CultureInfo.InvariantCulture) * 1_000_000),
                    long.Parse(frame[4], CultureInfo.InvariantCulture) + 4)),
            Sent.By(Load($"trace: {{ {way.Keys} }}"))));
        Assert.Contains("no message has", Assert.Throws<InputException>(() => Load("trace: { file: b.pcapng, port: 1 }")).Message);
    }

    private Scenario Load(string keys, string duration = "1 s") => Sent.Scenario(keys, duration, folder["scenario.yaml"]);
}
