namespace TrainNetLab.Dependability;

/// <summary>How one rate moves a measure.</summary>
public sealed record RateEffect
{
    internal RateEffect(string rate, double elasticity, double halved, double doubled) =>
        (Rate, Elasticity, Halved, Doubled) = (rate, elasticity, halved, doubled);

    /// <summary>The rate's name, or its transition.</summary>
    public string Rate { get; }

    /// <summary>The measure's change in percent for each percent more of the rate.</summary>
    public double Elasticity { get; }

    /// <summary>The measure with half the rate.</summary>
    public double Halved { get; }

    /// <summary>The measure with twice the rate.</summary>
    public double Doubled { get; }
}

/// <summary>How a measure changes with each rate. Rates that share a name vary together; any other varies alone.</summary>
public sealed class Sensitivity : IResult
{
    private const int MostRates = 50;
    private const double Nudge = 1.0 / 1024;

    internal Sensitivity(ChainMeasure measure)
    {
        Measure = measure;
        if (measure.Chain.Parts.IsDiscrete)
            throw new InputException("Sensitivity varies rates, and a discrete-time chain has none. Compare two chains instead.");
        if (measure.Value == 0 || !double.IsFinite(measure.Value))
            throw new InputException($"{measure}. A relative change of that has no meaning; choose another measure.");
        var jumps = measure.Chain.Parts.Jumps.All;
        var states = measure.Chain.States;
        string[] owners = [.. jumps.Select(jump => jump.Name ?? $"{states[jump.From]} → {states[jump.To]}")];
        string[] rates = [.. owners.Distinct()];
        if (rates.Length > MostRates)
        {
            throw new InputException(
                $"The chain has {rates.Length:N0} separate rates, and sensitivity varies at most {MostRates}. "
                + "Name the rates that belong together: 1e-5.PerHour().Named(\"failure\").");
        }
        Effects = [.. rates.Select(Vary).OrderByDescending(effect => Math.Abs(effect.Elasticity))];

        RateEffect Vary(string rate)
        {
            Answer Times(double factor) => measure.With(jumps.Select((j, i) => owners[i] == rate ? j with { Rate = j.Rate * factor } : j));
            Answer more = Times(1 + Nudge), less = Times(1 - Nudge);
            // A probability near 1 shows its change only in its complement.
            double change = measure.Complement < 0.5 ? less.Complement!.Value - more.Complement!.Value : more.Value - less.Value;
            double scale = measure.Complement < 0.5 ? measure.Complement.Value : Math.Abs(measure.Value);
            double elasticity = Math.Abs(change) <= 1e-13 * scale ? 0 : change / (2 * Nudge * measure.Value);
            return new RateEffect(rate, elasticity, Times(0.5).Value, Times(2).Value);
        }
    }

    /// <summary>Each rate's effect, the strongest first.</summary>
    public IReadOnlyList<RateEffect> Effects { get; }

    /// <inheritdoc/>
    public string Fingerprint =>
        Effects.Aggregate(new Fingerprinter(), (hash, e) => hash.Add(e.Elasticity).Add(e.Halved).Add(e.Doubled)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        Table.Of(
            $"{Measure.Chain.Name}: sensitivity to each rate",
            Effects,
            ("Rate", effect => effect.Rate),
            ("Elasticity", effect => effect.Elasticity),
            (Measure.Header("If halved"), effect => effect.Halved),
            (Measure.Header("If doubled"), effect => effect.Doubled)) with
        {
            Notes = [$"{Measure}.", "An elasticity of 2 means that 1% more of the rate gives 2% more of the measure."],
        },
    ];

    internal ChainMeasure Measure { get; }

    /// <summary>The effect of the rate with this name.</summary>
    public RateEffect this[string rate] => Effects.FirstOrDefault(effect => effect.Rate == rate)
        ?? throw new InputException($"There is no rate \"{rate}\". {Spelling.Suggest(rate, Effects.Select(effect => effect.Rate))}");

    /// <summary>The table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();
}
