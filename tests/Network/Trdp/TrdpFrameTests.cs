using System.Globalization;

namespace TrainNetLab.Tests;

/// <summary>The expected bytes are telegrams that TCNOpen sent.</summary>
public class TrdpFrameTests
{
    public const string Door = "0000000001005064000003e8000000000000000000000005000000000000000000000000b3142461646f6f7200000000";

    [Theory]
    [InlineData(1000, "646f6f7200", Door)]
    [InlineData(4711, "6272616b652030372100",
        "00000000010050640000126700000000000000000000000a000000000000000000000000c5626a446272616b6520303721000000")]
    public void Process_data_is_written_and_read_as_TCNOpen_sends_it(uint comId, string data, string telegram)
    {
        var header = new TrdpHeader(TrdpType.Pd, comId, Sequence: 0);
        Assert.Equal(telegram, Convert.ToHexStringLower(TrdpFrame.ProcessData(header, Convert.FromHexString(data))));
        Assert.True(TrdpFrame.TryReadProcessData(Convert.FromHexString(telegram), out var read, out var bytes));
        Assert.Equal((header, data), (read, Convert.ToHexStringLower(bytes)));
    }

    [Theory]
    [InlineData("Mn", 2000, 0, 5, "00", 0, "be7dcc29")]
    [InlineData("Mr", 2001, 0, 5, "ba9f060066320004030002fc00000001", 5_000, "cba05cd5")]
    [InlineData("Mp", 2001, 0, 6, "ba9f060066320004030002fc00000001", 0, "7cddd31f")]
    [InlineData("Mr", 2002, 2, 5, "4ca70a0066320004060002fc00000001", 50, "b4743251")]
    [InlineData("Mq", 2002, 2, 6, "4ca70a0066320004060002fc00000001", 1_000, "6fa5d48a")]
    [InlineData("Mc", 0, 0, 0, "f367070066320004040002fc00000001", 0, "a6c2ff2e")]
    public void A_message_data_header_has_the_checksum_of_TCNOpens(
        string type, uint comId, uint sequence, int size, string session, int timeoutMs, string checksum)
    {
        byte[] telegram = TrdpFrame.MessageData(new(Enum.Parse<TrdpType>(type), comId, sequence), new byte[size],
            UInt128.Parse(session, NumberStyles.HexNumber, null), timeoutMs.Milliseconds());
        Assert.Equal(checksum + new string('0', size == 0 ? 0 : 16), Convert.ToHexStringLower(telegram[112..]));
    }

    [Fact]
    public void A_pull_request_is_written_as_TCNOpen_sends_it() =>
        Assert.Equal("0000000101005072000003e800000000000000000000000000000000000003e87f0000029945321e",
            Convert.ToHexStringLower(TrdpFrame.ProcessData(new(TrdpType.Pr, 1000, 1), [], replyComId: 1000, replyAddress: 0x7F000002)));

    [Fact]
    public void A_telegram_with_a_wrong_bit_in_its_header_or_too_few_bytes_is_refused()
    {
        for (int bit = 0; bit < 8 * TrdpFrame.ProcessHeader; bit++)
        {
            byte[] telegram = Convert.FromHexString(Door);
            telegram[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.False(TrdpFrame.TryReadProcessData(telegram, out _, out _));
        }
        Assert.False(TrdpFrame.TryReadProcessData(Convert.FromHexString(Door).AsSpan(0, 44), out _, out _));
    }
}
