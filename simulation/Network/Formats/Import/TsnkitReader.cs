using System.Collections.Immutable;
using System.Globalization;

namespace TrainNetLab;

/// <summary>Puts a schedule from tsnkit's files into a scenario. A queue's number becomes the priority.</summary>
internal sealed class TsnkitReader(Scenario scenario, string prefix)
{
    private const long Nanosecond = 1_000;

    private readonly Topology topology = scenario.Plan.Topology;
    private readonly Dictionary<string, Flow> flows = scenario.Flows.ToDictionary(flow => flow.Name);

    public Scenario Read()
    {
        var windows = Rows("GCL", "link", "queue", "start", "end", "cycle").Select(WindowOf).ToList();
        var offsets = Rows("OFFSET", "stream", "offset").ToLookup(StreamOf);
        var queues = Rows("QUEUE", "stream", "queue").ToLookup(StreamOf);
        var routes = Rows("ROUTE", "stream", "link").ToLookup(StreamOf);
        foreach (var stream in offsets)
        {
            var flow = flows[stream.Key];
            if (flow is not { Period: not null, Frame: not null })
                throw stream.First().Refusal($"stream {flow.Name} has no period or no frame size in the scenario. Give it both.");
            if (!queues.Contains(flow.Name) || !routes.Contains(flow.Name))
                throw stream.First().Refusal($"stream {flow.Name} has no queue or no route. Give the four files of one schedule.");
            flows[flow.Name] = flow with
            {
                Offset = new Time(TheOnly(stream, "offset", row => row.Time("offset"))),
                RandomOffset = false,
                Priority = (int)TheOnly(queues[flow.Name], "queue", row => row.Queue),
                Path = PathOf(flow, [.. routes[flow.Name]]),
            };
        }
        var routed = scenario with { Flows = [.. scenario.Flows.Select(flow => flows[flow.Name])] };
        routed = Shrunk(routed, windows, [.. offsets.Select(stream => stream.Key)]);
        var result = routed with { Ports = PortEntries.Append(routed, windows.GroupBy(window => window.Port).Select(Gates)) };
        _ = result.Plan;
        return result;
    }

    private static long TheOnly(IEnumerable<Line> rows, string what, Func<Line, long> value) => rows.DistinctBy(value).ToList() switch
    {
        [_, var second, ..] =>
            throw second.Refusal($"stream {second["stream"]} has a second {what}, but a flow has one for all its frames and "
            + "links. Use a method of tsnkit that gives it one, such as ls."),
        var one => value(one[0]),
    };

    /// <summary>
    /// tsnkit sends no preamble and no gap, so its own windows are too short for real frames of its sizes. Those sizes are then taken as
    /// all that a frame takes on the link.
    /// </summary>
    private Scenario Shrunk(Scenario routed, List<Window> windows, HashSet<string> streams)
    {
        const int Overhead = Wire.Preamble + Wire.Gap;
        var open = windows.GroupBy(window => (window.Port, window.Queue)).ToDictionary(gate => gate.Key, gate =>
            (double)WindowAlgebra.Join(gate.Select(window => (window.Start, window.End)), gate.First().Cycle).OpenTime / gate.First()
                .Cycle);
        bool isTight = Load.OnLinks(routed.Plan).Where(load => streams.Contains(load.Route.Flow.Name))
            .GroupBy(load => (load.Port, load.Route.Priority))
            .Any(queue => queue.Sum(load => load.Share) > open.GetValueOrDefault(queue.Key, 1) * (1 + 1e-9));
        return !isTight ? routed : routed with
        {
            Flows = [.. routed.Flows.Select(flow => !streams.Contains(flow.Name) ? flow
                : flow with { Frame = new Size(Math.Max(Wire.SmallestFrame, flow.Frame!.Value.Bytes - Overhead)) })],
            ImportWarnings =
                routed.ImportWarnings.Add(new Problem("the windows leave no time for preambles and gaps, as tsnkit sends none. "
                + $"Each stream's size is taken to include them, so its frames are {Overhead} B shorter.", $"{prefix}-GCL.csv")),
        };
    }

    /// <summary>The queues that the file does not name share the time outside its windows, less a gap before each.</summary>
    private PortSettings Gates(IGrouping<int, Window> port)
    {
        long cycle = TheCycle(port), gap = Wire.GapTime(topology.Ports[port.Key].Link!.Rate);
        var gates = port.GroupBy(window => window.Queue)
            .ToDictionary(queue => queue.Key, queue => WindowAlgebra.Join(queue.Select(window => (window.Start, window.End)), cycle));
        var rest = WindowAlgebra.Join(port.Select(window => (window.Start - gap, window.End)), cycle).Inverse();
        long[] edges = [.. gates.Values.Append(rest).SelectMany(gate => gate.Spans)
            .SelectMany(span => new[] { span.From % cycle, span.Until % cycle }).Concat([0, cycle]).Distinct().Order()];
        return PortEntries.For(topology, port.Key) with
        {
            Gates = [.. edges.Zip(edges[1..], (from, until) => new GateEntry(OpenAt(from), new Time(until - from)))],
            GateOffset = Time.Zero,
        };

        ImmutableArray<int> OpenAt(long time) => [.. Enumerable.Range(0, PortConfig.Priorities)
            .Where(queue => gates.GetValueOrDefault(queue, rest) is { OpenTime: > 0 } gate && gate.Next(time, 1).From <= time)];
    }

    private static long TheCycle(IEnumerable<Window> port) => port.DistinctBy(window => window.Cycle).ToList() switch
    {
        [_, var second, ..] => throw second.Row.Refusal("the link has a second cycle. Give all its rows the same."),
        var one => one[0].Cycle,
    };

    private ImmutableArray<string> PathOf(Flow flow, List<Line> rows)
    {
        var ports = rows.Select(PortOf).Distinct().ToList();
        if (flow.To.Length > 1)
        {
            return scenario.Plan.Routes.First(route => route.Flow.Name == flow.Name).Hops.Select(hop => hop.Port).ToHashSet()
                .SetEquals(ports)
                ? []
                : throw rows[0]
                    .Refusal($"stream {flow.Name} is a multicast on another tree than that of fewest hops, which is the only one here.");
        }
        List<int> nodes = [topology[flow.From]];
        while (ports.FindIndex(port => topology.Ports[port].From == nodes[^1]) is >= 0 and var next)
        {
            nodes.Add(topology.Ports[ports[next]].To);
            ports.RemoveAt(next);
        }
        return ports.Count == 0 && nodes[^1] == topology[flow.To[0]]
            ? [.. nodes.Select(node => topology.Nodes[node].Name)]
            : throw rows[0].Refusal($"the links of stream {flow.Name} are no path from {flow.From} to {flow.To[0]}. Mend them.");
    }

    private Window WindowOf(Line row) => new Window(PortOf(row), row.Queue, row.Time("start"), row.Time("end"), row.Time("cycle"), row) is
    { Cycle: > 0 } window && window.End > window.Start
        ? window
        : throw row.Refusal("the window is empty, or its cycle is. Give an end after the start, and a positive cycle.");

    private string StreamOf(Line row) => flows.ContainsKey(row["stream"])
        ? row["stream"]
        : throw row.Refusal($"{scenario.Name} has no flow \"{row["stream"]}\". Load the streams that the schedule was made for.");

    private int PortOf(Line row) => ScenarioTables.Split(row["link"], []).Select(topology.Find).ToList() is [{ } from, { } to]
        && topology.PortBetween(from, to) is { } port && topology.Ports[port].Link is not null
            ? port
            : throw row.Refusal($"{scenario.Name} has no link {row["link"]}. Load the topology that the schedule was made for.");

    private List<Line> Rows(string kind, params string[] columns)
    {
        string path = $"{prefix}-{kind}.csv";
        return !File.Exists(path)
            ? throw new InputException([new Problem("there is no such file. Give the part of its name before \"-GCL.csv\".", path)])
            : [.. Sheet.Read(path, "rows", [.. columns.Select(name => new SheetColumn(name) { Required = true })], ScenarioTables.MostRows)
                .Rows
                .Select(row => new Line(path, row))];
    }

    private sealed record Window(int Port, int Queue, long Start, long End, long Cycle, Line Row);

    private sealed record Line(string Path, Sheet.Row Row)
    {
        public int Queue => (int)Number("queue", PortConfig.Priorities - 1);

        public string this[string column] =>
            Row.Values.TryGetValue(column, out var cell) ? cell.Text : throw Refusal($"the {column} is missing. Add it.");

        public long Time(string column) => Number(column, Limits.Latency.Picoseconds / Nanosecond) * Nanosecond;

        public InputException Refusal(string message) => new([new Problem(message, Path, Row.Line)]);

        private long Number(string column, long most) =>
            long.TryParse(this[column], NumberStyles.None, CultureInfo.InvariantCulture, out long number) && number <= most
                ? number
                : throw Refusal($"the {column} is \"{this[column]}\". Give a whole number from 0 to {most:N0}.");
    }
}
