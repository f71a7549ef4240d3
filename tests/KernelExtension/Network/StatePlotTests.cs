using System.Text.Json;
using System.Xml.Linq;

namespace TrainNetLab.Interactive.Tests;

public class StatePlotTests
{
    private static readonly Task<FailureStudy> Ring = RingOf(24).FailureStates(upTo: 2).RunAsync();

    [Fact]
    public async Task A_map_of_a_thousand_states_has_forty_rows_that_stand_for_them_all()
    {
        var study = await Ring;
        var map = new StateMap(study, mostRows: 40, mostColumns: 60);
        Assert.Equal((1_177, 40), (study.States.Sum(state => state.Count), map.Rows.Count));
        Assert.Equal(1_177, map.Rows.Sum(row => row.States));
        Assert.All(map.Rows[0].Cells, cell => Assert.Equal(0.01, cell.Share, 9));
        Assert.Contains(map.Rows, row => row.Cells.Count(cell => cell.IsLost) == 1);
        Assert.DoesNotContain("<b>", JsonSerializer.Deserialize<JsonElement>(ChartJson.Of(study.PlotStates())).ToString());
    }

    [Fact]
    public async Task The_weighted_tail_falls_from_all_messages_to_those_that_are_lost()
    {
        var study = await Ring;
        var tail = JsonSerializer.Deserialize<JsonElement>(ChartJson.Of(study.PlotDelays("<b>f0"))).GetProperty("data")[0].GetProperty("y");
        var delays = study.Delays("<b>f0");
        Assert.Equal(1 - delays.LeftOut, tail[0].GetDouble(), 9);
        Assert.Equal(delays.Lost, tail[tail.GetArrayLength() - 1].GetDouble(), 9);
    }

    [Fact]
    public async Task The_drawing_gives_each_part_its_share_and_keeps_the_boxes_of_a_ring_apart()
    {
        var study = await RingOf(4).FailureStates(upTo: 8).RunAsync(cancellation: TestContext.Current.CancellationToken);
        var svg = XDocument.Parse(study.PlotImportance().Svg).Descendants().ToLookup(element => element.Name.LocalName);
        // Four switches and two of the four links are in series.
        Assert.Equal(["s0 · 16.7%", "s1 · 16.7%", "s2 · 16.7%", "s3 · 16.7%"], svg["g"].Select(box => box.Elements().Last().Value).Order());
        Assert.Equal(["0%", "0%", "16.7%", "16.7%"], svg["path"].Select(link => link.Value).Where(text => text != "").Order());
        var boxes = svg["rect"].Select(box => (X: (double)box.Attribute("x")!, Y: (double)box.Attribute("y")!)).ToList();
        Assert.All(boxes, one => Assert.Single(boxes, other => Math.Abs(one.X - other.X) < 90 && Math.Abs(one.Y - other.Y) < 22));
    }

    /// <summary>Every other switch sends to the next, over one link that takes 1 µs.</summary>
    private static Scenario RingOf(int switches) => new("ring")
    {
        Duration = 2.Milliseconds(),
        Nodes = [.. Enumerable.Range(0, switches).Select(n => new Switch($"s{n}"))],
        Links = [.. Enumerable.Range(0, switches).Select(n => new Link($"s{n}", $"s{(n + 1) % switches}", 1.Gbps()))],
        Flows =
        [
            .. Enumerable.Range(0, switches / 2).Select(n => new Flow($"<b>f{n}", $"s{2 * n}", $"s{(2 * n) + 1}")
            {
                Frame = 117.Bytes(),
                Period = 1.Milliseconds(),
                Deadline = 100.Microseconds(),
            }),
        ],
        Failures = new() { Rate = new FailureRate(1e-5), Repair = 24.Hours() },
    };
}
