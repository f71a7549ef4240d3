using System.Numerics;
using System.Xml.Linq;

namespace TrainNetLab.Interactive.Tests;

public class TopologyLayoutTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(24)]
    public void A_ring_is_drawn_convex_with_its_stations_outside(int switches)
    {
        var boxes = Centres(Ring(switches));
        var ring = Enumerable.Range(0, switches).Select(n => boxes[$"s{n}"]).ToList();
        var centre = ring.Aggregate(Vector2.Add) / switches;

        var turns = ring.Select((place, n) =>
            (In: ring[(n + 1) % switches] - place, Out: ring[(n + 2) % switches] - ring[(n + 1) % switches]))
            .Select(corner => Math.Sign((corner.In.X * corner.Out.Y) - (corner.In.Y * corner.Out.X)));
        Assert.Equal(switches, Math.Abs(turns.Sum()));
        Assert.All(ring.Index(), box =>
            Assert.True(Vector2.Distance(boxes[$"d{box.Index}"], centre) > Vector2.Distance(box.Item, centre) + 60));
    }

    [Theory]
    [InlineData(1, 40)]
    [InlineData(2, 4)]
    [InlineData(2, 20)]
    [InlineData(3, 5)]
    public void A_line_a_ladder_and_a_grid_are_drawn_in_straight_rows_and_columns(int rows, int columns)
    {
        var all = Enumerable.Range(0, rows * columns);
        var links = all.Where(box => box % columns > 0).Select(box => (box - 1, box))
            .Concat(all.Skip(columns).Select(box => (box - columns, box)));
        var places = BoxLayout.Of([.. all.Select(_ => new BoxLayout.Box(40, null))], links);

        Assert.Equal((rows, columns), (places.DistinctBy(place => place.Y).Count(), places.DistinctBy(place => place.X).Count()));
    }

    [Fact]
    public void A_picture_keeps_saved_positions_and_puts_a_node_without_one_beside_its_switch()
    {
        var positions = new Dictionary<string, (double X, double Y)> { ["s0"] = (-500, 300), ["s1"] = (0, 0), ["s2"] = (40, 700) };
        var boxes = Centres(Ring(3) with { Positions = positions });

        Assert.Equal([new(-500, 300), new(40, 700)], [boxes["s0"] - boxes["s1"], boxes["s2"] - boxes["s1"]]);
        Assert.InRange(Vector2.Distance(boxes["d2"], boxes["s2"]), 60, 130);
    }

    [Fact]
    public void No_two_boxes_of_any_network_overlap()
    {
        var random = new Random(21);
        for (int round = 0; round < 40; round++)
        {
            int count = random.Next(1, 60);
            BoxLayout.Box[] boxes = [.. Enumerable.Range(0, count).Select(box =>
                new BoxLayout.Box(random.Next(30, 180), box == 0 && round % 3 == 0 ? new Vector2(7, 9) : null))];
            var places = BoxLayout.Of(boxes,
                [.. Enumerable.Range(0, random.Next(2 * count)).Select(_ => (random.Next(count), random.Next(count)))]);

            Assert.All(Enumerable.Range(0, count), one => Assert.Single(Enumerable.Range(0, count), other =>
                Math.Abs(places[one].Y - places[other].Y) < BoxLayout.BoxHeight
                && Math.Abs(places[one].X - places[other].X) < (boxes[one].Width + boxes[other].Width) / 2));
        }
    }

    private static Dictionary<string, Vector2> Centres(Scenario scenario) => XElement.Parse(scenario.PlotTopology().Svg).Elements()
        .Where(element => element.Name.LocalName == "g").Select(box => box.Elements().Last())
        .ToDictionary(text => text.Value, text => new Vector2((float)text.Attribute("x")!, (float)text.Attribute("y")!));

    private static Scenario Ring(int switches) => new("ring")
    {
        Nodes = [.. Enumerable.Range(0, switches).SelectMany(n => new[] { new Switch($"s{n}"), new Node($"d{n}") })],
        Links = [.. Enumerable.Range(0, switches).SelectMany(n =>
            new[] { new Link($"s{n}", $"s{(n + 1) % switches}", 1.Gbps()), new Link($"d{n}", $"s{n}", 1.Gbps()) })],
        Flows = [new("f", "d0", "d1") { Frame = 64.Bytes(), Period = 1.Seconds() }],
    };
}
