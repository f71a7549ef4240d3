using TrainNetLab.Wayside;

namespace TrainNetLab.Interactive.Tests;

public sealed class SequenceChartTests
{
    [Fact]
    public async Task A_chart_says_how_many_messages_it_leaves_out_and_when_the_trace_was_full()
    {
        var result = await new Rssp1Connection { Duration = 2_000.Seconds() }.RunAsync(1, TestContext.Current.CancellationToken);

        // 150 RSD frames, an SSE and its SSR.
        Assert.Contains("Only the first 100 messages are drawn, of 152", result.PlotSequence(to: 29.9.Seconds()).Svg);
        Assert.Contains("The trace was full here", result.PlotSequence(from: result.Trace.End - 1.Seconds()).Svg);
    }
}
