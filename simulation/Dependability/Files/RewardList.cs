using System.Collections.Immutable;

namespace TrainNetLab.Dependability;

/// <summary>Collects the reward structures of an explicit model. Each may have rewards on states and on transitions.</summary>
internal sealed class RewardList(ChainFile file, ChainParts chain)
{
    private const long MostValues = 200_000_000;

    private static readonly Correction TransitionRewardsCount =
        new(1, "A Markov chain's transition rewards are read, and counted.");

    private readonly Dictionary<string, double[]> onStates = [], onJumps = [];
    private readonly Dictionary<string, Problem> unclear = [];
    private long values;

    /// <summary>
    /// Each jump's two states and its number, packed and sorted. A dictionary of ten million would take gigabytes.
    /// </summary>
    private ulong[]? sortedJumps;

    /// <summary>The name of a structure that has none of its own, by its place among all of them.</summary>
    public static string Unnamed(int index, int count) => count == 1 ? "reward" : $"reward{index + 1}";

    /// <summary>Reads entries of the form "state reward".</summary>
    public void ReadStates(string name, ExplicitText text, IEnumerable<string[]> entries)
    {
        double[] rewards = Room(chain.Count);
        foreach (string[] words in entries)
        {
            int state = words.Length == 2 ? text.State(words[0], chain.Count) : throw text.Unlike("3 0.5");
            rewards[state] = rewards[state] == 0
                ? text.Number(words[1])
                : throw text.Fault("this state has a reward already. Remove one.");
        }
        Keep(onStates, name, rewards, text);
    }

    /// <summary>Reads entries of the form "from to reward".</summary>
    public void ReadTransitions(string name, ExplicitText text, IEnumerable<string[]> entries)
    {
        Dictionary<(int From, int To), int> given = [];
        double[] rewards = Room(chain.Jumps.All.Count);
        foreach (string[] words in entries)
        {
            if (words.Length != 3)
                throw text.Unlike("3 4 0.5");
            var (from, to, reward) =
                (text.State(words[0], chain.Count), text.State(words[1], chain.Count), text.Number(words[2]));
            int earlier = given.GetValueOrDefault((from, to));
            if (JumpBetween(from, to, earlier) is { } jump)
                (rewards[jump], given[(from, to)]) = (reward, earlier + 1);
            else if (reward != 0)
                throw text.Fault($"the chain has no transition {from} → {to} for this reward. Export both files again.");
        }
        // PRISM lists only rewards that are not 0, and without their actions, so the others' places cannot be told.
        foreach (var (from, to) in given.Keys.Where(pair => JumpBetween(pair.From, pair.To, given[pair]) is not null).Take(1))
        {
            Doubt(name, text.Problem(
                $"several transitions lead from state {from} to state {to}, and the file does not say which of them earns "
                + $"\"{name}\". Export the model with PRISM's option actions=false, which merges them."));
        }
        Keep(onJumps, name, rewards, text);
    }

    /// <summary>Adds a structure that has a reward for each state and for each of the chain's jumps.</summary>
    public void Add(string name, ExplicitText text, Func<int, double> inState, Func<Jump, double> onJump)
    {
        Book((long)chain.Count + chain.Jumps.All.Count);
        Keep(onStates, name, [.. Enumerable.Range(0, chain.Count).Select(inState)], text);
        Keep(onJumps, name, [.. chain.Jumps.All.Select(onJump)], text);
    }

    /// <summary>Refuses every question about one structure, and no others.</summary>
    public void Doubt(string name, Problem reason) => unclear.TryAdd(name, reason);

    public ChainParts Build()
    {
        var earned = onJumps.Where(reward => reward.Value.Any(value => value != 0)).ToDictionary();
        if (earned.Count > 0 || onJumps.Keys.Except(onStates.Keys).Any())
            TransitionRewardsCount.Note();
        var rewarded = chain;
        foreach (string name in onStates.Keys.Union(onJumps.Keys))
        {
            // Beside what transitions earn an hour, a state's reward is an amount an hour too.
            double hours = earned.ContainsKey(name) ? file.HoursPerUnit : 1;
            double[]? rewards = onStates.GetValueOrDefault(name);
            rewarded = rewarded.WithReward(name, state => (rewards?[state] ?? 0) / hours);
        }
        return rewarded with
        {
            TransitionRewards = chain.TransitionRewards.AddRange(earned),
            Unclear = unclear.ToImmutableDictionary(),
        };
    }

    private static ulong Packed(int from, int to, int number) => ((ulong)from << 44) | ((ulong)to << 24) | (uint)number;

    /// <summary>The number of a jump from one state to another, after skipping some; null if there are no more.</summary>
    private int? JumpBetween(int from, int to, int skipped)
    {
        sortedJumps ??= [.. chain.Jumps.All.Select((jump, number) => Packed(jump.From, jump.To, number)).Order()];
        ulong first = Packed(from, to, 0);
        int found = Array.BinarySearch(sortedJumps, first), at = (found < 0 ? ~found : found) + skipped;
        return at < sortedJumps.Length && sortedJumps[at] < Packed(from, to + 1, 0) ? (int)(sortedJumps[at] - first) : null;
    }

    private void Keep(Dictionary<string, double[]> kept, string name, double[] rewards, ExplicitText text)
    {
        if (kept.TryGetValue(name, out double[]? earlier) && !earlier.SequenceEqual(rewards))
            Doubt(name, text.Problem($"the reward \"{name}\" is given here and elsewhere, with different values. Remove one."));
        kept[name] = rewards;
    }

    private double[] Room(int count)
    {
        Book(count);
        return new double[count];
    }

    private void Book(long count)
    {
        if ((values += count) > MostValues)
            throw file.Refusal("there are too many rewards for a chain of this size. Export only those that you need.");
    }
}
