namespace TrainNetLab;

public sealed partial record Scenario
{
    internal override IEnumerable<string> Warnings(ScenarioResult result)
    {
        var flows = result.Flows.Where(flow => flow.Kind == SeriesKind.Messages).ToList();
        long sent = flows.Sum(flow => flow.Sent), lost = flows.Sum(flow => flow.Dropped);
        return lost == 0 ? result.Warnings
            : result.Warnings.Prepend(
                $"{lost:N0} of {sent:N0} messages were lost. Delays are those of the messages that arrived.");
    }

    internal override string? NothingToJudge(ScenarioResult result) =>
        result.Flows.All(flow => flow.Deadline is null) ? "No flow has a deadline, so MeetsDeadlines is true whatever happens."
        : null;
}
