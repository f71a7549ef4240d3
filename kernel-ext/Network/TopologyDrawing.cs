using System.Globalization;
using System.Net;
using System.Text;
using Item = TrainNetLab.Interactive.TopologyTree.Item;

namespace TrainNetLab.Interactive;

/// <summary>
/// Draws a <see cref="TopologyTree"/> from left to right, as SVG that reads in light and dark pages. Where rings matter, or the nodes
/// have positions, it follows a <see cref="TopologyLayout"/>.
/// </summary>
internal sealed class TopologyDrawing
{
    private const int RowHeight = 30, BoxHeight = TopologyLayout.BoxHeight, LinkLength = 112, Top = 34, LongestLabel = 24;
    private const int MostBoxes = 600, MeshLeft = 30, MeshTop = Top + 12;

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
    private readonly TopologyPaint? paint;
    private readonly TopologyLayout? mesh;

    public TopologyDrawing(Scenario scenario, ScenarioResult? result, TopologyPaint? paint = null)
    {
        (this.scenario, this.result, this.paint, topology) = (scenario, result, paint, scenario.Plan.Topology);
        failed = [.. scenario.Train?.Failed ?? []];
        failing = paint is InstantPaint ? [] : [.. scenario.Faults.Select(fault => fault.Node).OfType<string>()];
        var servers = topology.Nodes.SkipLast(scenario.Nodes.Length).Where(node => node.Plural is null).Select(node => node.Name);
        tree = new TopologyTree(scenario, failed.Concat(failing).Concat(servers).Concat(paint?.Named(topology) ?? [])
            .Concat(scenario.Services.SelectMany(service => service.Servers)));
        widths = [.. tree.Items.GroupBy(item => item.Depth).OrderBy(column => column.Key)
            .Select(column => column.Max(item => TopologyLayout.WidthOf(Caption(item))))];
        bool usesRings = paint is not null || scenario.Train is null || NetworkRecovery.IsNeededBy(scenario.Plan);
        bool isDrawn = topology.Nodes.Any(node => scenario.Positions.ContainsKey(node.Name));
        if (tree.Items.Count <= MostBoxes && (isDrawn || (usesRings && tree.Chords.Any())))
            mesh = new TopologyLayout(scenario, tree, Caption);
    }

    private bool HasLegend => result is not null || paint is not null;

    /// <summary>A mesh leaves this label out, as its labels would crowd each other: that of an idle link, or the commonest rate.</summary>
    private string? UsualLabel => field ??= paint is not null ? null
        : result is not null ? "0%" : tree.Links.CountBy(link => LinkLabel(link.Ports)).DefaultIfEmpty().MaxBy(label => label.Value).Key;

    public Drawing Draw()
    {
        string title = paint?.Title ?? (result is null ? $"The network of {scenario.Name}" : $"Load on the links of {scenario.Name}");
        bool fits = tree.Items.Count <= MostBoxes;
        int width = Math.Max(560, fits ? widths.Sum() + (LinkLength * (widths.Length - 1)) + 60 : 0);
        int height = Top + (fits ? (tree.Rows * RowHeight) + (HasLegend ? RowHeight : 0) : RowHeight);
        if (mesh is not null)
            (width, height) = (Math.Max(560, mesh.Width + (2 * MeshLeft)), MeshTop + mesh.Height + RowHeight + 6);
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
        if (mesh is null)
            DrawBranches();
        else
            DrawMesh();
        tree.Items.ForEach(DrawBox);
        if (!HasLegend && mesh is not null && UsualLabel is not null)
            Write($"""<text x="1" y="{height - 6}" opacity="0.75">Links with no label are {UsualLabel}.</text>""");
        if (!HasLegend)
            return;
        var (heading, marks) = paint?.Legend ?? ("Load", [.. Loads.Select(step => new TopologyPaint.Mark(step.Colour, step.Label))]);
        Write($"""<text x="1" y="{height - 6}">{heading}:</text>""");
        foreach (var (i, (colour, label, dashes)) in marks.Index())
        {
            Write($"""<path d="M{44
                + (i * 98)} {height - 10}h22" stroke="{colour}" stroke-width="{(paint is null ? WidthOfLoad(i) : 3)}" """);
            Write($"""stroke-dasharray="{dashes ?? "none"}"/>""");
            Write($"""<text x="{72 + (i * 98)}" y="{height - 6}">{label}</text>""");
        }
    }

    private void DrawBranches()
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
    }

    /// <summary>Links run from edge to edge of their boxes. Several between two boxes bend apart.</summary>
    private void DrawMesh()
    {
        foreach (var parallel in tree.Links.GroupBy(link => link.From.Nodes[0] < link.To.Nodes[0]
            ? (link.From, link.To)
            : (From: link.To, To: link.From), link => link.Ports))
        {
            var ((x1, y1), (x2, y2)) = (Edge(parallel.Key.From, parallel.Key.To), Edge(parallel.Key.To, parallel.Key.From));
            foreach (var (place, ports) in parallel.Index())
            {
                double bend = Math.Min(0.3, 60 / double.Hypot(x2 - x1, y2 - y1)) * (place - ((parallel.Count() - 1) / 2.0));
                var (x, y) = (((x1 + x2) / 2) + (bend * (y2 - y1)), ((y1 + y2) / 2) - (bend * (x2 - x1)));
                Stroke($"M{x1:0.#} {y1:0.#}Q{x:0.#} {y:0.#} {x2:0.#} {y2:0.#}", ports);
                if (LinkLabel(ports) == UsualLabel)
                    continue;
                // A label stands beside a steep link, and above a flat one on the side where the link falls away.
                bool isFlat = Math.Abs(y2 - y1) < 0.2 * Math.Abs(x2 - x1), falls = (y2 - y1) * (x2 - x1) > 0;
                Write($"""<text x="{x
                    + (isFlat ? 0 : falls ? 6 : -6):0.#}" y="{y - (isFlat ? 8 : 2):0.#}" font-size="10.5" opacity="0.75" """);
                Write($"""text-anchor="{(isFlat ? "middle" : falls ? "start" : "end")}">{LinkLabel(ports)}</text>""");
            }
        }

        (double X, double Y) Edge(Item item, Item towards)
        {
            var (dx, dy) = (Centre(towards) - Centre(item), Middle(towards) - Middle(item));
            double share = Math.Min(0.5, Math.Min(Width(item) / 2.0 / Math.Abs(dx), BoxHeight / 2.0 / Math.Abs(dy)));
            return (Centre(item) + (share * dx), Middle(item) + (share * dy));
        }
    }

    private void DrawBox(Item item)
    {
        var node = topology.Nodes[item.Nodes[0]];
        bool bridge = topology.IsBridge(item.Nodes[0]), marked = failed.Contains(node.Name) || failing.Contains(node.Name);
        var mark = paint?.OfNode(item.Nodes[0]);
        string colour = paint is not null ? mark?.Colour ?? Palette.Muted : marked ? Palette.Bad : bridge ? "#3b82d9" : Palette.Muted;
        Write($"""<g><title>{Encode(item.Label)}</title><rect x="{Left(item)}" y="{Middle(item) - (BoxHeight / 2)}" """);
        Write($"""width="{Width(item)}" height="{BoxHeight}" rx="{(bridge ? 3 : 11)}" """);
        Write($"""stroke="{colour}" fill="{colour}" fill-opacity="{(mark is null ? 0.14 : 0.3)}"/>""");
        Write($"""<text x="{Centre(item)}" y="{Middle(item) + 4}" text-anchor="middle" """);
        Write($"""font-weight="{(bridge ? 600 : 400)}" fill="{(marked ? colour : "currentColor")}">{Encode(Caption(item))}</text></g>""");
    }

    private void Stroke(FormattableString path, List<int> ports)
    {
        double? load = LoadOf(ports);
        var mark = paint?.OfLink(ports[0]);
        int step = load is null ? 0 : Array.FindIndex(Loads, limit => load < limit.Below);
        var (colour, width) = mark is null ? (Loads[step].Colour, WidthOfLoad(step)) : (mark.Colour, 2.5);
        string dashes = mark?.Dashes ?? (topology.Ports[ports[0]].Link is null ? "3 4" : "none");
        Write($"""<path d="{FormattableString.Invariant(path)}" fill="none" stroke="{colour}" """);
        Write($"""stroke-width="{width}" stroke-dasharray="{dashes}"><title>{LinkLabel(ports)}</title></path>""");
    }

    /// <summary>A busier link is also wider, so that the picture reads in grey.</summary>
    private static double WidthOfLoad(int step) => 1.25 + (0.75 * step);

    private string LinkLabel(List<int> ports) => paint is not null ? Encode(paint.OfLink(ports[0])?.Text ?? "")
        : LoadOf(ports) is { } load ? load is > 0 and < 0.001
            ? "under 0.1%"
            : (100 * load).ToString("0.#", CultureInfo.InvariantCulture) + "%"
        : topology.Ports[ports[0]].Link?.Rate.ToString() ?? "Wi-Fi";

    /// <summary>The busiest direction of some links; for Wi-Fi, the whole channel.</summary>
    private double? LoadOf(List<int> ports) => result is null ? null : ports.Max(port => topology.Ports[port] is { Link: null } air
        ? result.Link(topology.Nodes[topology.IsBridge(air.From) ? air.From : air.To].Name, "Wi-Fi").Utilisation
        : Math.Max(result.Links[port].Utilisation, result.Links[port ^ 1].Utilisation));

    private string Caption(Item item) => (item.Label.Length > LongestLabel ? $"{item.Label[..(LongestLabel - 1)]}…" : item.Label)
        + (failed.Contains(item.Label) ? " failed" : failing.Contains(item.Label) ? " fails" : "")
        + (paint?.OfNode(item.Nodes[0]) is { } mark ? $" · {mark.Text}" : "");

    private int Width(Item item) => mesh?.BoxOf(item.Nodes[0]).Width ?? widths[item.Depth];

    private double Left(Item item) =>
        MeshLeft + mesh?.BoxOf(item.Nodes[0]).X - (Width(item) / 2.0) ?? 1 + widths.Take(item.Depth).Sum() + (LinkLength * item.Depth);

    private double Centre(Item item) => Left(item) + (Width(item) / 2.0);

    private double Right(Item item) => Left(item) + Width(item);

    private double Middle(Item item) => MeshTop + mesh?.BoxOf(item.Nodes[0]).Y ?? Top + (BoxHeight / 2) + Math.Round(item.Row * RowHeight);

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    private void Write(FormattableString markup) => svg.Append(FormattableString.Invariant(markup));
}
