using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>Lets a file refer to a node in another letter case, or to node 14 as <c>14.0</c>, where only one node can be meant.</summary>
internal sealed class NodeSpellings(ImmutableArray<Node> nodes, ImmutableArray<Link> links)
{
    private readonly HashSet<string> exact = [.. nodes.Select(node => node.Name)];
    private readonly HashSet<string?> linkNames = [.. links.Select(link => link.Name)];
    private readonly ILookup<string, string> alike = nodes.ToLookup(node => Loose(node.Name), node => node.Name);

    /// <summary>A part brings nodes of its own, so beside one, only exact names are safe.</summary>
    public static Scenario Unify(Scenario scenario) =>
        scenario.Parts.Count == 0 ? new NodeSpellings(scenario.Nodes, scenario.Links).Apply(scenario) : scenario;

    private Scenario Apply(Scenario scenario) => scenario with
    {
        Nodes = [.. scenario.Nodes.Select(node => node.Wifi is null ? node : node with { Wifi = Meant(node.Wifi) })],
        Links = [.. scenario.Links.Select(link => link with { From = Meant(link.From), To = Meant(link.To) })],
        Flows = [.. scenario.Flows.Select(flow =>
            flow with { From = Meant(flow.From), To = Meant(flow.To), Path = Meant(flow.Path), Paths = Meant(flow.Paths) })],
        Recovery = [.. scenario.Recovery.Select(entry => entry with { Nodes = Meant(entry.Nodes) })],
        Faults = [.. scenario.Faults.Select(f => f with { Node = f.Node is null ? null : Meant(f.Node), Link = Meant(f.Link) })],
        Ports = [.. scenario.Ports.Select(ports => ports with { At = Meant(ports.At), Towards = Meant(ports.Towards) })],
        Clocks =
        [
            .. scenario.Clocks.Select(clock =>
                clock with { At = Meant(clock.At), Grandmaster = clock.Grandmaster is null ? null : Meant(clock.Grandmaster) }),
        ],
    };

    private ImmutableArray<string> Meant(ImmutableArray<string> names) =>
        names.IsDefault ? names : [.. names.Select(name => linkNames.Contains(name) ? name : Meant(name))];

    private FlowPaths? Meant(FlowPaths? paths) => paths is { Count: > 0 } ? FlowPaths.Create([.. paths.Select(Meant)]) : paths;

    private string Meant(string name) => !exact.Contains(name) && alike[Loose(name)].ToList() is [var only] ? only : name;

    private static string Loose(string name) =>
        Numerals.Split(name) is (var number, "") && Numerals.Read(number, '.') is { } value && decimal.IsInteger(value)
            ? FormattableString.Invariant($"{value:F0}")
            : name.ToUpperInvariant();
}
