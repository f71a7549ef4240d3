using System.CommandLine;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab run</c>: one scenario.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "The scenario: YAML, a workbook, or WOPANet's XML." };
        var command = new Command("run", "Run one scenario.") { file };
        var options = new StudyOptions(command, usualReplications: 1);
        var capture = new CaptureOptions(command);
        var samples = new SampleOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var scenario = options.Apply(parsed, Scenario.Load(parsed.GetRequiredValue(file)));
            capture.Write(parsed, scenario, cancellation);
            var result = samples.Write(parsed, scenario, options.Replications(parsed), cancellation)
                ?? (await options.RunAsync(parsed, [scenario], cancellation))[0];
            if (options.Json(parsed))
                Output.Json(Report(result));
            else
                Output.Print(result);
            return CommandLine.Success;
        });
        return command;
    }

    private static object Report(ScenarioResult result) => new
    {
        Flows = result.Flows.Select(flow => FlowReport.Of(flow.Name, new FlowSummary(flow))),
        Destinations =
            from flow in result.Flows
            where flow.Destinations.Count > 1
            from one in flow.Destinations
            select new
            {
                one.Flow,
                one.Node,
                one.Received,
                one.Dropped,
                one.Late,
                LongestGapUs = one.LongestGap?.TotalMicroseconds,
                DelayUs = FlowReport.Delays(one.Delay),
            },
        Train = result.Train is not { } train ? null : new
        {
            train.State,
            train.ControlDropped,
            train.IntermediateSwitchMbps,
            DetectionMs = Known(train.DetectionTime),
            train.FalseTakeovers,
            UndrivenMs = train.UndrivenTime.Mean,
            DoublyDrivenMs = train.DoublyDrivenTime.Mean,
            LongestGapMs = train.Groups.ToDictionary(group => group.Name, group => train.LongestGap(group.Name).Mean),
            Passengers = train.Passengers.Select(visits =>
                new { visits.Name, visits.Sent, visits.Received, DelayUs = FlowReport.Delays(visits.Delay) }),
        },
        Trdp = TrdpReport.Of(result.Trdp),
        Formation = TrdpReport.Of(result.Formation),
        Safety = SafetyReport.Of(result),
        result.MeetsDeadlines,
        result.FrameHops,
        result.WallSeconds,
        result.Fingerprint,
        result.Warnings,
    };

    public static double? Known(Estimate? estimate) => estimate is { Mean: not double.NaN and var mean } ? mean : null;
}
