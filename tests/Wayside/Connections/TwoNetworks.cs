namespace TrainNetLab.Wayside.Tests;

/// <summary>Two stations and their standbys, each on the switches a and b.</summary>
internal static class TwoNetworks
{
    private const string Network = """
        format: 1
        duration: 10 s
        nodes: [{ name: x }, { name: x2 }, { name: y }, { name: y2 }, { name: a, kind: switch }, { name: b, kind: switch }]
        links:
          - { from: x, to: a, rate: 100 Mbps }
          - { from: x, to: b, rate: 100 Mbps }
          - { from: x2, to: a, rate: 100 Mbps }
          - { from: x2, to: b, rate: 100 Mbps }
          - { from: y, to: a, rate: 100 Mbps }
          - { from: y, to: b, rate: 100 Mbps }
          - { from: y2, to: a, rate: 100 Mbps }
          - { from: y2, to: b, rate: 100 Mbps }
        safety:
        """;

    /// <summary>The network with a connection c from x to y, given its other keys.</summary>
    public static Scenario With(string keys, params Outage[] faults) =>
        Scenario.Parse($"{Network}\n  - {{ name: c, from: x, to: y, {keys} }}") with { Faults = [.. faults] };

    public static Task<TResult> Run<TResult>(Experiment<TResult> experiment, int replications = 1) where TResult : IResult =>
        experiment.RunAsync(replications, TestContext.Current.CancellationToken);

    public static async Task<SafetyResult> Result(string connection, params Outage[] faults) =>
        (await Run(With(connection, faults), replications: 4)).Connection("c");
}
