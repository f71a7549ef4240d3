using System.Text.RegularExpressions;

namespace TrainNetLab.Interactive;

/// <summary>
/// An axis of a plotly.js figure: it turns values into numbers, finds their range, and places them on the paper.
/// </summary>
internal sealed partial class Scale
{
    private const double Padding = 0.04;

    private readonly Dictionary<string, int> places = [];
    private double least = double.PositiveInfinity, most = double.NegativeInfinity;
    private bool padsLeast, padsMost;
    private (double From, double To)? range;

    /// <summary>The values are all that the traces put on the axis. They tell whether it holds names.</summary>
    public Scale(Spec axis, IEnumerable<Spec> values)
    {
        Axis = axis;
        string? type = axis["type"].Text;
        var texts = values.Where(value => value.Exists).ToList();
        string? word = texts.Find(value => value.Number is null && value.Text is not ("NaN" or "Infinity" or "-Infinity")).Text;
        if (type == "date" || (type is null or "-" && Date().IsMatch(word ?? "")))
            throw Spec.Unsupported("an axis of dates");
        if (type == "multicategory" || texts.Exists(value => value.IsList))
            throw Spec.Unsupported("an axis with two levels of names");
        IsLog = type == "log";
        if (type != "category" && (word is null || type is "linear" or "log"))
            return;
        if (axis["categoryorder"].Text is not (null or "array" or "trace") and var order)
            throw Spec.Unsupported($"names in the order \"{order}\"");
        Names = [.. axis["categoryarray"].Items.Concat(texts).Select(value => value.Text ?? "").Distinct()];
        places = Names.Index().ToDictionary(name => name.Item, name => name.Index);
        Include(-0.5, padded: false);
        Include(Names.Count - 0.5, padded: false);
    }

    public Spec Axis { get; }

    public bool IsLog { get; }

    /// <summary>The names on an axis of categories, which stand at 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Names { get; }

    /// <summary>Where the two ends of the range lie on the paper.</summary>
    public (double From, double To) Ends { get; set; } = (0, 1);

    public double Length => Math.Abs(Ends.To - Ends.From);

    /// <summary>The values at the two ends; their logarithms on a logarithmic axis. It is fixed when it is first read.</summary>
    public (double From, double To) Range => range ??= FindRange();

    public double Read(Spec value) =>
        value.Text is { } name && places.TryGetValue(name, out int place) ? place : value.Number ?? double.NaN;

    /// <summary>Widens the range to hold a value, with or without some room beyond it.</summary>
    public void Include(double value, bool padded = true)
    {
        double at = Linear(value);
        if (!double.IsFinite(at))
            return;
        if (at < least)
            (least, padsLeast) = (at, padded);
        if (at > most)
            (most, padsMost) = (at, padded);
    }

    /// <summary>A value's place on the paper. Zero and below lie far beyond the low end of a logarithmic axis.</summary>
    public double At(double value)
    {
        double share = (Linear(value) - Range.From) / (Range.To - Range.From);
        return AtShare(double.IsInfinity(share) ? 10 * Math.Sign(share) : share);
    }

    public double AtShare(double share) => Ends.From + (share * (Ends.To - Ends.From));

    public bool Shows(double value) => Math.Abs(At(value) - AtShare(0.5)) <= Length * 0.500_001;

    private double Linear(double value) => IsLog ? Math.Log10(Math.Max(value, 0)) : value;

    private (double, double) FindRange()
    {
        if (Axis["rangemode"].Text == "tozero")
            Include(0, padded: false);
        double spare = IsLog || least == 0 ? 1 : Math.Abs(least) / 2;
        var (from, to) = least < most ? (least, most) : least == most ? (least - spare, most + spare) : (0, 1);
        (from, to) = (from - (padsLeast ? Padding * (to - from) : 0), to + (padsMost ? Padding * (to - from) : 0));
        var stated = (From: Axis["range"].At(0).Number ?? from, To: Axis["range"].At(1).Number ?? to);
        return Axis["autorange"].Text == "reversed" ? (to, from) : stated.From != stated.To ? stated : (from, to);
    }

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d")]
    private static partial Regex Date();
}
