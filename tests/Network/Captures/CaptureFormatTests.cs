using System.Globalization;
using System.IO.Hashing;
using static TrainNetLab.Tests.CaptureWriter;

namespace TrainNetLab.Tests;

/// <summary>Capture files as other tools write them. The truth is what tshark shows.</summary>
public sealed class CaptureFormatTests : IDisposable
{
    private const long Second = 1_700_000_000, Micros = Second * 1_000_000;
    private const int Comment = 1, Name = 2, Flags = 2, DropCount = 4, Resolution = 9, ChecksumLength = 13, Offset = 14;

    private static readonly CaptureWriter Little = new(), Big = new(bigEndian: true);
    private static readonly byte[] One = Frame(1), Two = Frame(2), Checked = [.. One, .. Crc32.Hash(One)];

    private static readonly byte[] Pcap =
        [.. Little.PcapHeader(), .. Little.PcapFrame(Second, 5, One), .. Little.PcapFrame(Second, 9, Two)];

    private static readonly OrderedDictionary<string, byte[]> Files = new()
    {
        ["resolutions and offsets"] =
        [
            .. Little.Section(),
            .. Little.Interface([.. Little.Option(Resolution, 3), .. Little.Option(Resolution, 9)]),
            .. Little.Interface([.. Little.Option(Resolution, 0x80 + 20), .. Little.Option(Offset, Little.Number(Second, 8))]),
            .. Little.Interface([.. Little.Option(Resolution, 0), .. Little.Option(Offset, Little.Number(-100, 8))]),
            .. Little.Packet(0, (Second * 1_000) + 1, One), .. Little.Packet(1, 1_234_567, Two),
            .. Little.Packet(2, Second + 107, One),
        ],
        ["sections of both byte orders"] =
        [
            .. Little.Section(), .. Little.Interface(Little.Option(Resolution, 9)),
            .. Little.Packet(0, (Micros * 1_000) + 7, One),
            .. Big.Section(), .. Big.Interface(Big.Option(Offset, Big.Number(Second, 8))),
            .. Big.Interface(Big.Option(Name, 0x62)),
            .. Big.Packet(0, 3, Two), .. Big.ObsoletePacket(1, 0, Micros + 8, One),
        ],
        ["obsolete, snapped and unpadded packets among other blocks"] =
        [
            .. Little.Section(), .. Little.Interface(linkType: 113), .. Little.Interface(), .. Little.Block(4, new byte[4]),
            .. Little.ObsoletePacket(1, 0xFFFF, Micros, One), .. Little.Block(0x8000_0001, [1, 2, 3]),
            .. Little.Packet(1, Micros + 1, Two[..31], original: Two.Length),
            .. Little.Block(
                6, [.. Little.Words(1, Micros >> 32, Micros + 2, One.Length, One.Length), .. One], countsPadding: false),
        ],
        ["checksums in bits, bytes and flags"] =
        [
            .. Little.Section(),
            .. Little.Interface(Little.Option(ChecksumLength, 32)), .. Little.Interface(Little.Option(ChecksumLength, 4)),
            .. Little.Interface(), .. Little.Packet(0, 0, Checked), .. Little.Packet(1, 1, Checked),
            .. Little.Packet(2, 2, Checked, Little.Option(Flags, Little.Words(4 << 5))), .. Little.Packet(2, 3, One),
        ],
        ["pcap with checksums"] = [.. Big.PcapHeader(0xA1B23C4D, linkType: 0x2400_0001), .. Big.PcapFrame(0, 7, Checked)],
        ["pcap 2.2, whose lengths are swapped"] =
            [.. Little.PcapHeader(minorVersion: 2), .. Little.PcapFrame(0, 7, One[..40], (61, 40))],
        ["gzip of two members"] = [.. Packed(Pcap[..50]), .. Packed(Pcap[50..])],
    };

    private readonly TempFolder folder = new();

    public static TheoryData<string> Names => [.. Files.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Times_lengths_and_data_are_tshark_s(string name)
    {
        await File.WriteAllBytesAsync(folder["x"], Files[name], TestContext.Current.CancellationToken);
        string[][] rows = await Tshark.Fields(folder["x"], "frame.time_epoch", "frame.len", "frame.cap_len", "data.data");
        decimal[] times = [.. rows.Select(row => decimal.Parse(row[0], CultureInfo.InvariantCulture))];
        decimal origin = times[0] < Second ? 0 : times.Min();

        Assert.Equal(
            rows.Select((row, i) => ((long)((times[i] - origin) * 1e9m), row[1] != row[2], row[3])),
            Capture.Load(folder["x"]).Frames.Select(frame =>
                (frame.At.Picoseconds / 1_000, frame.IsCutShort,
                    Convert.ToHexStringLower(frame.Bytes.Span[Framing.EthernetHeader..]))));
    }

    [Theory]
    [InlineData("modpcap")]
    [InlineData("suse6_3pcap")]
    [InlineData("rh6_1pcap")]
    [InlineData("nokiapcap")]
    public async Task The_patched_pcaps_that_editcap_writes_are_read(string format)
    {
        await File.WriteAllBytesAsync(folder["x"], Pcap, TestContext.Current.CancellationToken);
        Assert.Equal(0, (await Command.Run("editcap", "-F", format, folder["x"], folder["y"])).ExitCode);
        Assert.Equal(Read(Pcap).Fingerprint, Capture.Load(folder["y"]).Fingerprint);
    }

    [Fact]
    public void Picoseconds_and_times_before_1970_are_kept()
    {
        byte[] options = [.. Little.Option(Resolution, 12), .. Little.Option(Offset, Little.Number(-5, 8))];
        var capture = Read(Little.Section(), Little.Interface(options), Little.Packet(0, 2, One), Little.Packet(0, 9, Two));
        Assert.Equal([0, 7], capture.Frames.Select(frame => frame.At.Picoseconds));
    }

    [Fact]
    public void A_simple_packet_ends_at_the_snap_length_and_takes_its_neighbour_s_time()
    {
        var capture = Read(
            Little.Section(), Little.Interface(snapLength: 30), Little.SimplePacket(One[..30], One.Length),
            Little.Packet(0, Micros, Two));

        Assert.Equal([(Time.Zero, 30), (Time.Zero, 61)], capture.Frames.Select(frame => (frame.At, frame.Bytes.Length)));
        Assert.Matches("cut 1 frames short.*\n.*no time for 1 frames", capture.ToString());
    }

    [Fact]
    public void What_the_tool_missed_and_what_is_no_packet_are_noted()
    {
        byte[] Statistics(int drops) => Little.Block(5, [.. Little.Words(1, 0, 0), .. Little.Option(5, Little.Number(drops, 8))]);
        var capture = Read(
            Little.Section(), Little.Interface(), Little.Interface(), Little.Block(0xBAD, new byte[8]),
            Little.Packet(0, 0, One, [.. Little.Option(DropCount, Little.Number(3, 8)), .. Little.Option(Comment, 0x61)]),
            Little.ObsoletePacket(0, 2, 1, One), Statistics(10), Statistics(40));

        Assert.Matches("missed 45 frames.*\n.*1 records are no packets", capture.ToString());
        Assert.Equal(["a", null], capture.Frames.Select(frame => frame.Comment));
    }

    [Fact]
    public void A_wrong_checksum_is_damage_only_where_others_are_right()
    {
        byte[] link = Little.Interface(Little.Option(ChecksumLength, 4)), wrong = [.. One, 0, 0, 0, 0];
        var capture = Read(
            Little.Section(), link, link, Little.Packet(0, 0, wrong), Little.Packet(0, 1, Checked), Little.Packet(1, 2, wrong));

        Assert.Equal([true, false, false], capture.Frames.Select(frame => frame.IsDamaged));
        Assert.Contains("taken to overwrite them", capture.ToString());
    }

    [Fact]
    public async Task Saving_keeps_directions_errors_lengths_and_interfaces_of_one_name()
    {
        Read(
            Little.Section(), Little.Interface(), Little.Packet(0, 0, One, Little.Option(Flags, Little.Words(2))),
            Little.Section(), Little.Interface(), Little.Packet(0, 1, Two, Little.Option(Flags, Little.Words(1 << 24))),
            Little.Packet(0, 2, One[..20], original: One.Length)).Save(folder["x.pcapng"]);

        string[][] rows = await Tshark.Fields(folder["x.pcapng"], "frame.interface_id", "frame.packet_flags", "frame.len");
        Assert.Equal(["0 0x00000002 61", "1 0x01000000 61", "1  61"], rows.Select(row => string.Join(' ', row)));
    }

    [Fact]
    public void What_is_not_read_is_refused_by_name()
    {
        Assert.Contains("link type 113 (Linux cooked capture)", Refusal(Little.PcapHeader(linkType: 113)));
        Assert.Contains(
            "(Linux cooked capture)", Refusal(Little.Section(), Little.Interface(linkType: 276), Little.Packet(0, 0, One)));
        Assert.Contains("compressed with Zstandard", Refusal([0x28, 0xB5, 0x2F, 0xFD, 0]));
        Assert.Contains("Ixia's lcap", Refusal(Little.PcapHeader(0x1C0001AC)));
        Assert.Contains("packed with gzip twice", Refusal(Packed(Packed(Pcap))));
        Assert.Contains(
            "after 0 whole frames", Refusal(Little.Section(), Little.Interface(), Little.SimplePacket(One[..30], 61)));
        Assert.Contains("after 1 whole frames", Refusal(Pcap[..(24 + 16 + One.Length + 4)]));
    }

    [Fact]
    public void A_gzip_file_that_is_cut_short_anywhere_is_refused()
    {
        byte[] packed = Packed(Pcap);
        Assert.All(
            Enumerable.Range(2, packed.Length - 2), kept => Assert.Contains("gzip file is damaged", Refusal(packed[..kept])));
    }

    [Fact]
    public void A_gzip_file_is_unpacked_only_up_to_the_limit()
    {
        Assert.Equal(1_000, Gzip.Unpack(Packed(new byte[1_000]), 1_000, "x").Length);
        var refusal = Assert.Throws<InputException>(() => Gzip.Unpack(Packed(new byte[1_001]), 1_000, "x"));
        Assert.Contains("unpacks to more than the limit", refusal.Message);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_mutated_file_is_read_and_saved_or_refused(string name)
    {
        byte[] sample = Files[name];
        var (read, refused) = await Mutations.Fuzz<InputException>(
            600,
            seed => seed % 10 == 0 ? Packed(Mutations.OfBytes(sample, seed)) : Mutations.OfBytes(sample, seed),
            bytes =>
            {
                var capture = Read(bytes);
                Assert.NotEmpty(capture.ToString() + capture.Fingerprint);
                PcapngWriter.Write(Stream.Null, capture.Frames);
            });
        Assert.True(read > 0 && refused > 0, $"{read} read, {refused} refused");
    }

    private static byte[] Frame(byte fill) =>
        Framing.Ethernet(MacAddress.OfNode(1), MacAddress.OfNode(2), Framing.ExperimentalType, [.. Enumerable.Repeat(fill, 47)]);

    private static Capture Read(params byte[][] parts) => CaptureReader.Read([.. parts.SelectMany(part => part)], "x");

    private static string Refusal(params byte[][] parts) => Assert.Throws<InputException>(() => Read(parts)).Message;
}
