namespace TrainNetLab.Interactive;

#pragma warning disable RS0026 // Its first parameter has a new type, so no earlier call can bind to it.

public static partial class Lab
{
    /// <summary>
    /// Runs a scenario's failure states, and finds its cut sets and unavailability: <c>Lab.Run(net.FailureStates(upTo: 2))</c>.
    /// </summary>
    /// <param name="states">What to run.</param>
    /// <param name="replications">How many independent runs to make of each state.</param>
    /// <param name="succeeds">A test of success in place of the deadlines. With one, every state is simulated.</param>
    public static Task<FailureStudy> Run(StateSpace states, int replications = 1, Func<ScenarioResult, bool>? succeeds = null) =>
        InStudy(context => Experiment.Given(states).RunAsync(context, replications, succeeds));
}
