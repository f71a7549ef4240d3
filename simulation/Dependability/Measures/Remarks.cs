namespace TrainNetLab.Dependability;

/// <summary>
/// What a reader must know when a number follows from the chain's shape, and not from its rates. Null if nothing.
/// </summary>
internal static class Remarks
{
    public static string? Join(params IEnumerable<string?> remarks) =>
        string.Join(' ', remarks.OfType<string>().Distinct()) is { Length: > 0 } all ? all : null;

    public static string? OnChain(ChainParts chain) => Join(
        chain.Jumps.Matrix.Entries == 0
            ? "No transition leads from one state to another, so the chain stays where it starts."
            : null,
        chain.Starts.Length > 1
            ? $"This is the mean over {chain.Starts.Length:N0} starting states, each as likely as another."
            : null,
        chain.Kind == ChainKind.Unstated
            ? "The file does not say whether its numbers are rates or probabilities. The answer holds for both, "
                + "a step being a unit of time."
            : null);

    public static string? OnLabel(ChainParts chain, string label, bool[] set) =>
        !set.Contains(true) ? $"\"{label}\" holds in no state, so none can be reached."
        : !set.Contains(false) ? $"\"{label}\" holds in every state."
        : !CanReach(chain, state => set[state]) ? $"No state of \"{label}\" can be reached from the start."
        : !CanReach(chain, state => !set[state]) ? $"\"{label}\" holds in every state that can be reached from the start."
        : null;

    public static string? OnTarget(ChainParts chain, string label, bool[] target) =>
        OnLabel(chain, label, target) ?? (chain.Starts.All(state => target[state]) ? $"\"{label}\" holds at the start." : null);

    /// <param name="chain">The chain.</param>
    /// <param name="name">A reward, or a label that stands for one.</param>
    /// <param name="atInstant">Whether the value is asked for at one time, when no transition is under way.</param>
    public static string? OnReward(ChainParts chain, string name, bool atInstant = false)
    {
        double[] values = atInstant ? chain.Reward(name) : chain.Earnings(name);
        return !chain.Rewards.ContainsKey(name) ? OnLabel(chain, name, chain.Pick(name))
            : chain.TransitionRewards.ContainsKey(name) ? atInstant
                ? $"The transition rewards of \"{name}\" are left out: at an instant, only state rewards count."
                : $"The transition rewards of \"{name}\" count at each transition."
            : !CanReach(chain, state => values[state] != 0) ? $"The reward \"{name}\" is 0 in every state that can be reached."
            : null;
    }

    /// <summary>Where a chain ends, unless it moves on for ever in the same set of states.</summary>
    public static string? OnEnd(ChainParts chain, IReadOnlyList<int[]> closed) => closed switch
    {
        { Count: > 1 } =>
            $"The chain ends in one of {closed.Count:N0} closed classes of states, which it never leaves. "
            + "This is the mean over them, and depends on the start.",
        [[var only]] when chain.Jumps.Matrix.Entries > 0 =>
            $"The chain ends in state {chain.States.Names[only]}, which has no way out.",
        _ => null,
    };

    private static bool CanReach(ChainParts chain, Func<int, bool> wanted)
    {
        double[] start = chain.Start();
        return chain.Jumps.Matrix.ReachableFrom(state => start[state] > 0).Index()
            .Any(state => state.Item && wanted(state.Index));
    }
}
