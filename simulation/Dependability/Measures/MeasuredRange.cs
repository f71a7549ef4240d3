namespace TrainNetLab.Dependability;

/// <summary>A transition whose rate was measured.</summary>
/// <param name="Jump">The transition, at the measured value.</param>
/// <param name="Place">Its place among the chain's jumps; null if its rate is zero, so that it is none of them.</param>
/// <param name="Low">The lower end of the rate's interval.</param>
/// <param name="High">The upper end.</param>
internal sealed record MeasuredJump(Jump Jump, int? Place, double Low, double High);

/// <summary>
/// The least and the greatest answer with each measured rate at either end of its interval. Rates of one name move together.
/// </summary>
internal sealed record MeasuredRange(Answer Low, Answer High, IReadOnlyList<string> Notes)
{
    private const int MostRates = 8;

    /// <summary>Null if the chain has no measured rate.</summary>
    public static MeasuredRange? Of(ChainMeasure measure)
    {
        var chain = measure.Chain.Parts;
        if (chain.Measured.Count == 0)
            return null;
        var rates = chain.Measured.GroupBy(one =>
            one.Jump.Name ?? $"{chain.States.Names[one.Jump.From]} → {chain.States.Names[one.Jump.To]}")
            .ToList();
        if (rates.Count > MostRates)
        {
            throw new InputException($"The chain has {rates.Count} measured rates, and a range is found for at most {MostRates}. "
                + "Give some as plain values, such as rate.High.PerHour().");
        }
        var places = chain.Measured.Select(one => one.Place).ToHashSet();
        var certain = chain.Jumps.All.Where((_, place) => !places.Contains(place)).ToList();
        Answer[] answers = [measure.With(chain.Jumps.All), .. Enumerable.Range(0, 1 << rates.Count).Select(AtCorner)];
        var high = answers.MaxBy(answer => answer.Value)!;
        string?[] notes =
        [
            $"The range has each measured rate at either end of its 95% interval: "
                + $"{Figures.List([.. rates.Select(rate => rate.Key)], MostRates)}.",
            high.Note is { } note && note != answers[0].Note ? $"At its upper end: {note}" : null,
            .. rates.Where(rate => rate.All(one => one.Place is null))
                .Select(rate => $"Warning: no {rate.Key} were seen, so the value takes their rate as zero. Go by the range."),
        ];
        return new(answers.MinBy(answer => answer.Value)!, high, [.. notes.OfType<string>()]);

        Answer AtCorner(int corner) => measure.With(certain.Concat(
            rates.SelectMany((rate, i) =>
                rate.Select(one => one.Jump with { Rate = (corner >> i) % 2 == 0 ? one.Low : one.High }))
                .Where(jump => jump.Rate > 0)));
    }
}
