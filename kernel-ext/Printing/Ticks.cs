using System.Globalization;

namespace TrainNetLab.Interactive;

/// <summary>A mark on an axis. A minor one has no label.</summary>
internal readonly record struct Tick(double Value, string Label);

/// <summary>Chooses the round numbers of an axis, as many as have room.</summary>
internal static class Ticks
{
    private static readonly int[] DecadeSteps = [1, 2, 3, 5, 10, 20, 50, 100];

    /// <summary>The ticks of an axis whose labels are names. Null if they are the values themselves.</summary>
    public static List<Tick>? Named(Scale scale)
    {
        var (values, texts) = (scale.Axis["tickvals"], scale.Axis["ticktext"]);
        var stated = values.Items.Zip(texts.Items, (value, text) => new Tick(scale.Read(value), Lettering.Read(text.Text ?? "")))
            .ToList();
        bool areValues = stated.TrueForAll(tick => new Spec(tick.Label.Replace(",", "")).Number == tick.Value);
        var ticks = stated.Count > 0 && !(scale.IsLog && areValues) ? stated
            : scale.Names?.Select((name, place) => new Tick(place, Lettering.Read(name)));
        return ticks?.Where(tick => scale.Shows(tick.Value)).ToList();
    }

    /// <param name="scale">An axis that has its place on the paper.</param>
    /// <param name="room">How much of the axis a label takes.</param>
    public static List<Tick> Numbered(Scale scale, Func<string, double> room)
    {
        var (low, high) = (Math.Min(scale.Range.From, scale.Range.To), Math.Max(scale.Range.From, scale.Range.To));
        var stated = scale.Axis["tickvals"].Items.Select(value => value.Number).OfType<double>();
        var choices = scale.IsLog
            ? Logarithmic(low, high).Concat(Linear(Math.Pow(10, low), Math.Pow(10, high)))
            : Linear(low, high);
        var candidates = choices.Prepend(stated).Select(values => Labelled(scale, [.. values.Where(scale.Shows).Order()]))
            .Where(ticks => ticks.Count >= 2).Take(20).ToList();
        var chosen = candidates.Find(Fit) ?? candidates.LastOrDefault()?.Take(1).ToList() ?? [];
        var minor = scale.IsLog && scale.Length / (high - low) > 14 ? Decades(low, high, [1, 2, 3, 4, 5, 6, 7, 8, 9]) : [];
        return [.. chosen, .. minor.Where(scale.Shows).Select(value => new Tick(value, ""))];

        bool Fit(List<Tick> ticks) => ticks.Zip(ticks.Skip(1), Clearance).All(gap => gap >= 0);
        double Clearance(Tick a, Tick b) =>
            Math.Abs(scale.At(a.Value) - scale.At(b.Value)) - ((room(a.Label) + room(b.Label)) / 2);
    }

    private static IEnumerable<IEnumerable<double>> Linear(double low, double high) => Steps.From((high - low) / 12).Take(6)
        .Select(step => Enumerable.Range(0, 14).Select(i => (Math.Floor(low / step) + i) * step));

    private static IEnumerable<IEnumerable<double>> Logarithmic(double low, double high) => DecadeSteps
        .Select(step => Decades(low, high, [1]).Where(value => Math.Round(Math.Log10(value)) % step == 0))
        .Prepend(high - low is > 0.7 and < 3 ? Decades(low, high, [1, 2, 5]) : []);

    private static IEnumerable<double> Decades(double low, double high, int[] digits) =>
        Enumerable.Range((int)Math.Floor(low), (int)Math.Min(high - low + 2, 700))
            .SelectMany(_ => digits, (power, digit) => digit * Math.Pow(10, power));

    private static List<Tick> Labelled(Scale scale, List<double> values)
    {
        bool isPercent = scale.Axis["tickformat"].Text?.EndsWith('%') == true;
        double[] shown = [.. values.Select(value => Rounded(isPercent ? 100 * value : value))];
        double[] sizes = [.. shown.Select(Math.Abs).Where(size => size > 0).DefaultIfEmpty(1)];
        bool isPlain = sizes.Max() < (scale.IsLog ? 1e6 : 1e7) && (scale.IsLog ? sizes.Min() >= 0.01 : sizes.Max() >= 1e-3);
        return [.. values.Zip(shown, (value, number) => new Tick(value, Lettering.Read(scale.Axis["tickprefix"].Text ?? "")
            + Text(number).Replace('-', '−') + (isPercent ? "%" : "") + Lettering.Read(scale.Axis["ticksuffix"].Text ?? "")))];

        string Text(double number)
        {
            if (number == 0)
                return "0";
            if (isPlain)
            {
                return number.ToString($"N{(scale.IsLog ? Decimals(number) : shown.Max(Decimals))}",
                    CultureInfo.InvariantCulture);
            }
            string[] parts = number.ToString("0.#############e0", CultureInfo.InvariantCulture).Split('e');
            return $"{(parts[0] == "1" ? "" : $"{parts[0]}×")}10{Lettering.Raised}{parts[1]}{Lettering.Level}";
        }

        static double Rounded(double number) =>
            double.Parse(number.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

        static int Decimals(double number) =>
            Enumerable.Range(0, 15).FirstOrDefault(count => Math.Round(number, count) == number, 15);
    }
}
