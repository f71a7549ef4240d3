namespace TrainNetLab.Interactive;

/// <summary>Places the boxes of a ring or a mesh so that their distances follow their hops, by stress majorisation.</summary>
internal static class MeshLayout
{
    private const int Rounds = 300;

    /// <summary>Each box's place, from (0, 0) on, in lengths of a link. The drawing lies along the first axis.</summary>
    public static (double X, double Y)[] Of(int count, IEnumerable<(int One, int Other)> links)
    {
        double[][] hops = Distances(count, links);
        var all = Enumerable.Range(0, count);
        // Two pairs of boxes that lie far apart span the first guess. The small terms part boxes that it cannot tell apart.
        int left = all.MaxBy(box => hops[0][box]), right = all.MaxBy(box => hops[left][box]);
        int top = all.MaxBy(box => Math.Min(hops[left][box], hops[right][box])), bottom = all.MaxBy(box => hops[top][box]);
        (double X, double Y)[] places = [.. all.Select(box =>
            (((hops[left][box] - hops[right][box]) / 2) + (box % 5 * 0.02),
                ((hops[top][box] - hops[bottom][box]) / 2) + (box % 7 * 0.03)))];
        for (int step = 0; step < Rounds * count; step++)
            places[step % count] = Better(step % count, places, hops[step % count]);
        var (leastX, leastY) = (places.Min(place => place.X), places.Min(place => place.Y));
        return [.. places.Select(place => (place.X - leastX, place.Y - leastY))];
    }

    /// <summary>The mean of the places at which each other box would have it, with near boxes counting most.</summary>
    private static (double X, double Y) Better(int box, (double X, double Y)[] places, double[] hops)
    {
        double x = 0, y = 0, weights = 0;
        for (int other = 0; other < places.Length; other++)
        {
            if (other == box)
                continue;
            var (dx, dy) = (places[box].X - places[other].X, places[box].Y - places[other].Y);
            double stretch = hops[other] / Math.Max(1e-6, Math.Sqrt((dx * dx) + (dy * dy))), weight = 1 / (hops[other] * hops[other]);
            x += weight * (places[other].X + (stretch * dx));
            y += weight * (places[other].Y + (stretch * dy));
            weights += weight;
        }
        return (x / weights, y / weights);
    }

    /// <summary>By Floyd and Warshall. Boxes that no way joins lie a hop further apart than any others.</summary>
    private static double[][] Distances(int count, IEnumerable<(int One, int Other)> links)
    {
        var all = Enumerable.Range(0, count);
        double[][] hops = [.. all.Select(one => all.Select(other => one == other ? 0 : double.PositiveInfinity).ToArray())];
        foreach (var (one, other) in links)
            hops[one][other] = hops[other][one] = 1;
        for (int via = 0; via < count; via++)
        {
            foreach (double[] row in hops)
            {
                for (int to = 0; to < count; to++)
                    row[to] = Math.Min(row[to], row[via] + hops[via][to]);
            }
        }
        double apart = 1 + hops.SelectMany(row => row).Where(double.IsFinite).Max();
        return [.. hops.Select(row => row.Select(distance => Math.Min(distance, apart)).ToArray())];
    }
}
