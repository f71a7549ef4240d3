namespace TrainNetLab;

/// <summary>What all parts of one replication share: the plan, the clock, the faults and the random streams.</summary>
internal sealed class RunContext
{
    private readonly int replication;

    public RunContext(Plan plan, int replication)
    {
        (Plan, this.replication) = (plan, replication);
        Engine = new Engine(plan.Scenario.Duration, (int)Random("SimSharp").Below(int.MaxValue), Datapath.BucketShift(plan));
        Faults = new FaultSchedule(plan, Engine, Random);
    }

    public Plan Plan { get; }

    public Engine Engine { get; }

    public FaultSchedule Faults { get; }

    public NodeClocks Clocks => field ??= new NodeClocks(this);

    /// <summary>A stream that depends on the seed, the replication and its owner's name alone.</summary>
    public RandomSource Random(string owner) => new(Plan.Scenario.Seed, replication, owner);
}
