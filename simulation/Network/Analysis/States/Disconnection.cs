namespace TrainNetLab;

/// <summary>A row of the results that a state cuts off from one of its destinations, or from all.</summary>
internal readonly record struct CutRow(int Row, bool IsWhole);

/// <summary>Finds the flows that no server, route or recovery could deliver in a state.</summary>
internal sealed class Disconnection
{
    private readonly Plan plan;
    private readonly List<(int Row, int[] Routes)> flows = [];
    private readonly List<(int Row, ControlLoop Loop)> loops = [];

    public Disconnection(Plan plan, IReadOnlyList<Series> rows)
    {
        this.plan = plan;
        // What a process may send is not known, so its flows are left to the run.
        var routes = plan.Routes.Index().Where(route => !(route.Item.Reverse < route.Index))
            .Where(route => route.Item.Flow is { Period: not null } or { Size: not null })
            .ToLookup(route => plan.Series[route.Item.Series].Name, route => route.Index);
        var loopsOf = plan.Loops.ToLookup(loop => loop.Series);
        foreach (var (index, row) in rows.Index())
        {
            loops.AddRange(loopsOf[row.Name].Select(loop => (index, loop)));
            if (!row.IsShared && routes.Contains(row.Name))
                flows.Add((index, [.. routes[row.Name]]));
        }
    }

    /// <summary>The rows that are cut off, given which destinations each route can reach.</summary>
    public List<CutRow> Of(Func<int, int, bool> reaches)
    {
        List<CutRow> cut = [];
        foreach (var (row, routes) in flows)
        {
            int all = Destinations(routes[0]).Count(), reached = Destinations(routes[0]).Count(to => routes.Any(one => reaches(one, to)));
            if (reached < all)
                cut.Add(new CutRow(row, reached == 0));
        }
        foreach (var row in loops.GroupBy(loop => loop.Row, loop => loop.Loop.Branches.Any(IsClosed)))
        {
            if (row.Contains(false))
                cut.Add(new CutRow(row.Key, !row.Contains(true)));
        }
        return cut;

        bool IsClosed(LoopBranch branch) => branch.Command is { } command && Arrives(command) && branch.Samples.Any(Arrives);

        bool Arrives(int route) => Destinations(route).Any(to => reaches(route, to));
    }

    /// <summary>For any way of forwarding: a route may reach a destination if links that are up join the two.</summary>
    public Func<int, int, bool> ByAnyWay(Remains remains)
    {
        var topology = plan.Topology;
        int[] island = new int[topology.Nodes.Length];
        for (int start = 0; start < island.Length; start++)
        {
            if (island[start] > 0)
                continue;
            island[start] = start + 1;
            for (Stack<int> open = new([start]); open.TryPop(out int node);)
            {
                foreach (int port in topology.Outgoing[node])
                {
                    if (remains.PortIsUp(port) && topology.Ports[port].To is var next && island[next] == 0)
                    {
                        island[next] = start + 1;
                        open.Push(next);
                    }
                }
            }
        }
        return (route, to) => island[plan.Routes[route].Source] == island[plan.Routes[route].Destinations[to]];
    }

    private IEnumerable<int> Destinations(int route) => Enumerable.Range(0, plan.Routes[route].Flow.To.Length);
}
