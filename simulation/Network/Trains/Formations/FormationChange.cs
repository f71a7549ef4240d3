namespace TrainNetLab;

/// <summary>
/// Something that the crew does during a run. Give one of <see cref="Couple"/>, <see cref="Uncouple"/> and <see cref="Inhibit"/>.
/// </summary>
/// <param name="At">When.</param>
public sealed record FormationChange(Time At) : IWritten
{
    /// <summary>The consist, from 2, that couples to the one ahead. If this is its first change, it starts uncoupled.</summary>
    public int? Couple { get; init; }

    /// <summary>The consist, from 2, that uncouples from the one ahead, with all behind it.</summary>
    public int? Uncouple { get; init; }

    /// <summary>Whether a new inauguration is inhibited from now on.</summary>
    public bool? Inhibit { get; init; }

    Origin IWritten.Origin { get; init; }
}

public sealed partial record Formation
{
    /// <summary>When a new inauguration is inhibited.</summary>
    internal Downtime Inhibited() => Spans(Changes.Where(change => change.Inhibit is not null), change => change.Inhibit == true, false);

    /// <summary>When a consist, counted from 0, is not coupled to the one ahead.</summary>
    internal Downtime Uncoupled(int consist) =>
        Spans(Changes.Where(change => (change.Couple ?? change.Uncouple) == consist + 1), change => change.Couple is null, true);

    private static Downtime Spans(IEnumerable<FormationChange> changes, Func<FormationChange, bool> begins, bool mayStartSo)
    {
        var ordered = changes.OrderBy(change => change.At).ToList();
        var spans = ordered.Select((change, place) =>
            (change, Until: ordered.ElementAtOrDefault(place + 1)?.At.Picoseconds ?? Calendar.Never))
            .Where(span => begins(span.change)).Select(span => (From: span.change.At.Picoseconds, span.Until));
        if (mayStartSo && ordered is [var first, ..] && !begins(first))
            spans = spans.Prepend((0, first.At.Picoseconds));
        return new Downtime(spans.Where(span => span.Until > span.From));
    }
}
