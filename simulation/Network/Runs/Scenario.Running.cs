namespace TrainNetLab;

public sealed partial record Scenario : Experiment<ScenarioResult>
{
    internal override bool IsPortable => Processes.IsEmpty && Disciplines.IsEmpty;

    internal override IEnumerable<object> UserCode => [.. Processes, .. Disciplines];

    internal override void Check() => _ = Plan;

    internal override RunOutput Run(int replication, CancellationToken cancellation) => ScenarioRun.Of(Plan, replication, cancellation);

    internal override byte[] Merge(IReadOnlyList<RunOutput> runs) => CommonTotals.Merge(Plan, runs);

    internal override IResultBuilder<ScenarioResult> NewResult() => new ResultBuilder(Plan);

    internal override Table Compare(IReadOnlyList<ScenarioResult> results) => ResultTables.Compare(results);
}
