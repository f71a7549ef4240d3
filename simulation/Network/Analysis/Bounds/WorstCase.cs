using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Bounds delays and buffers by network calculus. Nothing is simulated, and the bounds hold for any offsets.</summary>
public static partial class WorstCase
{
    private static readonly ConditionalWeakTable<Scenario, ScenarioBounds> Known = [];

    /// <summary>Each flow's longest possible delay, its verdict against the deadline, and each port's buffer need.</summary>
    public static ScenarioBounds Bounds(this Scenario scenario, CancellationToken cancellation = default) =>
        Known.GetValue(scenario, _ => scenario.Plan is var plan && NetworkRecovery.IsNeededBy(plan)
            ? SettledStates.Bounds(plan, cancellation)
            : new BoundsReader(new QueueNetwork(plan, cancellation)).Read());

    /// <summary>The bounds of several scenarios side by side: <c>scenario.FailureStates().Bounds()</c>.</summary>
    public static BoundsComparison Bounds(this IEnumerable<Scenario> scenarios, CancellationToken cancellation = default)
    {
        try
        {
            return new([.. scenarios.AsParallel().AsOrdered().WithCancellation(cancellation).Select(one => one.Bounds(cancellation))]);
        }
        catch (AggregateException e) when (e.InnerException is InputException refusal)
        {
            throw new InputException(refusal.Problems);
        }
    }
}
