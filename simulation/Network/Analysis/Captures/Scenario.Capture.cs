namespace TrainNetLab;

public sealed partial record Scenario
{
    /// <summary>
    /// Runs one replication, and keeps the frames that cross some links: <c>scenario.Capture(["K1"]).Save("k1.pcapng")</c>.
    /// It is the same run that a study makes, so the times agree with the results.
    /// </summary>
    /// <param name="links">Each is a link (<c>a-sw</c> or its name), one direction (<c>a->sw</c>), or a node for all its links. Null
    /// for all.</param>
    /// <param name="from">The earliest time of arrival to keep.</param>
    /// <param name="to">The time at which to stop; null for when the network has drained.</param>
    /// <param name="replication">Which replication, counted from 0.</param>
    /// <param name="cancellation">Stops the run.</param>
    public Capture Capture(
        IEnumerable<string>? links = null, Time from = default, Time? to = null, int replication = 0,
        CancellationToken cancellation = default)
    {
        if (from < Time.Zero || to <= from)
            throw new InputException($"The capture starts at {from}{(to is null ? "" : $" and ends at {to}")}. Give 0 s ≤ start < end.");
        if (replication < 0)
            throw new InputException($"There is no replication {replication}. Count from 0.");
        var plan = Plan;
        var ports = links?.SelectMany(link => PortsNamed(link, plan.Topology)) ?? Enumerable.Range(0, plan.Topology.Ports.Length);
        return new FrameRecorder(plan, replication, ports.ToHashSet(), from, to).Record(cancellation);
    }

    // Names may hold dashes themselves, so the text is compared with each link's spellings, and is never split.
    internal static List<int> PortsNamed(string text, Topology topology, string purpose = "to capture")
    {
        string wanted = Plain(text);
        var ends = topology.Ports.Select(port => (From: topology.Nodes[port.From].Name, To: topology.Nodes[port.To].Name)).ToList();
        var ports = topology.Find(text) is { } node
            ? [.. topology.Outgoing[node].SelectMany(port => new[] { port, port ^ 1 })]
            : Enumerable.Range(0, ends.Count)
                .Where(port => Spellings(ends[port].From, ends[port].To).Contains(wanted) || topology.LinkName(port) == text).ToList();
        if (ports.Count > 0)
            return ports;
        var known = Enumerable.Range(0, ends.Count / 2).Select(link => topology.LinkName(2 * link))
            .Concat(ends.Select(e => e.From).Distinct());
        throw new InputException($"There is no link \"{text}\" {purpose}. {Spelling.Suggest(text, known)}");

        static string[] Spellings(string from, string to) => [Plain($"{from}->{to}"), Plain($"{from}-{to}"), Plain($"{to}-{from}")];

        static string Plain(string name) => name.Replace(" ", "").Replace("→", "->").Replace('–', '-');
    }
}
