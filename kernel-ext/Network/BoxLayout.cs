using System.Numerics;

namespace TrainNetLab.Interactive;

/// <summary>
/// Finds a place for each box of a drawing that has none, for the notebook's pictures and the editor alike. The boxes with several
/// neighbours form a mesh, and the others fan out from it wherever there is most room. No box is put on top of another.
/// </summary>
internal sealed class BoxLayout
{
    public const int MostBoxes = 3_000, BoxHeight = 22;

    /// <summary>A small drawing keeps to the grid on which the editor puts boxes. A large ring would wobble on it.</summary>
    private const int MostOnGrid = 40;

    private const float FanRadius = 90, RowPitch = 40, SideGap = 14;

    /// <summary>Boxes are wider than they are high, and so is the room between them.</summary>
    private static readonly Vector2 Stretch = new(1.25f, 0.95f);

    private readonly IReadOnlyList<Box> boxes;
    private readonly int[][] neighbours;
    private readonly Vector2[] places;
    private readonly List<int> placed = [];
    private readonly bool[] isPlaced;

    private BoxLayout(IReadOnlyList<Box> boxes, IEnumerable<(int One, int Other)> links)
    {
        var ends = links.Where(link => link.One != link.Other).SelectMany(link => new[] { link, (One: link.Other, Other: link.One) })
            .Distinct().ToLookup(link => link.One, link => link.Other);
        (this.boxes, places, isPlaced) = (boxes, new Vector2[boxes.Count], new bool[boxes.Count]);
        neighbours = [.. Enumerable.Range(0, boxes.Count).Select(box => ends[box].ToArray())];
    }

    /// <summary>The centre of each box, in pixels.</summary>
    public static Vector2[] Of(IReadOnlyList<Box> boxes, IEnumerable<(int One, int Other)> links)
    {
        if (boxes.Count > MostBoxes)
            throw new InputException($"The network has {boxes.Count:N0} unlike parts, and a drawing holds {MostBoxes:N0}.");
        var layout = new BoxLayout(boxes, links);
        foreach (var (box, given) in boxes.Index().Where(box => box.Item.Place is not null))
            layout.Put(box, given.Place!.Value);
        layout.FanOut(from: 0);
        for (int box = 0; box < boxes.Count; box++)
        {
            if (!layout.isPlaced[box])
                layout.AddIsland(box);
        }
        return layout.places;
    }

    /// <summary>Lays out all that a box is joined to, under what is there. Lone boxes stand in rows.</summary>
    private void AddIsland(int first)
    {
        if (neighbours[first].Length == 0 && placed is [.., var last] && neighbours[last].Length == 0 && placed.Count % 10 > 0)
        {
            Put(first, Free(first, places[last], Vector2.UnitX));
            return;
        }
        int[] core = [.. Island(first).Where(IsInMesh).Order().DefaultIfEmpty(first)];
        var index = core.Index().ToDictionary(box => box.Item, box => box.Index);
        int[] fans = [.. core.Select(box => neighbours[box].Count(other => !index.ContainsKey(other)))];
        // Small fans all get the same room, so that a ring stays regular.
        var mesh = MeshLayout.Of(
            [.. core.Select(box => neighbours[box].Where(index.ContainsKey).Select(other => index[other]).ToArray())],
            Array.ConvertAll(fans, fan => fan <= 3 ? 0.5f : 0.45f * MathF.Sqrt(fan)));
        // A dense mesh draws its boxes closer than a link's length.
        float closest = mesh.SelectMany((one, at) => mesh.Take(at), Vector2.Distance).DefaultIfEmpty(1).Min();
        float link = (fans.Max() > 1 ? 140 : 120) / Math.Clamp(closest, 0.65f, 1), reach = fans.Max() == 0 ? 0 : RadiusOf(fans.Max());
        var corner = placed.Count == 0 ? Vector2.Zero
            : new(placed.Min(box => places[box].X), placed.Max(box => places[box].Y) + (2 * RowPitch) + reach);
        var least = mesh.Aggregate(Vector2.Min);
        int before = placed.Count;
        foreach (var (box, place) in core.Zip(mesh))
            Put(box, Free(box, corner + ((place - least) * link * Stretch), Vector2.UnitY));
        FanOut(from: before);
    }

    /// <summary>A box that only leads from a busy hub to a leaf, as an access point does, fans out like the hub's own leaves.</summary>
    private bool IsInMesh(int box) =>
        neighbours[box].Select(other => neighbours[other].Length).Order().ToList() is [_, _, ..] and not [1, > 4];

    private List<int> Island(int first)
    {
        List<int> reached = [first];
        HashSet<int> seen = [first];
        for (int next = 0; next < reached.Count; next++)
        {
            foreach (int other in neighbours[reached[next]])
            {
                if (seen.Add(other))
                    reached.Add(other);
            }
        }
        return reached;
    }

    /// <summary>Spreads the neighbours of each placed box, from the given one on, over the widest angle between its links.</summary>
    private void FanOut(int from)
    {
        var centre = placed.Skip(from).Aggregate(Vector2.Zero, (sum, box) => sum + places[box]) / Math.Max(1, placed.Count - from);
        for (int next = from; next < placed.Count; next++)
        {
            int hub = placed[next];
            int[] fan = [.. neighbours[hub].Where(box => !isPlaced[box])];
            if (fan.Length == 0)
                continue;
            var (middle, width) = WidestGap(hub, places[hub] - centre);
            float step = width >= MathF.Tau ? width / fan.Length : Math.Min(0.9f, Math.Min(width, 4f) / (fan.Length + 0.5f));
            float radius = RadiusOf(fan.Length);
            foreach (var (place, box) in fan.Index())
            {
                var way = Direction(middle + (step * (place - ((fan.Length - 1) / 2f)))) * Stretch;
                float girth = Math.Abs(way.X) * Math.Max(0, ((boxes[hub].Width + boxes[box].Width) / 2f) - 44);
                Put(box, Free(box, places[hub] + ((radius + (0.7f * girth)) * way), way));
            }
        }
    }

    /// <summary>Of gaps that are about as wide, it takes the one that looks outwards, or else down.</summary>
    private (float Middle, float Width) WidestGap(int hub, Vector2 outwards)
    {
        float[] taken = [.. neighbours[hub].Where(box => isPlaced[box]).Select(box => (places[box] - places[hub]) / Stretch)
            .Select(link => MathF.Atan2(link.Y, link.X)).Order()];
        if (taken.Length == 0)
            return (0, MathF.Tau);
        var look = Vector2.Normalize(outwards + new Vector2(0, 20.5f));
        return taken.Zip([.. taken[1..], taken[0] + MathF.Tau], (from, to) => (Middle: (from + to) / 2, Width: to - from - 0.01f))
            .MaxBy(gap => gap.Width + (0.5f * Vector2.Dot(Direction(gap.Middle), look)));
    }

    /// <summary>The first place along a way at which a box touches no other.</summary>
    private Vector2 Free(int box, Vector2 place, Vector2 way)
    {
        while (placed.FindLastIndex(Touches) >= 0)
            place += RowPitch / 2 * way;
        float grid = boxes.Count <= MostOnGrid ? 10 : 1;
        return Vector2.Round(place / grid) * grid;

        bool Touches(int other) => Math.Abs(places[other].Y - place.Y) < RowPitch
            && Math.Abs(places[other].X - place.X) < ((boxes[other].Width + boxes[box].Width) / 2f) + SideGap;
    }

    private void Put(int box, Vector2 place)
    {
        (places[box], isPlaced[box]) = (place, true);
        placed.Add(box);
    }

    private static float RadiusOf(int fan) => Math.Min(2 * FanRadius, FanRadius + (10 * (fan - 1)));

    private static Vector2 Direction(float angle) => new(MathF.Cos(angle), MathF.Sin(angle));

    /// <summary>A box's width, and its centre if it has one already.</summary>
    internal readonly record struct Box(int Width, Vector2? Place);
}
