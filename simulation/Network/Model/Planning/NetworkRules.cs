namespace TrainNetLab;

/// <summary>What a scenario's nodes, links and faults must satisfy.</summary>
internal static class NetworkRules
{
    public static void CheckNodes(Review review, Topology topology)
    {
        foreach (var (index, node) in topology.Nodes.Index())
        {
            var part = review.Of(node, $"node {node.Name}");
            CheckName(part, node.Name, isFirst: topology[node.Name] == index);
            part.Range(nameof(node.Buffer), node.Buffer, 0, long.MaxValue);
            if (node is Switch device)
            {
                part.Rate(nameof(device.ForwardingRate), device.ForwardingRate);
                part.Range(nameof(device.Latency), device.Latency, Time.Zero, Limits.Latency);
            }
            if (node is AccessPoint accessPoint)
                CheckRadio(part, accessPoint);
            if (node.Wifi is not null && part.Node(nameof(node.Wifi), node.Wifi, topology) is { } joined)
            {
                part.Require(topology.Nodes[joined] is AccessPoint, nameof(node.Wifi),
                    $"joins {node.Wifi}, which is no access point. Give that node \"kind: access-point\".");
                part.Require(!topology.IsBridge(index), nameof(node.Wifi), "is a bridge, and only stations join Wi-Fi. Give it a link.");
            }
        }
    }

    public static void CheckName(Review.Part part, string name, bool isFirst)
    {
        part.Require(!string.IsNullOrWhiteSpace(name) && name.Length <= Limits.Name, "Name",
            $"needs a name of 1 to {Limits.Name} characters.");
        part.Require(isFirst, "Name", "is named twice. Give each a name of its own.");
    }

    public static void CheckRadio(Review.Part part, AccessPoint radio)
    {
        part.Require(WifiTiming.Rates.Contains(radio.Rate), nameof(radio.Rate),
            $"has rate {radio.Rate}, which 802.11a and g lack. Use one of: {string.Join(", ", WifiTiming.Rates)}.");
        part.Choice(nameof(radio.Standard), radio.Standard);
        part.Chance(nameof(radio.FrameErrorRate), radio.FrameErrorRate);
        part.Range(nameof(radio.Attempts), radio.Attempts, 1, 255);
        part.Require(radio.Attempts is not null || radio.FrameErrorRate <= 0.99, nameof(radio.Attempts),
            "loses nearly every frame and would try it for ever. Limit the attempts.");
    }

    public static void CheckLinks(Review review, Topology topology)
    {
        foreach (var link in topology.Links)
        {
            var part = review.Of(link, $"link {link.Label}");
            part.Node(nameof(link.From), link.From, topology);
            part.Node(nameof(link.To), link.To, topology);
            part.Require(link.From != link.To, nameof(link.To), "joins a node to itself. Name another node.");
            part.Rate(nameof(link.Rate), link.Rate);
            part.Require(link.Length is null || link.Delay is null, nameof(link.Delay), "has both a length and a delay. Keep one.");
            part.Cable(nameof(link.Length), link.Length);
            part.Range(nameof(link.Delay), link.Delay, Time.Zero, Limits.Latency);
            part.Chance(nameof(link.LossRate), link.LossRate);
            if (link.Name is not null)
                CheckName(part, link.Name, isFirst: true);
        }
    }

    public static void CheckFault(Review review, Topology topology, Outage fault, Time duration)
    {
        var part = review.Of(fault, fault.Label.Length == 0 ? "a fault" : $"the fault of {fault.Label}");
        part.Require(fault.Every is null || fault.Babbler is not null, nameof(fault.Every),
            "has \"every\", which only a babbler has. Remove it, or name a flow as \"babbler\".");
        if (!fault.TakesDown)
        {
            part.Require(fault is { Node: null, Link: [] } and ({ Babbler: null } or { SyncLoss: null }), "",
                "has more than one of node, link, babbler and sync-loss. Give a fault for each.");
            if (fault.SyncLoss is { } clock)
                part.Node(nameof(fault.SyncLoss), clock, topology);
        }
        else if (fault is { Node: { } node, Link: [] })
        {
            part.Node(nameof(fault.Node), node, topology);
        }
        else if (fault is { Node: null, Link: [var one, var other] })
        {
            if ((part.Node(nameof(fault.Link), one, topology), part.Node(nameof(fault.Link), other, topology)) is ({ } a, { } b))
                part.Require(topology.PortBetween(a, b) is not null, nameof(fault.Link), "names no link. Give the two ends of one.");
        }
        else if (fault is { Node: null, Link: [var name] })
        {
            if (!topology.LinksByName.Contains(name))
            {
                part.Add(nameof(fault.Link), "names no link. Give the two ends of one, or its name. "
                    + Spelling.Suggest(name, topology.LinksByName.Select(link => link.Key)));
            }
        }
        else
        {
            part.Add(nameof(fault.Link), "needs either a node or the two ends of a link, such as \"node: sw\" or \"link: [a, sw]\".");
        }
        part.NotNegative(nameof(fault.At), fault.At);
        part.NotNegative(nameof(fault.Within), fault.Within);
        part.Positive(nameof(fault.Lasts), fault.Lasts);
        part.Positive(nameof(fault.MeanDowntime), fault.MeanDowntime);
        part.Require(fault.Lasts is null || fault.MeanDowntime is null, nameof(fault.Lasts), "has both lasts and mean-downtime. Keep one.");
        if (part.Positive(nameof(fault.MeanUptime), fault.MeanUptime)
            && (fault.MeanUptime, fault.Lasts ?? fault.MeanDowntime) is ({ } up, { } down))
        {
            part.Require(duration.TotalSeconds / (up.TotalSeconds + down.TotalSeconds) <= Limits.Failures, nameof(fault.MeanUptime),
                $"would strike more than {Limits.Failures:N0} times. Lengthen its uptime, or shorten the run.");
        }
    }
}
