using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TrainNetLab;

/// <summary>
/// When flows send by themselves. Flows with one period keep their order for ever, so they are sorted once into a round;
/// only the rounds, which are few, compete in a tournament tree. Of simultaneous messages, first messages come first, in the order of
/// their flows; then the flow whose previous message is oldest. A periodic flow's times are readings of its node's clock.
/// </summary>
internal sealed class Sources
{
    // The leaves, in the second half, are the rounds. Every other entry holds the earlier of its two children, and entry 1 the winner.
    private readonly (long Time, int Round)[] tree;
    private readonly Round[] rounds;
    private readonly long duration;

    public Sources(RunContext context)
    {
        var plan = context.Plan;
        duration = plan.Scenario.Duration.Picoseconds;
        Offsets = new long[plan.Routes.Length];
        List<Round> rounds = [];
        Dictionary<(long Period, long Start, NodeClock? Clock), List<Member>> periodic = [];
        for (int index = 0; index < plan.Routes.Length; index++)
        {
            var route = plan.Routes[index];
            if (route.Flow is not { Period: { } period } flow)
                continue;
            long offset = Offsets[index] = flow.Offset.Picoseconds + (flow is { RandomOffset: true, Trace: null }
                ? context.Random($"offset {flow.PhaseOwner ?? flow.Name}").Uniform(period).Picoseconds
                : 0);
            var clock = MessageTimes.FollowsClock(flow) ? context.Clocks.Of(route.Source) : null;
            if (flow.Arrivals == Arrivals.Poisson || flow.HasOwnTimes)
            {
                var times = new MessageTimes(context, flow, offset, clock is null ? duration : clock.Read(duration - 1) + 1);
                long first = times.Next();
                while (first < clock?.Read(0))
                    first = times.Next();
                rounds.Add(new Round([new Member(0, index, flow.IsAlreadyRunning)], period.Picoseconds, first, times) { Clock = clock });
                continue;
            }
            // A clock that starts ahead may have passed some messages, which are not sent.
            offset += (Math.Max(0, (clock?.Read(0) ?? 0) - offset) + period.Picoseconds - 1) / period.Picoseconds * period.Picoseconds;
            var key = (period.Picoseconds, offset - (offset % period.Picoseconds), clock);
            (CollectionsMarshal.GetValueRefOrAddDefault(periodic, key, out _) ??= [])
                .Add(new Member(offset % period.Picoseconds, index, flow.IsAlreadyRunning));
        }
        foreach (var ((period, start, clock), members) in periodic)
        {
            members.Sort();
            rounds.Add(new Round([.. members], period, start, null) { Clock = clock });
        }
        foreach (var (seniority, round) in rounds.OrderByDescending(r => r.Period).ThenByDescending(r => r.Start).Index())
            round.Seniority = plan.Routes.Length + seniority;
        // Rounds that never come fill the leaves up to a power of two.
        int leaves = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, rounds.Count));
        this.rounds = [.. rounds, .. Enumerable.Repeat(new Round([default], 0, duration, null), leaves - rounds.Count)];
        tree = [.. Enumerable.Repeat((Calendar.Never, 0), 2 * leaves)];
        for (int round = 0; round < leaves; round++)
            Update(round);
    }

    /// <summary>When each route's flow starts in this replication.</summary>
    public long[] Offsets { get; }

    public long NextTime { get; private set; }

    /// <summary>The route that sends at <see cref="NextTime"/>, and how many messages it has sent before.</summary>
    [MethodImpl(Hot.Path)]
    public int Take(out int cycle)
    {
        int winner = tree[1].Round;
        var round = rounds[winner];
        int route = round.Members[round.Next].Route;
        cycle = (int)round.Cycle;
        if (++round.Next == round.Members.Length)
            round.Restart();
        Update(winner);
        return route;
    }

    /// <summary>Carries a round's next time from its leaf up to the root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Update(int winner)
    {
        var (tree, round) = (this.tree, rounds[winner]);
        long time = round.Start + round.Members[round.Next].Phase;
        if (round.Clock is { } clock)
            time = TrueTime(clock, time);
        if (time >= duration)
            time = Calendar.Never;
        for (int at = rounds.Length + winner; at > 1; at >>= 1)
        {
            tree[at] = (time, winner);
            var rival = tree[at ^ 1];
            long loses = rival.Time == time ? LosesTie(winner, rival.Round) : Branchless.IfLess(rival.Time, time);
            (time, winner) = (Branchless.Choose(loses, rival.Time, time), (int)Branchless.Choose(loses, rival.Round, winner));
        }
        tree[1] = (NextTime = time, winner);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private long TrueTime(NodeClock clock, long reading) => reading > clock.Read(duration - 1) ? duration : clock.When(reading);

    [MethodImpl(Hot.Path)]
    private long LosesTie(int round, int rival) => Branchless.IfLess(rounds[rival].Rank, rounds[round].Rank);

    private readonly record struct Member(long Phase, int Route, bool IsAlreadyRunning) : IComparable<Member>
    {
        public int CompareTo(Member other) => Phase != other.Phase ? Phase.CompareTo(other.Phase) : Route - other.Route;
    }

    /// <summary>Flows that share a period, in the order of their phases; or one flow with times of its own.</summary>
    private sealed class Round(Member[] members, long period, long start, MessageTimes? times)
    {
        public readonly Member[] Members = members;
        public readonly long Period = period;
        public long Start = start, Cycle;
        public int Next, Seniority;

        public NodeClock? Clock { get; init; }

        public int Rank => Cycle == 0 && !Members[Next].IsAlreadyRunning ? Members[Next].Route : Seniority;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Restart()
        {
            Next = 0;
            Cycle++;
            Start = times is null ? Start + Period : times.Next();
        }
    }
}
