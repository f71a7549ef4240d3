namespace TrainNetLab;

/// <summary>The use of one direction of a link in the counted time, or of an access point's channel.</summary>
public sealed class LinkResult
{
    private LinkResult(string from, string to, string name, double utilisation, double mbps) =>
        (From, To, Name, Utilisation, Mbps) = (from, to, name, utilisation, mbps);

    /// <summary>The node that sends, or the access point.</summary>
    public string From { get; }

    /// <summary>The node that receives, or "Wi-Fi".</summary>
    public string To { get; }

    /// <summary>The link's name, such as <c>s1-s2</c>.</summary>
    public string Name { get; }

    /// <summary>The share of the time that it was busy, preambles and gaps included, from 0 to 1.</summary>
    public double Utilisation { get; }

    /// <summary>The rate of whole frames, without preamble or gap.</summary>
    public double Mbps { get; }

    /// <summary>The most that waited at the port in any replication; null for Wi-Fi.</summary>
    public Size? QueuePeak { get; private init; }

    /// <summary>How often an express frame cut another short, in all replications.</summary>
    public long Preemptions { get; private init; }

    /// <summary>Whether another link joins the same two nodes.</summary>
    internal bool IsParallel { get; private init; }

    private double Capacity { get; init; }

    internal static List<LinkResult> AllOf(Topology topology, PortCounts[] ports, CellCounts[] cells, double seconds)
    {
        return [.. ports.Select(OfPort), .. cells.Zip(topology.Nodes.OfType<AccessPoint>(), OfCell)];

        LinkResult OfPort(PortCounts counts, int index)
        {
            var (from, to, link) = topology.Ports[index];
            long onTheWire = counts.Bytes + (counts.Frames * (Wire.Preamble + Wire.Gap)) + (counts.Preemptions * Wire.CutOverhead);
            double utilisation = Math.Min(1, onTheWire * 8.0 / link!.Rate.BitsPerSecond / seconds);
            return new(topology.Nodes[from].Name, topology.Nodes[to].Name, topology.LinkName(index), utilisation, Rate(counts.Bytes))
            {
                QueuePeak = new Size(counts.PeakBytes),
                Preemptions = counts.Preemptions,
                IsParallel = topology.HasParallelLinks && topology.PortsBetween(from, to).Count > 1,
                Capacity = link.Rate.BitsPerSecond,
            };
        }

        LinkResult OfCell(CellCounts counts, AccessPoint radio) =>
            new(radio.Name, "Wi-Fi", radio.Name, Math.Min(1, (double)counts.Busy / 1e12 / seconds), Rate(counts.Bytes));

        double Rate(long bytes) => bytes * 8 / 1e6 / seconds;
    }

    /// <summary>
    /// Several links from one node to another as one: their summed rate, the share of their summed capacity, the highest peak.
    /// </summary>
    internal static LinkResult Together(IReadOnlyList<LinkResult> links) => links is [var only] ? only : new(
        links[0].From,
        links[0].To,
        string.Join(", ", links.Select(link => link.Name).Distinct()),
        links.Sum(link => link.Utilisation * link.Capacity) / links.Sum(link => link.Capacity),
        links.Sum(link => link.Mbps))
    {
        QueuePeak = links.MaxBy(link => link.QueuePeak?.Bytes)!.QueuePeak,
        Preemptions = links.Sum(link => link.Preemptions),
    };
}
