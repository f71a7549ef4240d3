namespace TrainNetLab.Dependability;

/// <summary>The probability of every state of a chain, and so of every label: <c>chain.Steady()["failed"]</c>.</summary>
public sealed class StateProbabilities : IResult
{
    private readonly ChainParts chain;
    private readonly string when;
    private readonly Solution solution;

    internal StateProbabilities(ChainParts chain, string when, Solution solution) =>
        (this.chain, this.when, this.solution) = (chain, when, solution);

    /// <summary>The probabilities, in the order of the chain's states.</summary>
    public IReadOnlyList<double> Values => solution.Values;

    /// <inheritdoc/>
    public string Fingerprint => solution.Values.Aggregate(new Fingerprinter(), (hash, value) => hash.Add(value)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables
    {
        get
        {
            var states = Table.Of(
                Title,
                Enumerable.Range(0, chain.Count),
                ("State", state => chain.States.Names[state]),
                ("Probability", state => solution.Values[state])) with
            {
                Notes = [.. new[] { solution.Note, Remarks.OnChain(chain), $"Solved by {solution.Method}." }.OfType<string>()],
            };
            return chain.Labels.IsEmpty ? [states] : [states, Table.Of(
                "Labels",
                chain.Labels,
                ("Label", label => label.Key),
                ("Probability", label => Sum(label.Value, inside: true)),
                ("Probability of the opposite", label => Sum(label.Value, inside: false)))];
        }
    }

    internal string Title => $"{chain.Name}: {when}";

    internal string[] Names => chain.States.Names;

    /// <summary>The probability of a state, a label, or a formula of them.</summary>
    public double this[string label] => Sum(chain.Pick(label), inside: true);

    /// <summary>The tables as plain text.</summary>
    public override string ToString() => string.Join("\n\n", Tables);

    private double Sum(bool[] set, bool inside) => Math.Min(1, Vectors.Dot(solution.Values, ChainParts.Indicator(set, inside)));
}
