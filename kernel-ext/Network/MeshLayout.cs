using System.Numerics;

namespace TrainNetLab.Interactive;

/// <summary>Places the boxes of a connected network so that their distances follow their hops, by stress majorisation.</summary>
internal static class MeshLayout
{
    /// <summary>A round takes a step for each pair of boxes, so a large network gets fewer rounds.</summary>
    private const int MostRounds = 400, MostSteps = 40_000_000;

    /// <summary>Each box's place, in lengths of a link, with their mean at the origin.</summary>
    public static Vector2[] Of(int[][] neighbours)
    {
        int count = neighbours.Length;
        var all = Enumerable.Range(0, count);
        short[][] hops = [.. all.Select(box => Hops(box, neighbours))];
        // Two pairs of boxes that lie far apart span the first guess. The small terms part boxes that it cannot tell apart.
        int left = all.MaxBy(box => hops[0][box]), right = all.MaxBy(box => hops[left][box]);
        int top = all.MaxBy(box => Math.Min(hops[left][box], hops[right][box])), bottom = all.MaxBy(box => hops[top][box]);
        Vector2[] places = [.. all.Select(box => new Vector2(
            ((hops[left][box] - hops[right][box]) / 2f) + (box % 5 * 0.02f),
                ((hops[top][box] - hops[bottom][box]) / 2f) + (box % 7 * 0.03f)))];
        int rounds = count == 1 ? 0 : Math.Min(MostRounds, MostSteps / count / count);
        for (int step = 0; step < rounds * count; step++)
            places[step % count] = Better(step % count, places, hops[step % count]);
        return Upright(places, neighbours);
    }

    /// <summary>The mean of the places at which each other box would have it, with near boxes counting most.</summary>
    private static Vector2 Better(int box, Vector2[] places, short[] hops)
    {
        var sum = Vector2.Zero;
        float weights = 0;
        for (int other = 0; other < places.Length; other++)
        {
            if (other == box)
                continue;
            var apart = places[box] - places[other];
            float weight = 1f / (hops[other] * hops[other]);
            sum += weight * (places[other] + (hops[other] / Math.Max(1e-6f, apart.Length()) * apart));
            weights += weight;
        }
        return sum / weights;
    }

    /// <summary>Turns the drawing so that it is as low as a level link lets it be, with the first box at the top left.</summary>
    private static Vector2[] Upright(Vector2[] places, int[][] neighbours)
    {
        var centre = places.Aggregate(Vector2.Add) / places.Length;
        var turns = neighbours.SelectMany((others, box) => others.Select(other => places[other] - places[box])).Take(400)
            .Select(link => Matrix3x2.CreateRotation(-MathF.Atan2(link.Y, link.X))).DefaultIfEmpty(Matrix3x2.Identity);
        var turned = turns.Select(turn => Array.ConvertAll(places, place => Vector2.Transform(place - centre, turn)))
            .Aggregate((best, next) => Height(next) < Height(best) - 0.05 ? next : best);
        var flip = new Vector2(turned[0].X > 0.01 ? -1 : 1, turned[0].Y > 0.01 ? -1 : 1);
        return Array.ConvertAll(turned, place => place * flip);

        static float Height(Vector2[] drawing) => drawing.Max(place => place.Y) - drawing.Min(place => place.Y);
    }

    private static short[] Hops(int from, int[][] neighbours)
    {
        short[] hops = new short[neighbours.Length];
        Queue<int> next = new([from]);
        while (next.TryDequeue(out int box))
        {
            foreach (int other in neighbours[box])
            {
                if (other == from || hops[other] > 0)
                    continue;
                hops[other] = (short)(hops[box] + 1);
                next.Enqueue(other);
            }
        }
        return hops;
    }
}
