namespace TrainNetLab.Host.Tests;

public sealed class TrdpCommandTests
{
    [Fact]
    public async Task Encode_prints_the_telegram_that_TCNOpen_sent_and_run_prints_subscribers_and_the_backbone()
    {
        var encoded = await Command.Lab("trdp", "encode", "--com-id", "1000", "--sequence", "0", "--data", "646f6f7200");
        Assert.Equal("0000000001005064000003e8000000000000000000000005000000000000000000000000b3142461646f6f7200000000",
            encoded.Output.Trim());

        using var folder = new TempFolder();
        var run = await Command.Lab("run", folder.Write("train.yaml", "formation: {}"), "--duration", "200ms", "--no-cache", "--json");
        var brakes = run.Json.GetProperty("trdp").GetProperty("subscribers").EnumerateArray()
            .Where(one => one.GetProperty("comId").GetInt32() == 1100).Select(one => one.GetProperty("received").GetInt32());
        Assert.Equal(Enumerable.Repeat(200 / 20, 6 * 2), brakes);
        Assert.Equal(0, run.Json.GetProperty("formation").GetProperty("trafficStopMs").GetDouble());
        Assert.True(run.Json.GetProperty("meetsDeadlines").GetBoolean());
    }
}
