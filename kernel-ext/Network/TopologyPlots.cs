using System.Globalization;
using System.Net;
using System.Text;
using Item = TrainNetLab.Interactive.TopologyTree.Item;

namespace TrainNetLab.Interactive;

/// <summary>Pictures of networks.</summary>
public static class TopologyPlots
{
    /// <summary>The nodes and links, with like devices folded into one.</summary>
    public static Drawing PlotTopology(this Scenario scenario) => new TopologyDrawing(scenario, null).Draw();

    /// <summary>The train's nodes and links, with like devices folded into one.</summary>
    public static Drawing PlotTopology(this Train train) => (train.ToScenario() with { Name = "the train" }).PlotTopology();

    /// <summary>The network with each link coloured by the load of its busier direction, and failed servers marked.</summary>
    public static Drawing PlotTopology(this ScenarioResult result) => new TopologyDrawing(result.Scenario, result).Draw();
}

/// <summary>Draws a <see cref="TopologyTree"/> from left to right, as SVG that reads in light and dark pages.</summary>
internal sealed class TopologyDrawing
{
    private const int RowHeight = 30, BoxHeight = 22, LinkLength = 112, Top = 34, LongestLabel = 24, MostBoxes = 600;

    private static readonly (double Below, string Colour, string Label)[] Loads =
    [
        (0.01, Palette.Muted, "under 1%"), (0.1, "#3b82d9", "to 10%"), (0.5, Palette.Good, "to 50%"), (0.9, "#e08a1e", "to 90%"),
        (double.PositiveInfinity, Palette.Bad, "above"),
    ];

    private readonly StringBuilder svg = new();
    private readonly Scenario scenario;
    private readonly ScenarioResult? result;
    private readonly Topology topology;
    private readonly TopologyTree tree;
    private readonly HashSet<string> failed, failing;
    private readonly int[] widths;

    public TopologyDrawing(Scenario scenario, ScenarioResult? result)
    {
        (this.scenario, this.result, topology) = (scenario, result, scenario.Plan.Topology);
        failed = [.. scenario.Train?.Failed ?? []];
        failing = [.. scenario.Faults.Select(fault => fault.Node).OfType<string>()];
        var servers = topology.Nodes.SkipLast(scenario.Nodes.Length).Where(node => node.Plural is null).Select(node => node.Name);
        tree = new TopologyTree(topology, failed.Concat(failing).Concat(servers).ToHashSet());
        widths = [.. tree.Items.GroupBy(item => item.Depth).OrderBy(column => column.Key)
            .Select(column => 20 + (7 * column.Max(item => Caption(item).Length)))];
    }

    public Drawing Draw()
    {
        string title = result is null ? $"The network of {scenario.Name}" : $"Load on the links of {scenario.Name}";
        bool fits = tree.Items.Count <= MostBoxes;
        int width = Math.Max(560, fits ? widths.Sum() + (LinkLength * (widths.Length - 1)) + 60 : 0);
        int height = Top + (fits ? (tree.Rows * RowHeight) + (result is null ? 0 : RowHeight) : RowHeight);
        Write($"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" role="img" """);
        Write($"""aria-label="{Encode(title)}" font-family="Inter, system-ui, sans-serif" font-size="12" fill="currentColor">""");
        Write($"""<text x="1" y="16" font-size="14" font-weight="600">{Encode(title)}</text>""");
        if (fits)
            DrawNetwork(height);
        else
            Write($"""<text x="1" y="{Top + 12}">It has {tree.Items.Count:N0} unlike parts, and a picture holds {MostBoxes}.</text>""");
        return new Drawing(title, svg.Append("</svg>").ToString());
    }

    private void DrawNetwork(int height)
    {
        foreach (var (from, to, port) in tree.Chords)
        {
            var (left, right) = from.Depth <= to.Depth ? (from, to) : (to, from);
            double x1 = Right(left), x2 = left.Depth == right.Depth ? Right(right) : Left(right);
            double pull = left.Depth == right.Depth ? 50 : -50;
            Stroke($"M{x1} {Middle(left)}C{x1 + 50} {Middle(left)} {x2 + pull} {Middle(right)} {x2} {Middle(right)}", [port]);
        }
        foreach (var item in tree.Items.Where(item => item.Parent is not null))
        {
            double x = Right(item.Parent!), y = Middle(item.Parent!), end = Middle(item);
            Stroke($"M{x} {y}C{x + 30} {y} {x + 14} {end} {x + 48} {end}H{Left(item)}", item.Ports);
            Write($"""<text x="{Left(item) - 6}" y="{end - 5}" text-anchor="end" """);
            Write($"""font-size="10.5" opacity="0.75">{LinkLabel(item.Ports)}</text>""");
        }
        tree.Items.ForEach(DrawBox);
        if (result is null)
            return;
        Write($"""<text x="1" y="{height - 6}">Load:</text>""");
        foreach (var (i, (_, colour, label)) in Loads.Index())
        {
            Write($"""<path d="M{44 + (i * 98)} {height - 10}h22" stroke="{colour}" stroke-width="3"/>""");
            Write($"""<text x="{72 + (i * 98)}" y="{height - 6}">{label}</text>""");
        }
    }

    private void DrawBox(Item item)
    {
        var node = topology.Nodes[item.Nodes[0]];
        bool bridge = topology.IsBridge(item.Nodes[0]), marked = failed.Contains(node.Name) || failing.Contains(node.Name);
        string colour = marked ? Palette.Bad : bridge ? "#3b82d9" : Palette.Muted;
        Write($"""<g><title>{Encode(item.Label)}</title><rect x="{Left(item)}" y="{Middle(item) - (BoxHeight / 2)}" """);
        Write($"""width="{widths[item.Depth]}" height="{BoxHeight}" rx="{(bridge ? 3 : 11)}" """);
        Write($"""stroke="{colour}" fill="{colour}" fill-opacity="0.14"/>""");
        Write($"""<text x="{Left(item) + (widths[item.Depth] / 2.0)}" y="{Middle(item) + 4}" text-anchor="middle" """);
        Write($"""font-weight="{(bridge ? 600 : 400)}" fill="{(marked ? colour : "currentColor")}">{Encode(Caption(item))}</text></g>""");
    }

    private void Stroke(FormattableString path, List<int> ports)
    {
        double? load = LoadOf(ports);
        string colour = load is null ? Palette.Muted : Loads.First(step => load < step.Below).Colour;
        string dashes = topology.Ports[ports[0]].Link is null ? "3 4" : "none";
        Write($"""<path d="{FormattableString.Invariant(path)}" fill="none" stroke="{colour}" """);
        Write($"""stroke-width="{(load >= 0.01 ? 2.5 : 1.2)}" stroke-dasharray="{dashes}"><title>{LinkLabel(ports)}</title></path>""");
    }

    private string LinkLabel(List<int> ports) => LoadOf(ports) is { } load
        ? load is > 0 and < 0.001 ? "under 0.1%" : (100 * load).ToString("0.#", CultureInfo.InvariantCulture) + "%"
        : topology.Ports[ports[0]].Link?.Rate.ToString() ?? "Wi-Fi";

    /// <summary>The busiest direction of some links; for Wi-Fi, the whole channel.</summary>
    private double? LoadOf(List<int> ports) => result is null ? null : ports.Max(port => topology.Ports[port] is { Link: null } air
        ? result.Link(topology.Nodes[topology.IsBridge(air.From) ? air.From : air.To].Name, "Wi-Fi").Utilisation
        : Math.Max(result.Links[port].Utilisation, result.Links[port ^ 1].Utilisation));

    private string Caption(Item item) => (item.Label.Length > LongestLabel ? $"{item.Label[..(LongestLabel - 1)]}…" : item.Label)
        + (failed.Contains(item.Label) ? " failed" : failing.Contains(item.Label) ? " fails" : "");

    private double Left(Item item) => 1 + widths.Take(item.Depth).Sum() + (LinkLength * item.Depth);

    private double Right(Item item) => Left(item) + widths[item.Depth];

    private static double Middle(Item item) => Top + (BoxHeight / 2) + Math.Round(item.Row * RowHeight);

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    private void Write(FormattableString markup) => svg.Append(FormattableString.Invariant(markup));
}
