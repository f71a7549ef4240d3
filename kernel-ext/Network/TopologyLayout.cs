using System.Numerics;
using Item = TrainNetLab.Interactive.TopologyTree.Item;

namespace TrainNetLab.Interactive;

/// <summary>Where a picture puts each node: at its saved position, or else where <see cref="BoxLayout"/> finds room.</summary>
internal sealed class TopologyLayout
{
    public const int BoxHeight = BoxLayout.BoxHeight;

    /// <summary>Saved positions are not spread over more than this to part their boxes.</summary>
    private const float WidestSpread = 1400;

    private readonly Dictionary<int, Box> ofNode;

    /// <summary>Lays a network out. The nodes in <paramref name="apart"/> are never folded.</summary>
    public TopologyLayout(Scenario scenario, IEnumerable<string> apart)
        : this(scenario, new TopologyTree(scenario, apart), item => item.Label)
    {
    }

    public TopologyLayout(Scenario scenario, TopologyTree tree, Func<Item, string> caption)
    {
        var (nodes, positions) = (scenario.Plan.Topology.Nodes, FormationPicture.PositionsIn(scenario));
        // The mesh starts at its first box, which should be the node that is listed first.
        var items = tree.Items.OrderBy(item => item.Nodes[0]).ToList();
        var index = items.Index().ToDictionary(box => box.Item, box => box.Index);
        var given = Spread([.. items.Select(item => new BoxLayout.Box(WidthOf(caption(item)), SavedPlace(item)))]);
        var places = BoxLayout.Of(given, tree.Links.Select(link => (index[link.From], index[link.To])));
        var corner = places.Zip(given, (place, box) => place - (new Vector2(box.Width, BoxHeight) / 2)).DefaultIfEmpty()
            .Aggregate(Vector2.Min);
        Boxes = [.. items.Select((item, at) =>
            new Box(item.Label, item.Nodes, Math.Round(places[at].X - corner.X), Math.Round(places[at].Y - corner.Y), given[at].Width))];
        ofNode = Boxes.SelectMany(box => box.Nodes, (box, node) => (node, box)).ToDictionary();

        // Folded devices stand where the first of them does.
        Vector2? SavedPlace(Item item) => item.Nodes.Select(node =>
            positions.TryGetValue(nodes[node].Name, out var place) ? new Vector2((float)place.X, (float)place.Y) : (Vector2?)null)
            .FirstOrDefault(place => place is not null);
    }

    public IReadOnlyList<Box> Boxes { get; }

    public int Width => (int)Boxes.Select(box => box.X + (box.Width / 2.0) + 1).DefaultIfEmpty().Max();

    public int Height => (int)Boxes.Select(box => box.Y + (BoxHeight / 2.0) + 1).DefaultIfEmpty().Max();

    public static int WidthOf(string caption) => 20 + (7 * caption.Length);

    public Box BoxOf(int node) => ofNode[node];

    /// <summary>Enlarges the drawing until no two boxes overlap, since a caption can be longer than the name that was placed.</summary>
    private static BoxLayout.Box[] Spread(BoxLayout.Box[] boxes)
    {
        var saved = boxes.Where(box => box.Place is not null).Select(box => (box.Width, Place: box.Place!.Value)).ToList();
        if (saved.Count is 0 or > BoxLayout.MostBoxes)
            return boxes;
        var size = saved.Select(box => box.Place).Aggregate(Vector2.Max) - saved.Select(box => box.Place).Aggregate(Vector2.Min);
        float needed = saved.SelectMany(_ => saved, (one, other) => one.Place == other.Place ? 1 : Math.Min(
            (((one.Width + other.Width) / 2f) + 8) / Math.Abs(one.Place.X - other.Place.X),
            (BoxHeight + 4) / Math.Abs(one.Place.Y - other.Place.Y))).Max();
        float scale = Math.Max(1, Math.Min(needed, WidestSpread / Math.Max(size.X, size.Y)));
        return Array.ConvertAll(boxes, box => box with { Place = box.Place * scale });
    }

    /// <summary>A node, or like devices folded into one, with its centre in pixels from the top left corner.</summary>
    internal sealed record Box(string Label, List<int> Nodes, double X, double Y, int Width);
}
