using System.Text;

namespace TrainNetLab.Host.Tests.Service;

public sealed class AudienceTests
{
    [Fact]
    public async Task A_tab_that_falls_far_behind_gets_a_fresh_snapshot_in_place_of_its_backlog()
    {
        int count = 0;
        var audience = new Audience(new Lock(), () => count);
        var cancellation = TestContext.Current.CancellationToken;
        await using var tab = audience.Join(cancellation).GetAsyncEnumerator(cancellation);
        Assert.Equal("""{"type":"snapshot","notebook":0}""", await NextAsync());
        while (count < 10_000)
            audience.Tell(++count);
        Assert.Equal("""{"type":"snapshot","notebook":10000}""", await NextAsync());
        audience.Tell(++count);
        Assert.Equal("10001", await NextAsync());

        async Task<string> NextAsync() => await tab.MoveNextAsync() ? Encoding.UTF8.GetString(tab.Current.Bytes) : "";
    }
}
