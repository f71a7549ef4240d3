namespace TrainNetLab.Tests;

/// <summary>Small scenarios, and their results on the calling thread.</summary>
internal static class Runs
{
    public static ScenarioResult Result(this Scenario scenario, int replications = 1)
    {
        var builder = scenario.NewResult();
        var fingerprint = new Fingerprinter();
        for (int replication = 0; replication < replications; replication++)
        {
            var run = scenario.Run(replication, TestContext.Current.CancellationToken);
            builder.Add(run.Data);
            fingerprint.Add(run.Fingerprinted());
        }
        return builder.Build(new RunTotals(replications, fingerprint.ToString(), 0));
    }

    /// <summary>Nodes a and b on one link.</summary>
    public static Scenario Pair(BitRate rate, Time duration, params Flow[] flows) => new("pair")
    {
        Duration = duration,
        Nodes = [new("a"), new("b")],
        Links = [new("a", "b", rate)],
        Flows = [.. flows],
    };

    /// <summary>Nodes a, b and c on one switch, at a gigabit.</summary>
    public static Scenario Star(Time duration, params Flow[] flows) => new("star")
    {
        Duration = duration,
        Nodes = [new Switch("sw"), new("a"), new("b"), new("c")],
        Links = [new("a", "sw", 1.Gbps()), new("b", "sw", 1.Gbps()), new("c", "sw", 1.Gbps())],
        Flows = [.. flows],
    };

    /// <summary>One frame from a to b.</summary>
    public static Flow Once(string name, int frame, Time at = default) =>
        new(name, "a", "b") { Frame = frame.Bytes(), Offset = at, Period = 1.Hours() };
}
