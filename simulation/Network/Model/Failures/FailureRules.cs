using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>A part of a study of failure states.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Outages">What is down while it is.</param>
/// <param name="Rate">How often it fails.</param>
/// <param name="Repair">The mean time to repair it.</param>
internal sealed record StatePart(string Name, ImmutableArray<Outage> Outages, FailureRate? Rate, RepairTime? Repair)
{
    /// <summary>Its time down over its time up, in the long run.</summary>
    public double? Odds => Rate?.PerHour == 0 ? 0 : Rate?.PerHour * Repair?.Hours;
}

/// <summary>What a scenario's <see cref="Failures"/> must satisfy, and the parts that they stand for.</summary>
internal static class FailureRules
{
    public const int MostParts = 5_000;

    /// <summary>Checks the settings, and returns the parts that they list.</summary>
    public static List<StatePart> Check(Review review, Topology topology, Failures? failures)
    {
        List<StatePart> parts = [];
        if (failures is null)
            return parts;
        var whole = review.Of(failures, "\"failures\"");
        whole.Range(nameof(failures.UpTo), failures.UpTo, 0, int.MaxValue);
        whole.Require(failures.DownTo is null or (> 0 and <= 1), nameof(failures.DownTo),
            "has a down-to that is no probability. Give one above 0, such as 1e-9.");
        CheckRates(whole, failures.Rate, failures.Repair);
        HashSet<string> names = [];
        foreach (var listed in NullRules.Items(whole, nameof(failures.Parts), failures.Parts))
        {
            int before = review.Problems.Count;
            var unnamed = review.Of(listed, "a part that can fail");
            NullRules.Items(unnamed, nameof(listed.Link), listed.Link);
            NullRules.Items(unnamed, nameof(listed.Group), listed.Group);
            if (review.Problems.Count > before)
                continue;
            var part = unnamed with { Label = $"the part {listed.Name ?? listed.Node ?? string.Join('-', listed.Link)}".TrimEnd() };
            CheckRates(part, listed.Rate, listed.Repair);
            var outages = OutagesOf(part, listed, topology);
            if (review.Problems.Count > before)
                continue;
            string name = listed.Name ?? listed.Node ?? NameOf(listed.Link, topology);
            part.Require(!string.IsNullOrWhiteSpace(name) && name != "intact", nameof(listed.Name), "needs another name.");
            part.Require(names.Add(name), nameof(listed.Name), "is listed twice. List it once, or give each a name of its own.");
            parts.Add(new StatePart(name, outages, listed.Rate ?? failures.Rate, listed.Repair ?? failures.Repair));
        }
        return parts;
    }

    /// <summary>Some servers, every switch and every link between switches.</summary>
    public static List<StatePart> Usual(Topology topology, Failures failures, IEnumerable<string> servers)
    {
        var switches = topology.Nodes.Where(node => node is Switch { NeverFails: false }).Select(node => node.Name);
        var nodes = servers.Union(switches).Select(name => (name, Outage.Of(name)));
        var links = topology.LinksByName
            .Where(link =>
            link.Any(port => topology.Ports[port] is (var from, var to, { NeverFails: false }) && IsSwitch(from) && IsSwitch(to)))
            .Select(link => (topology.Find(link.Key) is null ? link.Key : $"link {link.Key}", Outage.OfCable(link.Key)));
        return [.. nodes.Concat(links).Select(part => new StatePart(part.Item1, [part.Item2], failures.Rate, failures.Repair))];

        bool IsSwitch(int node) => topology.Nodes[node] is Switch;
    }

    private static void CheckRates(Review.Part part, FailureRate? rate, RepairTime? repair)
    {
        part.Require(rate?.PerHour is null or 0 or (>= 1e-50 and <= 1e50), nameof(FailurePart.Rate),
            $"has rate {rate}. Give 0, or a rate from 1e-50 to 1e50 /h.");
        part.Require(repair?.Hours is null or (>= 1e-50 and <= 1e50), nameof(FailurePart.Repair),
            $"has repair {repair}. Give more than zero, such as \"24 h\".");
    }

    private static ImmutableArray<Outage> OutagesOf(Review.Part part, FailurePart listed, Topology topology)
    {
        switch (listed)
        {
            case { Node: { } node, Link: [], Group: [] }:
                part.Node(nameof(listed.Node), node, topology);
                return [Outage.Of(node)];
            case { Node: null, Link: [var one, var other], Group: [] }:
                if ((part.Node(nameof(listed.Link), one, topology), part.Node(nameof(listed.Link), other, topology)) is ({ } a, { } b))
                    part.Require(topology.PortBetween(a, b) is not null, nameof(listed.Link), "names no link. Give the two ends of one.");
                return [Outage.OfLink(one, other)];
            case { Node: null, Link: [var name], Group: [] }:
                if (!topology.LinksByName.Contains(name))
                    part.Add(nameof(listed.Link), $"names no link. {Spelling.Suggest(name, LinkNames())}");
                return [Outage.OfCable(name)];
            case { Node: null, Link: [], Group: [_, ..], Name: not null }:
                foreach (string name in listed.Group.Where(name => topology.Find(name) is null && !topology.LinksByName.Contains(name)))
                {
                    part.Add(nameof(listed.Group),
                        $"has \"{name}\", which is no node or link. {Spelling.Suggest(name, topology.Names.Concat(LinkNames()))}");
                }
                return [.. listed.Group.Select(name => topology.Find(name) is null ? Outage.OfCable(name) : Outage.Of(name))];
            default:
                part.Add("", "needs one of \"node: sw\", \"link: [a, sw]\", or a name and a \"group: [sw, a-sw]\".");
                return [];
        }

        IEnumerable<string> LinkNames() => topology.LinksByName.Select(link => link.Key);
    }

    private static string NameOf(ImmutableArray<string> link, Topology topology) =>
        link is [var one, var other] && topology.PortsBetween(topology[one], topology[other]) is [var only]
            ? topology.LinkName(only)
            : string.Join('-', link);
}
