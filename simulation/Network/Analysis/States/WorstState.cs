namespace TrainNetLab;

/// <summary>The failure states in which a flow's messages take longest, of those in which any arrive.</summary>
/// <param name="Flow">The flow's name.</param>
/// <param name="Misses">In how many states some of its messages are late, lost or not sent.</param>
/// <param name="State">The state with its largest simulated delay; null if nothing ever arrived.</param>
/// <param name="Delay">That delay.</param>
/// <param name="BoundState">The state with its largest bound, or the first in which it has none.</param>
/// <param name="Bound">That bound; null if it has none there.</param>
public sealed record WorstState(string Flow, int Misses, string? State, Time? Delay, string? BoundState, Time? Bound)
{
    /// <summary>Of equally bad states, the one with the fewest parts down is named.</summary>
    internal static List<WorstState> AllOf(StateSpace space, IReadOnlyList<FailureState> states, Func<FailureState, int, Time?>? bound)
    {
        int[] misses = new int[space.Rows.Count];
        var (simulated, bounded) = (new (Time Delay, int Set)?[misses.Length], new (Time Delay, int Set)?[misses.Length]);
        var unbounded = new Time(long.MaxValue);
        foreach (var state in states)
        {
            for (int row = 0; row < misses.Length; row++)
            {
                bool missed = state.Misses(row);
                foreach (var member in state.Class.Members)
                {
                    misses[member.RowOf(row)] += missed ? 1 : 0;
                    if (state.MaxDelay(row) is not { } delay)
                        continue;
                    Keep(ref simulated[member.RowOf(row)], delay, member.Set);
                    if (bound is not null)
                        Keep(ref bounded[member.RowOf(row)], bound(state, row) ?? unbounded, member.Set);
                }
            }
        }
        return [.. space.Rows.Select((series, row) =>
            new WorstState(series.Name, misses[row], NameOf(simulated[row]), simulated[row]?.Delay,
            NameOf(bounded[row]), bounded[row]?.Delay == unbounded ? null : bounded[row]?.Delay))];

        string? NameOf((Time Delay, int Set)? worst) => worst is var (_, set) ? space.NameOf(set) : null;

        static void Keep(ref (Time Delay, int Set)? worst, Time delay, int set)
        {
            if (worst is not { } known || delay > known.Delay || (delay == known.Delay && set < known.Set))
                worst = (delay, set);
        }
    }
}
