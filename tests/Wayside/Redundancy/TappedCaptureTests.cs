using System.IO.Hashing;

namespace TrainNetLab.Wayside.Tests;

/// <summary>Inspection of what taps record in real plants: RedBoxes, PTP, repeats, VLANs, and frames cut short.</summary>
public sealed class TappedCaptureTests
{
    private static readonly MacAddress One = MacAddress.OfNode(1), Two = MacAddress.OfNode(2), RedBox = MacAddress.OfNode(5);
    private static readonly HsrFrame Hsr = new(One, Two, 7, Lan.A, Enumerable.Repeat((byte)1, 80).ToArray());
    private static readonly PrpFrame Prp = new(One, Two, 7, Lan.A, Hsr.Data);

    [Theory]
    [InlineData("hsr-prp-redbox.pcapng", 20, 10, "A is interface 0 and B is interface 1")]
    [InlineData("tsoffset.pcapng", 20, 10, "PRP")]
    [InlineData("hsr-ptp-twins.pcap", 2, 1, "HSR")]
    [InlineData("hsr-one-lane-repeats.pcap", 4, 3, "3 frames repeat on one port")]
    [InlineData("prp-one-lan-repeats.pcap", 4, 3, "3 frames repeat on one port")]
    [InlineData("redbox-supervision.pcapng", 8, 4, "02:00:00:00:00:05")]
    public void Each_frame_of_a_file_is_delivered_once(string file, long frames, long duplicates, string text)
    {
        var inspection = new Inspection(Capture.Load(Sample(file)));
        Assert.Equal((frames, duplicates), (inspection.Frames, inspection.Duplicates));
        Assert.Single(inspection.Tables[0].Rows);
        Assert.Contains(text, inspection.ToString());
    }

    [Fact]
    public void Two_RedBoxes_put_four_copies_on_the_ring_and_the_interfaces_name_the_ports()
    {
        byte[] viaA = (Hsr with { Net = 1 }).Encode(), viaB = (Hsr with { Net = 1, Lan = Lan.B }).Encode();
        Assert.Equal(3, Inspect(On("a", viaA), On("b", viaA), On("a", viaB), On("b", viaB)).Duplicates);
        Assert.Equal([1L, 1L], Inspect(On("a", viaA), On("b", viaA)).Tables[0].Rows[0].Skip(3).Take(2));
    }

    [Fact]
    public void A_RedBox_with_an_address_for_each_port_is_one_sender_and_the_nodes_behind_it_are_others()
    {
        var (portA, portB) = (MacAddress.OfNode(3), MacAddress.OfNode(4));
        RedundantFrame[] frames =
        [
            Supervision(portA, 1, portA), Supervision(portB, 1, portA) with { Lan = Lan.B },
            Supervision(portA, 2, One), Supervision(portB, 2, One) with { Lan = Lan.B },
            Supervision(Two, 3, Two), Supervision(Two, 3, Two) with { Lan = Lan.B },
            Hsr, Hsr with { Lan = Lan.B },
        ];
        var inspection = Inspect(frames);
        Assert.Equal(4, inspection.Duplicates);
        Assert.Equal([$"{RedBox}", $"{Two}", $"{One}"], inspection.Tables[0].Rows.Select(row => row[0]));
    }

    [Fact]
    public void A_node_keeps_a_RedBox_in_its_table_and_not_the_last_node_that_it_announced()
    {
        var node = new HsrNode(MacAddress.OfNode(9));
        node.Receive(Supervision(RedBox, 1, One).Encode(), Lan.A, Time.Zero);
        node.Receive(Supervision(RedBox, 2, Two).Encode(), Lan.A, Time.Zero);
        Assert.Equal([(RedBox, 2L)], node.PartnersAt(Time.Zero).Select(entry => (entry.Address, entry.FramesOnA)));
    }

    [Theory]
    [InlineData(0x88F7, "")]
    [InlineData(0x8100, "0001" + "88F7")]
    [InlineData(0x0800, "45000048000000000111" + "00000A000001E0000181" + "013F013F00340000")]
    [InlineData(0x86DD,
        "6000000000341101" + "FE800000000000000000000000000001" + "FF0E0000000000000000000000000181" + "013F013F00340000")]
    public void PTP_twins_are_paired_whatever_the_clocks_on_the_way_wrote_in_them(ushort type, string headers)
    {
        // A Sync message with its correction field, its source port's number and its time stamp all set to one value.
        HsrFrame Sync(Lan lane, byte changed, byte number = 1)
        {
            byte[] ptp = [0, 2, 0, 44, .. new byte[40]];
            (ptp[13], ptp[29], ptp[43], ptp[31]) = (changed, changed, changed, number);
            return Hsr with { Lan = lane, EtherType = type, Data = (byte[])[.. Convert.FromHexString(headers), .. ptp] };
        }
        var node = new HsrNode(Two);
        node.Receive(Sync(Lan.A, 1).Encode(), Lan.A, Time.Zero);

        Assert.Equal(Disposal.Duplicate, node.Receive(Sync(Lan.B, 2).Encode(), Lan.B, Time.Zero).Disposal);
        Assert.Equal(1, Inspect(Sync(Lan.A, 1), Sync(Lan.B, 2)).Duplicates);
        Assert.Equal(0, Inspect(Sync(Lan.A, 1), Sync(Lan.B, 1, number: 2)).Duplicates);
    }

    [Fact]
    public void One_number_with_two_contents_is_delivered_twice_with_a_note()
    {
        var inspection = Inspect(Prp, Prp with { Lan = Lan.B, Data = new byte[3] });
        Assert.Equal(0, inspection.Duplicates);
        Assert.Contains("1 frames have the sender and number of a frame on the other port", inspection.ToString());
    }

    [Fact]
    public void A_number_that_comes_round_again_or_after_400_ms_is_a_new_frame()
    {
        var wrapping = Enumerable.Range(0, 20).Select(turn => Prp with { Sequence = (ulong)turn * 16_384 });
        Assert.Equal(20, Inspect([.. wrapping.SelectMany(frame => new[] { frame, frame with { Lan = Lan.B } })]).Delivered);
        var first = On("a", Prp.Encode());
        Assert.Equal(2, Inspect(first, first with { At = 400.Milliseconds() }, first with { At = 401.Milliseconds() }).Delivered);
    }

    [Fact]
    public void HSR_twins_are_paired_if_cut_short_or_followed_by_a_tap_s_trailer()
    {
        byte[] a = Hsr.Encode(), b = (Hsr with { Lan = Lan.B }).Encode();
        Assert.Equal(1, Inspect(On("a", a[..40]) with { MissingBytes = 60 }, On("b", b)).Duplicates);
        Assert.Equal(1, Inspect(On("a", [.. a, 1, 2, 3, 4]), On("b", [.. b, .. Crc32.Hash(b)])).Duplicates);
    }

    [Fact]
    public void Twins_are_paired_behind_stacked_VLAN_tags() => Assert.All(new RedundantFrame[] { Prp, Hsr }, frame =>
    {
        byte[] a = (frame with { Priority = 1 }).Encode(), b = (frame with { Lan = Lan.B }).Encode();
        Assert.Equal(1, Inspect(On("a", [.. a[..12], 0x88, 0xA8, 0, 9, .. a[12..]]), On("b", b)).Duplicates);
    });

    [Fact]
    public void Damaged_and_outbound_frames_are_left_out_unless_the_capture_is_the_sender_s()
    {
        CapturedFrame a = On("a", Hsr.Encode()), b = On("b", (Hsr with { Lan = Lan.B }).Encode());
        var inspection = Inspect(a with { IsDamaged = true }, b, b with { Link = "a", IsOutbound = true });

        Assert.StartsWith("3 frames: 1 delivered, 0 duplicates, 2 left out", inspection.ToString());
        Assert.Equal(1, Inspect(a with { IsOutbound = true }, b with { IsOutbound = true }).Duplicates);
    }

    [Theory]
    [InlineData("hsr-ptp-twins.pcap")]
    [InlineData("prp-one-lan-repeats.pcap")]
    [InlineData("redbox-supervision.pcapng")]
    public async Task A_mutated_file_is_inspected_or_refused(string file)
    {
        byte[] sample = await File.ReadAllBytesAsync(Sample(file), TestContext.Current.CancellationToken);
        var (read, refused) = await Mutations.Fuzz<InputException>(1_000, seed => Mutations.OfBytes(sample, seed), bytes =>
        {
            var capture = CaptureReader.Read(bytes, file);
            var inspection = new Inspection(capture);
            Assert.Equal(capture.Frames.Count, inspection.Frames);
            Assert.InRange(inspection.Delivered, 0, inspection.Frames);
            Assert.NotEmpty(inspection.ToString() + inspection.Fingerprint);
        });
        Assert.True(read > 0 && refused > 0, $"{read} read, {refused} refused");
    }

    private static string Sample(string file) => Repository.File($"tests/Wayside/Redundancy/Captures/{file}");

    private static HsrFrame Supervision(MacAddress source, ushort sequence, MacAddress announced)
    {
        byte[] data = [0, 1, 0, 0, 23, 6, .. new byte[6], 30, 6, .. new byte[6], 0, 0];
        announced.Write(data.AsSpan(6));
        RedBox.Write(data.AsSpan(14));
        return new HsrFrame(source, SupervisionFrame.Group, sequence, Lan.A, data) { EtherType = SupervisionFrame.EtherType };
    }

    private static CapturedFrame On(string port, byte[] bytes) => new(Time.Zero, port, bytes);

    private static Inspection Inspect(params CapturedFrame[] frames) => new(new Capture(frames));

    private static Inspection Inspect(params RedundantFrame[] frames) =>
        Inspect([.. frames.Select(frame => On("tap", frame.Encode()))]);
}
