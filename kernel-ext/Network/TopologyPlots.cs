namespace TrainNetLab.Interactive;

/// <summary>Pictures of networks.</summary>
public static class TopologyPlots
{
    /// <summary>The nodes and links, with like devices folded into one.</summary>
    public static Drawing PlotTopology(this Scenario scenario) => new TopologyDrawing(scenario, null).Draw();

    /// <summary>The train's nodes and links, with like devices folded into one.</summary>
    public static Drawing PlotTopology(this Train train) => (train.ToScenario() with { Name = "the train" }).PlotTopology();

    /// <summary>The formation's nodes and links, with like devices folded into one.</summary>
    public static Drawing PlotTopology(this Formation formation) => formation.ToScenario().PlotTopology();

    /// <summary>The network with each link coloured by the load of its busier direction, and failed servers marked.</summary>
    public static Drawing PlotTopology(this ScenarioResult result) => new TopologyDrawing(result.Scenario, result).Draw();

    /// <summary>The network at an instant of the first replication, with its blocked and cut links and its failed nodes.</summary>
    public static Drawing PlotTopology(this ScenarioResult result, Time at) =>
        new TopologyDrawing(result.Scenario, null, new InstantPaint(result, at)).Draw();

    /// <summary>
    /// The network with each part that can fail coloured by its criticality or, without rates, its structural importance.
    /// </summary>
    public static Drawing PlotImportance(this FailureStudy study) =>
        new TopologyDrawing(study.Space.Scenario, null, new ImportancePaint(study)).Draw();
}
