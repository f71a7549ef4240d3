namespace TrainNetLab.Interactive;

public static partial class Lab
{
    /// <summary>Runs a train in its present state for one second. For another duration, run <c>train.ToScenario(duration)</c>.</summary>
    /// <param name="train">What to run.</param>
    /// <param name="replications">How many independent runs to make. Two or more give 95% intervals.</param>
    public static Task<ScenarioResult> Run(Train train, int replications = 1) => Run(OneSecond(train), replications);

#pragma warning disable RS0026 // Its first parameter has a new type, so no earlier call can bind to it.
    /// <summary>Runs a formation for one second. For another duration, run <c>formation.ToScenario(duration)</c>.</summary>
    /// <param name="formation">What to run.</param>
    /// <param name="replications">How many independent runs to make. Two or more give 95% intervals.</param>
    public static Task<ScenarioResult> Run(Formation formation, int replications = 1) =>
        Run(Experiment.Given(formation).ToScenario(), replications);
#pragma warning restore RS0026

    private static Scenario OneSecond(Train train) => Experiment.Given(train).ToScenario();
}
