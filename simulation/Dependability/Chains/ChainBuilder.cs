namespace TrainNetLab.Dependability;

/// <summary>Numbers states as they are first met, and collects the jumps between them.</summary>
internal sealed class ChainBuilder<TState> where TState : notnull
{
    private readonly Dictionary<TState, int> numbers = [];
    private readonly List<Jump> jumps = [];
    private readonly List<MeasuredJump> measured = [];

    public List<TState> States { get; } = [];

    public int Number(TState state)
    {
        if (numbers.TryGetValue(state, out int number))
            return number;
        if (States.Count == MarkovChain.MostStates)
            throw TooLarge($"{MarkovChain.MostStates:N0} states");
        States.Add(state);
        return numbers[state] = States.Count - 1;
    }

    /// <summary>Adds a jump. One with a rate of zero adds only its states, and not even those unless asked.</summary>
    public void Add(TState from, TState to, Rate rate, bool evenIfNever = true)
    {
        if (rate.Fault() is { } fault)
            throw new InputException($"The transition {from} → {to} has rate {rate}, {fault}");
        if (rate is { EventsPerHour: 0, Interval: null or (_, 0) } && !evenIfNever)
            return;
        if (jumps.Count == MarkovChain.MostJumps)
            throw TooLarge($"{MarkovChain.MostJumps:N0} transitions");
        var jump = new Jump(Number(from), Number(to), rate.EventsPerHour, rate.Name);
        if (rate.Interval is (var low, > 0 and var high))
            measured.Add(new MeasuredJump(jump, jump.Rate > 0 ? jumps.Count : null, low, high));
        if (jump.Rate > 0)
            jumps.Add(jump);
    }

    public ChainParts Build(Func<TState, string> name)
    {
        string[] names = [.. States.Select(name)];
        var seen = new HashSet<string>();
        return names.FirstOrDefault(each => !seen.Add(each)) is { } twice
            ? throw new InputException(
                $"Two different states are named \"{twice}\". Name each differently, and use states that compare by value: "
                + "numbers, tuples or records, not arrays or lists.")
            : new ChainParts("Markov chain", new StateNames(names), new Jumps(names.Length, jumps)) { Measured = measured };
    }

    private static InputException TooLarge(string limit) =>
        new($"The chain has more than the limit of {limit}. Check that its rule ends, or count like parts instead of naming each.");
}
