namespace TrainNetLab.Interactive;

/// <summary>Lays out the labels and the title of an axis that has its place on the paper, and draws them.</summary>
internal sealed class AxisPrinter
{
    private const double TickLength = 2.5, SmallestLetters = 5;

    private static readonly Pen Grid = new(new(226, 226, 226), 0.4), Ink = new(Rgb.Black);

    private readonly Scale scale;
    private readonly bool isX, isNamed, isTurned;
    private readonly Lettering titleLetters, letters;
    private readonly List<Tick> ticks;
    private readonly string title;
    private readonly double labelDepth;

    /// <summary>A name that is longer than <paramref name="longestName"/> points is wrapped.</summary>
    public AxisPrinter(Scale scale, bool isX, string title, Lettering lettering, double longestName)
    {
        (this.scale, this.isX, titleLetters, letters) = (scale, isX, lettering, lettering);
        bool isHidden = scale.Axis["visible"].Flag == false;
        this.title = isHidden ? "" : lettering.Wrap(title, scale.Length);
        var named = isHidden || scale.Axis["showticklabels"].Flag == false ? [] : Ticks.Named(scale);
        isNamed = named is not null;
        ticks = named ?? Ticks.Numbered(scale, RoomFor);
        if (isNamed && ticks.Count > 1)
        {
            double pitch = ticks.Zip(ticks.Skip(1), Distance).Where(gap => gap > 0).DefaultIfEmpty(scale.Length).Min();
            double level = pitch - (lettering.Size / 3);
            isTurned = isX && !StandApart(ticks) && ticks.Exists(tick =>
                tick.Label.Split(' ').Max(lettering.Width) > level || lettering.Width(tick.Label) > 3 * level);
            if (!isX || isTurned)
            {
                // Crowded names get smaller, and then fewer.
                while (Crowding() > 1 && letters.Size > SmallestLetters)
                    letters = letters with { Size = Math.Max(SmallestLetters, letters.Size - 0.5) };
                int each = (int)Math.Ceiling(Crowding());
                (ticks, IsThinned) = ([.. Wrapped(longestName).Where((_, i) => i % each == 0)], each > 1);
            }
            else if (!StandApart(ticks))
            {
                ticks = Wrapped(level);
            }

            double Crowding() => Math.Max(1, 0.9 * Wrapped(longestName).Max(name => letters.Height(name.Label)) / pitch);
        }
        else if (isNamed)
        {
            ticks = Wrapped(isX ? scale.Length : longestName);
        }
        labelDepth = ticks.Select(tick => isX && !isTurned ? letters.Height(tick.Label) : letters.Width(tick.Label))
            .DefaultIfEmpty().Max();
    }

    /// <summary>Whether some names have had to be left out.</summary>
    public bool IsThinned { get; }

    /// <summary>Whether its names have had to shrink.</summary>
    public bool IsCrowded => letters.Size < titleLetters.Size;

    /// <summary>How far it reaches from the plot.</summary>
    public double Depth => LabelsEnd + (title.Length > 0 ? (titleLetters.Size / 4) + titleLetters.Height(title) : 0);

    /// <summary>How far the labels of an x axis reach beyond its right end.</summary>
    public double Overhang => isTurned ? 0
        : ticks.Select(tick => scale.At(tick.Value) + (letters.Width(tick.Label) / 2) - scale.Ends.To).Append(0).Max();

    private double LabelsEnd => TickLength + 1.5 + labelDepth;

    public void DrawGrid(Sheet sheet, Area plot)
    {
        if (!(scale.Axis["showgrid"].Flag ?? (!isNamed || !isX)))
            return;
        foreach (double at in ticks.Where(tick => tick.Label.Length > 0).Select(tick => scale.At(tick.Value)))
            sheet.Line(Grid, isX ? [(at, plot.Top), (at, plot.Bottom)] : [(plot.Left, at), (plot.Right, at)]);
    }

    /// <summary>
    /// Draws it at an edge of the plot. <paramref name="outwards"/> is -1 at the left, and 1 at the right or below.
    /// </summary>
    public void Draw(Sheet sheet, double edge, int outwards)
    {
        foreach (var tick in ticks)
        {
            double at = scale.At(tick.Value);
            sheet.Line(Ink, Place(at, 0), Place(at, tick.Label.Length > 0 ? TickLength : TickLength / 2));
            var pin = isX && !isTurned ? (0.5, 0) : (isX || outwards < 0 ? 1.0 : 0, 0.5);
            sheet.Text(tick.Label, letters, Place(at, TickLength + 1.5), pin, turned: isTurned);
        }
        sheet.Text(title, titleLetters, Place(scale.AtShare(0.5), Depth), (0.5, outwards < 0 ? 0 : 1), turned: !isX);

        (double, double) Place(double along, double beyond) => isX ? (along, edge + beyond) : (edge + (outwards * beyond), along);
    }

    private double RoomFor(string number) =>
        isX ? Math.Max(letters.Width(number) + (0.8 * letters.Size), 2.6 * letters.Size) : 1.9 * letters.Size;

    private double Distance(Tick a, Tick b) => Math.Abs(scale.At(a.Value) - scale.At(b.Value));

    /// <summary>Whether level names keep clear of each other, and of the paper's edges.</summary>
    private bool StandApart(List<Tick> names) =>
        letters.Width(names[0].Label) / 2 < scale.At(names[0].Value)
        && names.Zip(names.Skip(1), (a, b) => Distance(a, b) - ((letters.Width(a.Label) + letters.Width(b.Label)) / 2))
            .All(gap => gap > letters.Size / 3);

    private List<Tick> Wrapped(double width) => ticks.ConvertAll(tick => tick with { Label = letters.Wrap(tick.Label, width) });
}
