using System.Security.Cryptography;
using System.Text;

namespace TrainNetLab.Wayside.Tests;

public sealed class SdtTests
{
    [Theory]
    [InlineData(1000u, "00000000000000000000000000000000", 0u, 0u, 1, "646f6f72", 0xf4d36385,
        "646f6f72000000000000010000000000ea5bbefb")]
    [InlineData(4711u, "30313233343536373839616263646566", 305419896u, uint.MaxValue, 2, "6272616b65203037", 0x57885b58u,
        "6272616b652030370000000000000200ffffffff1e11a114")]
    public void Packets_match_tcnopen_s(uint smi, string consist, uint topology, uint counter, byte version, string data,
        uint sid, string packet)
    {
        Assert.Equal(sid, SdtFrame.Sid(smi, Convert.FromHexString(consist), topology));
        Assert.Equal(packet, Convert.ToHexStringLower(SdtFrame.Secure(Convert.FromHexString(data), sid, counter, version)));
    }

    /// <summary>
    /// TCNOpen's sdt_validate_pd was given the same samples, with equal periods, n_rxsafe 6, n_guard 30, cmthr 20 and lmi_max
    /// 100. Its verdicts were 10,606 fresh, 2,077 invalid and 7,317 errors, and the hash is that of their initials.
    /// </summary>
    [Fact]
    public void The_sink_gives_tcnopen_s_verdict_on_each_of_20_000_samples()
    {
        uint[] sids = [SdtFrame.Sid(1, new byte[16], 0), SdtFrame.Sid(2, new byte[16], 0)];
        var sink = new SdtSink(sids, new SdtRules(Timeout: 6) { ErrorSpacing = 20 });
        var verdicts = new StringBuilder();
        foreach (byte[] sample in Samples(sids).Take(20_000))
        {
            sink.Sample(sample);
            verdicts.Append($"{sink.Validity}"[0]);
        }
        Assert.StartsWith("EEEFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFIIIIIEEEEEEEEEEEEEEFFFFFFFFFFFFFFIEEEE", $"{verdicts}");
        Assert.Equal(
            "8ceebd562806333e301c91e51f16ba24464771f6a4c19511891240d0a2337a3b",
            Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes($"{verdicts}"))));
    }

    [Fact]
    public async Task Two_wrong_codes_close_together_keep_the_output_safe_for_a_thousand_cycles()
    {
        var usual = SafetyTrial.Of(SafetyProtocol.Sdt);
        var result = await TwoNetworks.Run(usual with
        {
            Network = usual.Network with { Duration = 220.Seconds() },
            Faults = [Fault.Corruption().At(2.Seconds()), Fault.Burst(9).At(5.Seconds())],
        });
        Assert.Equal((1, 1_001 * 200.0), (result.Trips, result.LongestSafe.TotalMilliseconds));
    }

    [Fact]
    public async Task A_capture_holds_trdp_telegrams_on_their_port()
    {
        using var folder = new TempFolder();
        string path = folder["sdt.pcapng"];
        TwoNetworks.With("protocol: sdt, com-id: 4711, data: 9 B, paths: disjoint").Trial("c")
            .Capture(TestContext.Current.CancellationToken).Save(path);
        string[][] rows = await Tshark.Fields(path, "udp.dstport", "udp.payload", "prp.trailer.prp_sequence_nr");
        Assert.Equal(100, rows.Length);
        Assert.All(rows.Index(), row =>
        {
            Assert.True(TrdpFrame.TryReadProcessData(Convert.FromHexString(row.Item[1]), out var header, out var packet));
            Assert.Equal(("17224", 4711u, 12 + 16, (uint)row.Index / 2),
                (row.Item[0], header.ComId, packet.Length, SdtFrame.CounterOf(packet)));
        });
    }

    /// <summary>
    /// Runs of sound, duplicate, corrupt, old, lagging, wrongly versioned, jumping and slow packets, and changes of source.
    /// </summary>
    private static IEnumerable<byte[]> Samples(uint[] sids)
    {
        byte[] buffer = new byte[20];
        for (uint draw = 1, counter = 1_000, source = 0; ;)
        {
            draw = (draw * 1664525) + 1013904223;
            char kind = "fffffffffddddcolvjsg"[(int)(draw >> 16) % 20];
            for (uint i = 0; i <= (draw >> 8) % (kind == 'f' ? 24 : kind is 'd' or 'l' or 's' ? 9 : 2); i++)
            {
                counter += kind switch { 'j' => 9, 's' => i % 2, _ => 1 };
                source ^= kind == 'g' ? 1u : 0;
                uint sent = counter - kind switch { 'o' => 2u, 'l' => 7u, _ => 0u };
                buffer = kind == 'd' ? buffer : SdtFrame.Secure(new byte[4], sids[source], sent, kind == 'v' ? (byte)2 : (byte)1);
                buffer[0] ^= kind == 'c' ? (byte)1 : (byte)0;
                yield return buffer;
            }
        }
    }
}
