using TrainNetLab.Dependability;
using static System.FormattableString;

namespace TrainNetLab.Interactive;

/// <summary>Draws a chain's states as boxes, and its transitions as arrows in the colours of their rates' names.</summary>
internal sealed class StateDiagram
{
    private const int MostStates = 40, MostArrows = 200, LongestName = 32, PageWidth = 900;
    private const double BoxHeight = 32, LetterWidth = 7.2, SmallLetterWidth = 6.4, Top = 30, Line = 19;
    private const string Ink = "currentColor", Halo = "paint-order:stroke;stroke:var(--paper,#fff);stroke-width:3px";

    private readonly ChainParts chain;
    private readonly string? highlight;
    private readonly List<Jump> arrows;
    private readonly Dictionary<string, string> colours = [];

    private StateDiagram(ChainParts chain, string? highlight)
    {
        (this.chain, this.highlight) = (chain, highlight);
        arrows =
        [
            .. chain.Jumps.All.Where(jump => jump.From != jump.To).GroupBy(jump => jump with { Rate = 0 })
                .Select(alike => alike.Key with { Rate = alike.Sum(jump => jump.Rate) }).Take(MostArrows + 1),
        ];
        foreach (string name in arrows.Select(arrow => arrow.Name).OfType<string>().Distinct())
            colours[name] = Palette.Of(name, colours.Values);
    }

    public static Drawing Draw(ChainParts chain, string? highlight)
    {
        highlight ??= chain.Labels.ContainsKey("failed") ? "failed" : null;
        return chain.Count <= MostStates && new StateDiagram(chain, highlight) is { arrows.Count: <= MostArrows } diagram
            ? new Drawing(chain.Summary, diagram.Svg())
            : throw new InputException(
                $"{chain.Summary}. A diagram holds {MostStates} states and {MostArrows} transitions. "
                + "Draw a smaller case, or chart the likeliest states with Steady().Plot().");
    }

    private string Svg()
    {
        bool[] tinted = highlight is null ? new bool[chain.Count] : chain.Pick(highlight);
        var layout = Arrange(acrossThePage: true);
        if (layout.Width > PageWidth && Arrange(acrossThePage: false) is var upright && upright.Width < layout.Width)
            layout = upright;
        string numbers = chain.Kind switch
        {
            ChainKind.Continuous => "Rates are per hour.",
            ChainKind.Discrete => "Numbers are the probabilities of a step; loops are not drawn.",
            _ => "Numbers are rates or probabilities.",
        };
        string key = $"{numbers} The start has a heavy border{(highlight is null ? "" : $"; red marks \"{highlight}\"")}.";
        double width = Math.Ceiling(Math.Max(layout.Width, Math.Max(key.Length * SmallLetterWidth, chain.Name.Length * 8)));
        var (legend, keyY) = Legend(width, Top + layout.Height + Line);
        return string.Join('\n', (string[])
        [
            Invariant($"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {keyY + 8:0}\" width=\"{width}\" role=\"img\" ")
                + $"aria-label=\"{TableView.Encode(chain.Summary)}\" "
                + "font-family=\"Inter Variable,Helvetica,Arial,sans-serif\" font-size=\"11\">",
            Text(0, 16, chain.Name, Ink, "font-size=\"14\" font-weight=\"600\""),
            Invariant($"<g transform=\"translate(0,{Top})\" text-anchor=\"middle\">"),
            .. arrows.Select((arrow, i) => $"<path d=\"{layout.Shaft(i)}\" fill=\"none\" stroke=\"{Colour(arrow)}\" stroke-width=\"1.3\"/>"
                + $"<path d=\"{layout.Head(i)}\" fill=\"{Colour(arrow)}\"/>"),
            .. arrows.Select((arrow, i) => Text(layout.Caption(i).X, layout.Caption(i).Y + 4, Caption(arrow), Ink, $"style=\"{Halo}\"")),
            .. tinted.Select((tint, state) => Box(state, layout.Centre(state), tint)),
            "</g>",
            .. legend,
            Text(0, keyY, key, Ink, "opacity=\"0.7\""),
            "</svg>",
        ]);
    }

    private StateLayout Arrange(bool acrossThePage)
    {
        int[] depth = [.. Enumerable.Range(0, chain.Count).Select(state => chain.Starts.Contains(state) ? 0 : chain.Count)];
        for (int round = 0; round < chain.Count; round++)
            arrows.ForEach(arrow => depth[arrow.To] = Math.Min(depth[arrow.To], depth[arrow.From] + 1));
        var layout = new StateLayout();
        for (int state = 0; state < chain.Count; state++)
            layout.AddBox(BoxWidth(state), BoxHeight);
        foreach (var arrow in arrows)
        {
            bool backwards = (depth[arrow.To], arrow.To).CompareTo((depth[arrow.From], arrow.From)) < 0;
            layout.AddArrow(arrow.From, arrow.To, Caption(arrow).Length * SmallLetterWidth, backwards);
        }
        layout.Run(acrossThePage);
        return layout;
    }

    private (List<string> Svg, double NextY) Legend(double width, double y)
    {
        List<string> svg = [];
        double x = 0;
        foreach (var (name, colour) in colours)
        {
            double length = 38 + (Shortened(name).Length * SmallLetterWidth);
            if (x > 0 && x + length > width)
                (x, y) = (0, y + Line);
            svg.Add(Invariant($"<path d=\"M{x:0.#},{y - 4:0.#}h18\" stroke=\"{colour}\" stroke-width=\"2\"/>"));
            svg.Add(Text(x + 23, y, Shortened(name), Ink));
            x += length;
        }
        return (svg, svg.Count > 0 ? y + Line : y);
    }

    private string Box(int state, (double X, double Y) centre, bool tinted)
    {
        string name = chain.States.Names[state], labels = chain.LabelsOf(state), colour = tinted ? Palette.Bad : Palette.Muted;
        double width = BoxWidth(state), border = chain.Starts.Contains(state) ? 3 : 1.2;
        return $"<g><title>{TableView.Encode(labels.Length > 0 ? $"{name}: {labels}" : name)}</title>"
            + Invariant($"<rect x=\"{centre.X - (width / 2):0.#}\" y=\"{centre.Y - (BoxHeight / 2):0.#}\" width=\"{width:0.#}\" ")
            + Invariant($"height=\"{BoxHeight}\" rx=\"8\" fill=\"{colour}\" fill-opacity=\"0.14\" ")
            + Invariant($"stroke=\"{colour}\" stroke-width=\"{border}\"/>")
            + Text(centre.X, centre.Y + 4.5, Shortened(name), Ink, "font-size=\"13\"") + "</g>";
    }

    private double BoxWidth(int state) => Math.Max(48, 22 + (Shortened(chain.States.Names[state]).Length * LetterWidth));

    private string Colour(Jump arrow) => arrow.Name is null ? Palette.Muted : colours[arrow.Name];

    private static string Caption(Jump arrow) => LongUnits.Short(arrow.Rate);

    private static string Shortened(string name) => name.Length > LongestName ? $"{name[..(LongestName - 1)]}…" : name;

    private static string Text(double x, double y, string text, string colour, string more = "") =>
        Invariant($"<text x=\"{x:0.#}\" y=\"{y:0.#}\" fill=\"{colour}\" {more}>{TableView.Encode(text)}</text>");
}
