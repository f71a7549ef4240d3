using System.Globalization;
using System.Text.Json;

namespace TrainNetLab.Interactive;

/// <summary>
/// Writes what the player in the browser reads. Times are nanoseconds from the window's start. A cable is all that is drawn as one line,
/// and has two lanes, numbered twice its own number and one more. Long lists are strings, as a notebook gives each number a line.
/// </summary>
internal sealed class ReplayWriter
{
    public const int MostBoxes = 600, MostCables = 1_200, MostQueueSteps = 6_000, MostGateWindows = 3_000, MostFlows = 200;

    private readonly RunWindow window;
    private readonly Plan plan;
    private readonly Topology topology;
    private readonly TopologyLayout layout;

    /// <summary>For each cable, the ports that send from its first box.</summary>
    private readonly List<List<int>> cables;
    private readonly Dictionary<int, int> boxes, lanes = [];
    private readonly Dictionary<string, string> tracks = [];

    public ReplayWriter(RunWindow window)
    {
        (this.window, plan, topology) = (window, window.Context.Plan, window.Context.Plan.Topology);
        var followed = window.Sample.Crossings.Where(one => one.IsFollowed).Select(one => one.Crossing.Place.Port);
        var nodes = window.Changes.ToLookup(change => change.Kind == PartKind.Node, change => change.Index);
        layout = new TopologyLayout(plan.Scenario, nodes[false].Concat(followed).Concat(GatedPorts)
            .SelectMany(port => new[] { topology.Ports[port].From, topology.Ports[port].To }).Concat(nodes[true])
            .Select(node => topology.Nodes[node].Name));
        boxes = layout.Boxes.Index().SelectMany(box => box.Item.Nodes, (box, node) => (node, box.Index)).ToDictionary();
        cables = [.. Enumerable.Range(0, topology.Ports.Length)
            .Where(port => BoxesOf(port) is var (from, to) && (from < to || (from == to && port % 2 == 0)))
            .GroupBy(port => (BoxesOf(port), IsFolded(port) ? -1 : port)).Select(ports => ports.ToList())];
        if (layout.Boxes.Count > MostBoxes || cables.Count > MostCables)
        {
            throw new InputException($"{plan.Scenario.Name} has {layout.Boxes.Count:N0} unlike nodes and {cables.Count:N0} links between "
                + $"them. A replay holds {MostBoxes} and {MostCables:N0}. "
                + "Look at one port with PlotPort, or at one flow with SlowestFrame.");
        }
        foreach (var (cable, ports) in cables.Index())
            ports.ForEach(port => (lanes[port], lanes[port ^ 1]) = (2 * cable, (2 * cable) + 1));
    }

    public List<string> Notes { get; } = [];

    private IEnumerable<int> GatedPorts => plan.PortConfigs.Where(port => port.Value.Gates is not null).Select(port => port.Key).Order();

    public string Write(string title, Time opensAt, IReadOnlyList<(Time At, string Text)> events)
    {
        if (window.IsFull)
            Notes.Add($"The replay is full at {new Time(window.Until)}, and ends there. Start a second one at that time.");
        var (flows, flowOf) = Flows();
        AddParts();
        AddQueues();
        AddGates();
        return JsonSerializer.Serialize(new
        {
            format = 1,
            title,
            from = window.From / 1_000m,
            span = Since(window.Until),
            opensAt = Since(opensAt.Picoseconds),
            boxes = layout.Boxes.Select(box => new
            {
                label = box.Label,
                x = box.X,
                y = box.Y,
                width = box.Width,
                bridge = topology.IsBridge(box.Nodes[0]),
            }),
            cables = cables.Select(ports => new
            {
                from = BoxesOf(ports[0]).From,
                to = BoxesOf(ports[0]).To,
                wifi = topology.Ports[ports[0]].Link is null,
            }),
            flows,
            frames = string.Join(';', window.Sample.Crossings.Where(one => one.Crossing.Ready < window.Until)
                .OrderBy(one => one.Crossing.Start).SelectMany(one => Rows(one.Crossing, one.IsFollowed, flowOf))),
            tracks,
            events = events.Select(happened => new { at = Since(happened.At.Picoseconds), text = happened.Text }),
            notes = Notes,
        });
    }

    /// <summary>The legend's entries, and each series' place among them. The series beyond the limit share the last.</summary>
    private (List<object> Flows, Dictionary<int, int> FlowOf) Flows()
    {
        var series = window.Sample.Series.ToList();
        List<string> colours = [];
        List<object> flows = [];
        foreach (var (index, oneIn) in series.Take(MostFlows))
        {
            var row = plan.Series[index];
            colours.Add(row.Kind == SeriesKind.Control ? Palette.Muted : Palette.Of(row.Name, colours));
            flows.Add(new { name = row.Name, color = colours[^1], oneIn });
        }
        if (series.Count > MostFlows)
            flows.Add(new { name = "other flows", color = Palette.Muted, oneIn = series.Skip(MostFlows).Max(other => other.OneIn) });
        if (series.Count == 0)
            Notes.Add("No frame was sent in this span. Choose another, or a longer one.");
        if (series.Exists(one => one.OneIn > 1))
            Notes.Add("Only some messages of the busiest flows are drawn, but the queues count them all. A shorter span shows each.");
        return (flows, series.Index().ToDictionary(one => one.Item.Series, one => Math.Min(one.Index, MostFlows)));
    }

    /// <summary>A row for each piece of a frame: lane, flow, bytes, start, wait, flight, whether it is followed, and any loss.</summary>
    private IEnumerable<string> Rows(Crossing crossing, bool isFollowed, Dictionary<int, int> flowOf)
    {
        long ready = crossing.Ready;
        var pieces = crossing.Sent.Pieces?.ToArray() ?? [(crossing.Start, 0)];
        pieces[^1].Until = crossing.Arrival;
        foreach (var (from, until) in pieces)
        {
            string loss = crossing.Sent.Loss is { } cause && until == crossing.Arrival ? $" {Keys.Of(cause.ToString())}" : "";
            yield return Numbers(lanes[crossing.Place.Port], flowOf[plan.Routes[crossing.Route].Series], crossing.Frame.Bytes,
                Since(from), (from - ready) / 1_000m, (until - from) / 1_000m, isFollowed ? 1 : 0) + loss;
            ready = until;
        }
    }

    private void AddParts()
    {
        var parts = window.Changes.GroupBy(change => change.Kind switch
        {
            PartKind.Node => $"node {boxes[change.Index]}",
            PartKind.Link => $"cable {lanes[change.Index] / 2}",
            _ => $"port {lanes[change.Index]}",
        });
        foreach (var part in parts)
            AddTrack(part.Key, part.Select(change => (change.At, change.State)));
    }

    private void AddQueues()
    {
        var queues = lanes.GroupBy(port => port.Value, port => port.Key)
            .Select(lane => (Lane: lane.Key, Steps: QueueSteps.Of(lane.SelectMany(window.WaitsAt), window.From, window.Until)))
            .Where(queue => queue.Steps.Count > 0).ToList();
        bool fits = queues.Sum(queue => queue.Steps.Count) <= MostQueueSteps;
        long bin = fits ? 0 : ((window.Until - window.From) / Math.Max(1, MostQueueSteps / queues.Count)) + 1;
        foreach (var (lane, steps) in queues)
            AddTrack($"queue {lane}", fits ? steps : QueueSteps.Peaks(steps, window.From, bin));
        if (!fits)
        {
            Notes.Add(
                $"A queue shows its peak in each {Figures.Text(new Time(bin).TotalMicroseconds)} µs. A shorter span shows each step.");
        }
        if (window.HasUncountedWaits)
            Notes.Add("A frame that was dropped from a queue shows as lost, but is not counted in that queue before.");
    }

    private void AddGates()
    {
        var priorities = plan.Routes.Select(route => route.Priority).Distinct().OrderDescending().ToList();
        var windows = (
            from port in GatedPorts
            from priority in priorities
            from open in Gate.Of(window.Context, port, priority).Starts(window.From, 1).TakeWhile(open => open.From < window.Until)
                .Prepend((From: window.From, Until: window.From))
            select (Name: $"gate {lanes[port]} {priority}", Open: open)).Take(MostGateWindows + 1).ToList();
        if (windows.Count > MostGateWindows)
        {
            Notes.Add($"The gates open more than {MostGateWindows:N0} times, and are not drawn. A shorter span shows them.");
            return;
        }
        foreach (var gate in windows.GroupBy(one => one.Name, one => one.Open))
            AddTrack(gate.Key, gate.SelectMany(open => new[] { (open.From, 1), (open.Until, 0) }));
    }

    /// <summary>A track is a value that changes in steps: a time, the value from then on, the next time, and so on.</summary>
    private void AddTrack(string name, IEnumerable<(long At, int Value)> steps) => tracks[name] = string.Join(' ', steps
        .Where(step => step.At < window.Until).GroupBy(step => Math.Max(step.At, window.From))
        .Select(instant => Numbers(Since(instant.Key), instant.Last().Value)));

    private static string Numbers(params decimal[] numbers) =>
        string.Join(' ', numbers.Select(number => number.ToString("0.###", CultureInfo.InvariantCulture)));

    private decimal Since(long time) => (time - window.From) / 1_000m;

    private (int From, int To) BoxesOf(int port) => (boxes[topology.Ports[port].From], boxes[topology.Ports[port].To]);

    private bool IsFolded(int port) => BoxesOf(port) is var (from, to) && layout.Boxes[from].Nodes.Count + layout.Boxes[to].Nodes.Count > 2;
}
