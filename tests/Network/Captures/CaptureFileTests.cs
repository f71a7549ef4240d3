namespace TrainNetLab.Tests;

public sealed class CaptureFileTests : IDisposable
{
    private static readonly Endpoint A = Endpoint.OfNode(1, 61_000), B = Endpoint.OfNode(2, 61_001);

    private static readonly Capture Sample = new(
    [
        new(1_234_567.Nanoseconds(), "a → b", Framing.Udp(A, B, "odd"u8), "the first"),
        new(2.Seconds(), "b → a", Framing.Udp(B, Endpoint.OfGroup(3, 61_000), new byte[100], priority: 5)),
        new(5.Seconds() + 1.Nanoseconds(), "a → b", Framing.Tcp(A, B, new Segment(1_000, 7, 1_459))),
    ]);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Tshark_finds_our_times_addresses_and_checksums_right()
    {
        Sample.Save(folder["x.pcapng"]);

        string[][] rows = await Tshark.Fields(folder["x.pcapng"], "frame.time_epoch", "frame.interface_name", "frame.len",
            "eth.dst", "vlan.priority", "ip.dst", "ip.checksum.status", "udp.checksum.status", "tcp.checksum.status",
            "tcp.seq_raw", "frame.comment");

        Assert.Equal(
            [
                "0.001234567|a → b|60|02:00:00:00:00:02||10.0.0.2|1|1|||the first",
                "2.000000000|b → a|146|01:00:5e:00:00:03|5|239.0.0.3|1|1|||",
                "5.000000001|a → b|1513|02:00:00:00:00:02||10.0.0.2|1||1|1000|",
            ],
            rows.Select(row => string.Join('|', row)));
    }

    [Fact]
    public void A_saved_capture_loads_unchanged()
    {
        Sample.Save(folder["x.pcapng"]);
        var loaded = Capture.Load(folder["x.pcapng"]);
        Assert.Equal(Sample.Fingerprint, loaded.Fingerprint);
        Assert.Equal("the first", loaded.Frames[0].Comment);
    }

    [Theory]
    [InlineData("pcap", 1_234_000)]
    [InlineData("nsecpcap", 1_234_567)]
    [InlineData("pcapng", 1_234_567)]
    public async Task What_editcap_writes_is_read(string format, long firstNanoseconds)
    {
        Sample.Save(folder["x.pcapng"]);
        Assert.Equal(0, (await Command.Run("editcap", "-F", format, folder["x.pcapng"], folder["y"])).ExitCode);

        var loaded = Capture.Load(folder["y"]);

        Assert.Equal(Sample.Frames.Select(f => f.Bytes.ToArray()), loaded.Frames.Select(f => f.Bytes.ToArray()));
        Assert.Equal(firstNanoseconds.Nanoseconds(), loaded.Frames[0].At);
    }

    [Fact]
    public void A_big_endian_pcap_with_calendar_times_counts_from_its_first_frame()
    {
        byte[] file = Convert.FromHexString("A1B2C3D4" + "00020004" + "0000000000000000" + "0000FFFF" + "00000001"
            + "65BB7000" + "00000005" + "00000002" + "00000002" + "ABCD"
            + "65BB7001" + "00000007" + "00000001" + "0000003C" + "EF");

        var frames = CaptureReader.Read(file, "x.pcap").Frames;

        Assert.Equal(
            [(Time.Zero, 2, false), (1_000_002.Microseconds(), 1, true)], frames.Select(f => (f.At, f.Bytes.Length, f.IsCutShort)));
    }
}
