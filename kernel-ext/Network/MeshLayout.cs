using System.Numerics;

namespace TrainNetLab.Interactive;

/// <summary>Places the boxes of a connected network so that their distances follow those along the links, by stress majorisation.</summary>
internal static class MeshLayout
{
    /// <summary>A round takes a step for each pair of boxes, so a large network gets fewer rounds.</summary>
    private const int FewestRounds = 6, MostRounds = 400, MostSteps = 40_000_000;

    /// <summary>How far a link may slant and still be straightened, in its own lengths.</summary>
    private const float Slack = 0.12f;

    /// <summary>Each box's place, in lengths of a plain link. A link is as long as the room of its two ends.</summary>
    public static Vector2[] Of(int[][] neighbours, float[] room)
    {
        int count = neighbours.Length;
        if (count == 1)
            return [Vector2.Zero];
        float[][] distances = [.. Enumerable.Range(0, count).Select(box => Distances(box, neighbours, room))];
        int rounds = Math.Clamp(MostSteps / count / count, FewestRounds, MostRounds);
        float[] along = Axis(distances, new float[count], rounds, seed: 1), across = Axis(distances, along, rounds, seed: 2);
        // The small term parts boxes that the axes cannot tell apart.
        Vector2[] places = [.. along.Select((x, box) => new Vector2(x, across[box] + (box % 7 * 0.002f)))];
        for (int step = 0; step < rounds * count; step++)
            places[step % count] = Better(step % count, places, distances[step % count]);
        places = Upright(places, neighbours);
        Straighten(places, neighbours, axis: 0);
        Straighten(places, neighbours, axis: 1);
        return places;
    }

    /// <summary>The first guess, by classical scaling: the main axis of the squared distances that is not the known one.</summary>
    private static float[] Axis(float[][] distances, float[] known, int rounds, int seed)
    {
        var random = new Random(seed);
        double[] axis = [.. distances.Select(_ => random.NextDouble() - 0.5)];
        double length = 0, knownSquare = Math.Max(1e-9, known.Sum(x => (double)x * x));
        for (int round = 0; round < Math.Min(rounds, 40); round++)
        {
            double[] next = Array.ConvertAll(distances, row => Product(row, axis));
            double mean = next.Average(), overlap = next.Zip(known, (x, y) => x * y).Sum() / knownSquare;
            next = [.. next.Zip(known, (x, y) => x - mean - (overlap * y))];
            length = Math.Max(1e-9, Math.Sqrt(next.Sum(x => x * x)));
            axis = Array.ConvertAll(next, x => x / length);
        }
        return Array.ConvertAll(axis, x => (float)(x * Math.Sqrt(length)));

        static double Product(float[] row, double[] vector)
        {
            double sum = 0;
            for (int box = 0; box < row.Length; box++)
                sum -= 0.5 * row[box] * row[box] * vector[box];
            return sum;
        }
    }

    /// <summary>The mean of the places at which each other box would have it, with near boxes counting most.</summary>
    private static Vector2 Better(int box, Vector2[] places, float[] distances)
    {
        var sum = Vector2.Zero;
        float weights = 0;
        for (int other = 0; other < places.Length; other++)
        {
            if (other == box)
                continue;
            var apart = places[box] - places[other];
            float weight = 1f / (distances[other] * distances[other]);
            sum += weight * (places[other] + (distances[other] / Math.Max(1e-6f, apart.Length()) * apart));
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

    /// <summary>Gives the boxes of each nearly level, or nearly plumb, run of links one coordinate.</summary>
    private static void Straighten(Vector2[] places, int[][] neighbours, int axis)
    {
        HashSet<int> seen = [];
        for (int first = 0; first < places.Length; first++)
        {
            List<int> run = seen.Add(first) ? [first] : [];
            for (int next = 0; next < run.Count; next++)
            {
                foreach (int other in neighbours[run[next]])
                {
                    if (Math.Abs(places[other][axis] - places[run[next]][axis]) < Slack && seen.Add(other))
                        run.Add(other);
                }
            }
            float mean = run.Sum(box => places[box][axis]) / run.Count;
            run.ForEach(box => places[box][axis] = mean);
        }
    }

    private static float[] Distances(int from, int[][] neighbours, float[] room)
    {
        float[] distances = [.. neighbours.Select(_ => float.MaxValue)];
        PriorityQueue<int, float> next = new([(from, distances[from] = 0)]);
        while (next.TryDequeue(out int box, out float reached))
        {
            foreach (int other in reached > distances[box] ? [] : neighbours[box])
            {
                if (reached + room[box] + room[other] is var distance && distance < distances[other])
                    next.Enqueue(other, distances[other] = distance);
            }
        }
        return distances;
    }
}
