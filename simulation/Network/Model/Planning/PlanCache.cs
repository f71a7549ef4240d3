namespace TrainNetLab;

/// <summary>A study runs its scenarios in turn, so the last few plans serve it without holding those of a thousand states.</summary>
internal static class PlanCache
{
    public const long MostBytes = 64_000_000;

    private const int MostPlans = 24;

    private static readonly List<(Plan Plan, long Bytes)> Recent = [];

    // A plan that is too large to keep is still shared by the runs that are using it.
    private static readonly WeakReference<Plan?> Oversized = new(null);

    /// <summary>About how much memory the plans that are kept take.</summary>
    public static long Bytes
    {
        get
        {
            lock (Recent)
                return Recent.Sum(kept => kept.Bytes);
        }
    }

    public static Plan Of(Scenario scenario)
    {
        if (Find(scenario) is { } known)
            return known;
        var review = new Review();
        var plan = Planner.Make(scenario, review) ?? throw new InputException(review.Problems);
        Keep(plan);
        return plan;
    }

    public static Plan? Find(Scenario scenario)
    {
        lock (Recent)
        {
            return Oversized.TryGetTarget(out var plan) && ReferenceEquals(plan.Written, scenario)
                ? plan
                : Recent.Find(kept => ReferenceEquals(kept.Plan.Written, scenario)).Plan;
        }
    }

    private static void Keep(Plan plan)
    {
        long bytes = SizeOf(plan);
        lock (Recent)
        {
            if (bytes > MostBytes)
            {
                Oversized.SetTarget(plan);
                return;
            }
            Recent.Insert(0, (plan, bytes));
            while (Recent.Count > MostPlans || Bytes > MostBytes)
                Recent.RemoveAt(Recent.Count - 1);
        }
    }

    /// <summary>Rounded up from what large plans were measured to take, with what their runs share.</summary>
    private static long SizeOf(Plan plan) =>
        (300L * (plan.Topology.Nodes.Length + plan.Topology.Ports.Length)) + plan.Routes.Sum(route => 600L + (88 * route.Hops.Length));
}
