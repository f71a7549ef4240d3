namespace TrainNetLab;

public static partial class WhyLate
{
    /// <summary>Explains the slowest message of a flow in any scenario of a study.</summary>
    public static Journey SlowestFrame(this Study<ScenarioResult> study, string flow, CancellationToken cancellation = default) =>
        (study.MaxBy(result => result.Find(flow)?.Delay?.Max) ?? study[0]).SlowestFrame(flow, cancellation);
}
