using static TrainNetLab.Wayside.Tests.TwoNetworks;

namespace TrainNetLab.Wayside.Tests;

public sealed class Rssp2Tests
{
    private const string Key = "a345346898012abfcdbe345678bfea3212ae342145789850", A = "1fd3a1ce7b87e9b0", B = "0f95ef4a6625a90d";

    /// <summary>
    /// The first two are those of an independent implementation; OpenSSL gave the others. The last has a weak key.
    /// </summary>
    [Theory]
    [InlineData(Key, $"001b8ac002c58ac00101{A}{B}8ac002", "a6863393b93b510d")]
    [InlineData(Key, $"00148ac00106{B}{A}", "2e93894797ec2874")]
    [InlineData(Key, "01", "ca87ffaa210268d3")]
    [InlineData(Key, "0102030405060708", "3191679ee80e87d3")]
    [InlineData(Key, "0102030405060708090a0b0c0d0e0f10", "077a0b6e0ef0a283")]
    [InlineData("000000000000000000000000000000000000000000000000", "00148ac001060f95ef4a", "917b78f128b090c8")]
    public void The_mac_matches_outside_vectors_however_often_the_keys_have_been_used(string key, string data, string mac)
    {
        using var keys = new SessionKeys(Hex(key), Hex(A), Hex(B));
        Assert.All(Enumerable.Range(0, 3), _ => Assert.Equal(mac, $"{keys.Mac(Hex(data)):x16}"));
    }

    [Fact]
    public void The_handshake_s_pdus_carry_the_outside_macs_and_a_wrong_key_ends_it()
    {
        Assert.Equal([$"c28ac00201{B}", $"c58ac00101{A}a6863393b93b510d", "062e93894797ec2874"], Handshake(Key).Take(3));
        Assert.Equal(2, Handshake($"ff{Key[2..]}").Count);

        static List<string> Handshake(string responderKey)
        {
            List<byte[]> sent = [];
            using MaslEnd initiator = new(true, Hex(Key), () => Hex(B), Defences.All, sent.Add),
                responder = new(false, Hex(responderKey), () => Hex(A), Defences.All, sent.Add);
            initiator.Open();
            for (int next = 0; next < sent.Count; next++)
                (next % 2 == 0 ? responder : initiator).Receive(sent[next]);
            return sent.ConvertAll(Convert.ToHexStringLower);
        }
    }

    [Fact]
    public void An_ale_header_matches_the_outside_vector() =>
        Assert.StartsWith("001e011a000001011089",
            Convert.ToHexStringLower(new AlePacket(AleType.ConnectionRequest, 0, true, new byte[22]).Encode()));

    [Theory]
    [InlineData("time-stamps",
        "AU1,AU2,AU3,AR,DT 0: offset start,DT 0: offset answer1,DT 1: offset answer2,DT 1: offset estimate,DT 2: offset end")]
    [InlineData("execution-cycles", "AU1,AU2,AU3,AR,DT 0: cycle start,DT 0: cycle start")]
    public async Task A_connection_starts_with_its_handshake_and_every_frame_shows_field_by_field(string defence, string labels)
    {
        var messages = (await Result($"protocol: rssp2, delay-defence: {defence}")).Trace.Messages;
        Assert.Equal(labels.Split(','), messages.Take(labels.Split(',').Length).Select(message => message.Label));
        Assert.All(messages, message =>
        {
            var view = Rssp2Frame.Show(message.Bytes.Span);
            Assert.Equal((message.Bytes.Length, "ALE length"), (view.Fields.Sum(field => field.Length), view.Fields[0].Name));
            Assert.DoesNotContain(view.Fields, field => field.Name == "unreadable");
        });
    }

    [Fact]
    public void Any_bytes_can_be_shown()
    {
        var random = new RandomSource(1, 0, "bytes");
        for (int i = 0; i < 5_000; i++)
        {
            byte[] bytes = FaultyChannel.Noise((int)random.Below(45), random);
            byte[] wrapped = new AlePacket((AleType)(1 + (i % 4)), 0, true, bytes).Encode();
            Assert.Equal(bytes.Length, Rssp2Frame.Show(bytes).Fields.Sum(field => field.Length));
            Assert.Equal(wrapped.Length, Rssp2Frame.Show(wrapped).Fields.Sum(field => field.Length));
            Assert.Equal(bytes.Length, SdtFrame.Show(bytes).Fields.Sum(field => field.Length));
        }
    }

    [Theory]
    [InlineData("a", 8, 0.4, 0.81)]
    [InlineData("d", 0, 0.199, 0.201)]
    public async Task The_loss_of_each_network_in_turn_costs_class_a_a_switch_over_and_class_d_nothing(string kind, int switches,
        double least, double most)
    {
        var result = await Result(
            $"protocol: rssp2, paths: disjoint, service-class: {kind}", Outage.Of("a", 2.1.Seconds(), 2.Seconds()),
                Outage.Of("b", 7.1.Seconds()));
        Assert.All(result.BothWays, way =>
        {
            Assert.Equal((switches, 0), (way.SwitchOvers, way.Trips));
            Assert.InRange(way.LongestGap!.Value.TotalSeconds, least, most);
        });
    }

    [Fact]
    public async Task Sequence_numbers_wrap()
    {
        var net = With("protocol: rssp2, cycle: 1 ms, timeout: 50 ms, data: 8 B") with { Duration = 66.Seconds() };
        var result = (await Run(net)).Connection("c");
        Assert.Equal((true, 0), (result.Accepted > ushort.MaxValue, result.Errors.Count));
    }

    [Fact]
    public async Task Wireshark_reassembles_the_packets_of_the_trace_from_real_tcp()
    {
        using var folder = new TempFolder();
        var trial = new SafetyTrial { Network = new SafetyTrial().Network with { Duration = 1.Seconds() } };
        string path = folder["rssp2.pcapng"];
        trial.Capture(TestContext.Current.CancellationToken).Save(path);
        Assert.Equal(
            (await Run(trial)).Trace.Messages.Select(message => Convert.ToHexStringLower(message.Bytes.Span)),
            (await Tshark.Fields(path, "tcp.payload")).Select(row => row[0]).Where(payload => payload.Length > 0));
    }

    private static byte[] Hex(string text) => Convert.FromHexString(text);
}
