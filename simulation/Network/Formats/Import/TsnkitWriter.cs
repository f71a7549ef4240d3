using System.Globalization;
using System.Text;

namespace TrainNetLab;

/// <summary>Writes a schedule as tsnkit's files. Nodes and streams are numbers there, and times are nanoseconds.</summary>
internal sealed class TsnkitWriter(ScheduleDraft draft)
{
    private const long Nanosecond = 1_000;

    private readonly Plan plan = draft.Scenario.Plan;

    /// <summary>Names that are all numbers, as in a network read from tsnkit, are kept. Otherwise nodes are counted from 0.</summary>
    private readonly bool keepsNames = draft.Scenario.Plan.Topology.Nodes.All(node => node.Name.All(char.IsAsciiDigit));

    private Topology Topology => plan.Topology;

    public void Write(string prefix)
    {
        if (draft.Goal.Tick.Picoseconds % Nanosecond != 0
            || draft.Lists.Values.SelectMany(list => list.Entries).Any(entry => entry.For.Picoseconds % Nanosecond != 0))
        {
            throw new InputException(
                "tsnkit counts in whole nanoseconds, and this schedule does not. Give it such periods, delays and tick.");
        }
        if (Topology.HasParallelLinks || draft.Flows.Any(one => one.Flow.Route!.Frames > 1))
        {
            throw new InputException(
                "tsnkit knows neither parallel links nor messages of several frames. Remove them, or save YAML alone.");
        }
        var streams = draft.Flows.Select((one, id) => (Id: id, Route: one.Flow.Route!, one.Flow.Period, one.Flow.Delay, one.Offset))
            .ToList();
        var hops = streams.SelectMany(stream => stream.Route.Hops, (stream, hop) => (stream.Id, Link: Link(hop.Port))).ToList();
        int queue = draft.Goal.Priority;
        Save("GCL", "link,queue,start,end,cycle", draft.Lists.Keys.SelectMany(Windows));
        Save("OFFSET", "stream,frame,offset", streams.Select(stream => Row(stream.Id, 0, stream.Offset / Nanosecond)));
        Save("QUEUE", "stream,frame,link,queue", hops.Select(hop => Row(hop.Id, 0, hop.Link, queue)));
        Save("ROUTE", "stream,link", hops.Select(hop => Row(hop.Id, hop.Link)));
        Save("DELAY", "stream,frame,delay",
            streams.Select(stream => Row(stream.Id, 0, Cycles.Ceiling(stream.Delay, Nanosecond) / Nanosecond)));
        Save("streams", "stream,src,dst,size,period,deadline,jitter", streams.Select(stream => Row(
            stream.Id, Node(stream.Route.Source), $"\"[{string.Join(", ", stream.Route.Flow.To.Select(to => Node(Topology[to])))}]\"",
            stream.Route.FrameBytes, stream.Period / Nanosecond, (stream.Route.Flow.Deadline?.Picoseconds ?? stream.Period) / Nanosecond,
                0)));
        Save("topology", "link,q_num,rate,t_proc,t_prop",
            from port in Topology.Ports.Index()
            let link = port.Item.Link
            where link is not null
            select Row(Link(port.Index), PortConfig.Priorities, link.Rate.BitsPerSecond / 1e9m,
                Processing(port.Item.From) / (decimal)Nanosecond, link.CableDelay.Picoseconds / (decimal)Nanosecond));

        void Save(string kind, string header, IEnumerable<string> rows) =>
            Export.Write($"{prefix}-{kind}.csv", Encoding.UTF8.GetBytes(string.Concat(rows.Prepend(header).Select(row => row + '\n'))));
    }

    private static string Row(params object[] cells) =>
        string.Join(',', cells.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)));

    /// <summary>
    /// A window that runs over the cycle's end is written whole, since a frame must fit one row, and its end again from zero.
    /// </summary>
    private IEnumerable<string> Windows(int port)
    {
        var gate = plan.ConfigOf(port).Gates![draft.Goal.Priority];
        return from span in gate.Spans
               let start = span.From % gate.Cycle
               let end = start + span.Until - span.From
               from row in end > gate.Cycle ? [(0, end - gate.Cycle), (start, end)] : new[] { (Start: start, End: end) }
               orderby row.Start
               select Row(Link(port), draft.Goal.Priority, row.Start / Nanosecond, row.End / Nanosecond, gate.Cycle / Nanosecond);
    }

    private long Processing(int node) =>
        Topology.Nodes[node] is Switch device ? device.Latency.Picoseconds + (device.ForwardingRate?.TimePerFrame().Picoseconds ?? 0) : 0;

    private string Node(int node) => keepsNames ? Topology.Nodes[node].Name : node.ToString(CultureInfo.InvariantCulture);

    private string Link(int port) => $"\"({Node(Topology.Ports[port].From)}, {Node(Topology.Ports[port].To)})\"";
}

/// <summary>
/// Reads and writes the schedule files of tsnkit: <c>PREFIX-GCL.csv</c>, <c>-OFFSET</c>, <c>-QUEUE</c> and <c>-ROUTE</c>.
/// </summary>
public static class TsnkitSchedules
{
    /// <summary>Writes those four, <c>-DELAY</c>, and the <c>-streams</c> and <c>-topology</c> whose numbers they use.</summary>
    /// <exception cref="InputException">There is no schedule, or it uses what tsnkit lacks.</exception>
    public static void SaveTsnkit(this GateSchedule schedule, string prefix) => new TsnkitWriter(schedule.Found).Write(prefix);

    /// <summary>
    /// This scenario with the gates, offsets, priorities and paths of a schedule whose numbers are its nodes' and flows' names.
    /// </summary>
    /// <exception cref="InputException">Everything that is wrong, each with its place and cure.</exception>
    public static Scenario WithTsnkitSchedule(this Scenario scenario, string prefix) => new TsnkitReader(scenario, prefix).Read();
}
