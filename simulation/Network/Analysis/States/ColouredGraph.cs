namespace TrainNetLab;

/// <summary>
/// Finds permutations of a graph that keep its colours and its labelled edges. It refines colours and guesses the rest without
/// backtracking, so it may miss one, but each that it returns has been checked.
/// </summary>
internal sealed class ColouredGraph
{
    private const int MostGuesses = 16;

    private readonly Dictionary<object, int> palette = [];
    private readonly List<int> colours = [];
    private readonly HashSet<(int From, int To, int Label)> edges = [];

    /// <summary>How many more edges the searches may visit: about a second's work.</summary>
    private long budget = 100_000_000;

    public int Count => colours.Count;

    /// <summary>Vertices that some permutation may exchange have the same value here.</summary>
    public ulong[] Classes => field ??= Refine([.. colours.Select(colour => Mix((ulong)colour))]);

    /// <summary>Adds a vertex. Equal objects are one colour, and null is a colour that no other vertex has.</summary>
    public void Add(object? colour)
    {
        palette.TryAdd(colour ??= new object(), palette.Count);
        colours.Add(palette[colour]);
    }

    public void Join(int from, int to, int label = 0) => edges.Add((from, to, label));

    /// <summary>A permutation that takes one vertex to another, and moves as little else as it can; null if none is found.</summary>
    public int[]? Mapping(int from, int to) => Search((from, to), (to, from)) ?? Search((from, to));

    private int[]? Search(params (int From, int To)[] pairs)
    {
        var (before, after) = (Classes.ToArray(), Classes.ToArray());
        for (int guess = 0; guess < MostGuesses && budget > 0; guess++)
        {
            foreach (var (from, to) in pairs)
                before[from] = after[to] = Mix(before[from] + (ulong)from + 1);
            (before, after) = (Refine(before), Refine(after));
            if (Match(before, after) is not { } map)
                return null;
            if (Keeps(map))
                return map;
            var sizes = before.CountBy(colour => colour).ToDictionary();
            var open = Enumerable.Range(0, Count).Where(vertex => sizes[before[vertex]] > 1).OrderBy(vertex => map[vertex] == vertex);
            if ((pairs = [.. open.Take(1).Select(vertex => (vertex, map[vertex]))]) is [])
                return null;
        }
        return null;
    }

    /// <summary>Leaves each vertex in place that can stay, and pairs the others of a colour in their order.</summary>
    private int[]? Match(ulong[] before, ulong[] after)
    {
        int[] map = [.. Enumerable.Range(0, Count)];
        int[] moved = Array.FindAll(map, vertex => before[vertex] != after[vertex]);
        foreach (var (from, to) in moved.OrderBy(vertex => before[vertex]).Zip(moved.OrderBy(vertex => after[vertex])))
        {
            if (before[from] != after[map[from] = to])
                return null;
        }
        return map;
    }

    private bool Keeps(int[] map) => Enumerable.Range(0, Count).All(vertex => colours[vertex] == colours[map[vertex]])
        && edges.All(edge => edges.Contains((map[edge.From], map[edge.To], edge.Label)));

    /// <summary>Mixes each vertex's neighbours into its colour, until that tells no more vertices apart.</summary>
    private ulong[] Refine(ulong[] current)
    {
        for (int classes = current.Distinct().Count(); (budget -= edges.Count + (4L * Count)) > 0;)
        {
            ulong[] next = Array.ConvertAll(current, Mix);
            foreach (var (from, to, label) in edges)
            {
                next[from] += Mix(current[to] + (2 * (ulong)label) + 1);
                next[to] += Mix(current[from] + (2 * (ulong)label) + 2);
            }
            current = next;
            if (classes == (classes = current.Distinct().Count()))
                break;
        }
        return current;
    }

    /// <summary>The finaliser of SplitMix64.</summary>
    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30) ^ 0x9E3779B97F4A7C15) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
