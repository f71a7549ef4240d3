using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Something that follows from a plan alone, worked out once for all its runs. None of them may change it.</summary>
internal sealed class PerPlan<T>(Func<Plan, T> derive)
{
    private readonly ConditionalWeakTable<Plan, StrongBox<T>> known = [];

    public T this[Plan plan] => known.GetOrAdd(plan, static (plan, derive) => new(derive(plan)), derive).Value!;
}
