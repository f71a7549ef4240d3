namespace TrainNetLab.Tests;

/// <summary>The expected bytes are telegrams that TCNOpen sent.</summary>
public class TrdpFrameTests
{
    private const string Door = "0000000001005064000003e8000000000000000000000005000000000000000000000000b3142461646f6f7200000000";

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
