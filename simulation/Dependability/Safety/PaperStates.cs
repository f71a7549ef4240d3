namespace TrainNetLab.Dependability;

/// <summary>A measure of a chain, beside what a paper says of it.</summary>
internal sealed record PaperRow(string Measure, double Chain, string? Formula, double? ByFormula, string? Printed);

/// <summary>What the two models of Lewiński and Perzyński share.</summary>
internal static class PaperStates
{
    public const string Sound = "both sound", OneFault = "one fault", Catastrophe = "catastrophe", Stopped = "stopped";

    public static MarkovChain Label(MarkovChain chain) => chain
        .WithLabel("catastrophic", Catastrophe)
        .WithLabel("safe-stop", Stopped)
        .WithLabel("failed", Catastrophe, Stopped);

    public static Findings Beside(string title, bool isPapers, PaperRow[] rows, string note) => new(Table.Of(
        title,
        rows,
        ("Measure", row => row.Measure),
        ("Chain", row => row.Chain),
        ("Paper's formula", row => row.Formula),
        ("Its value", row => row.ByFormula),
        ("Paper prints", row => isPapers ? row.Printed : null),
        ("Agree to 9 digits", row => row.ByFormula is { } formula and not double.NaN ? Agree(row.Chain, formula) : null)) with
    {
        Notes = [note],
    });

    private static bool Agree(double chain, double formula) =>
        chain == formula || (double.IsFinite(formula) && Math.Abs(chain - formula) <= 1e-10 * formula);
}
