namespace TrainNetLab.Host;

/// <summary>A study of a scenario's failure states as JSON.</summary>
internal static class StateReport
{
    public static object Of(FailureStudy study) => new
    {
        States = study.States.Select(state => new
        {
            state.Name,
            state.Failed,
            state.Count,
            state.Probability,
            state.MeetsDeadlines,
            state.Skipped,
            state.MissedFlows,
            Flows = study.Space.Rows.Select((series, row) =>
                FlowReport.Of(series.Name, state.Run?.Flows[row], state.Class.CutOff?.Contains(new CutRow(row, IsWhole: true)) ?? false)),
        }),
        CutSets = study.CutSets.Select(cut => cut.Parts),
        Unavailability = new { study.Unavailability?.Low, study.Unavailability?.High },
        study.SinglePointsOfFailure,
        study.Importance,
        study.Fingerprint,
        study.Warnings,
    };
}
