using System.CommandLine;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab schedule</c>: finds offsets, gate lists and idle slopes, and writes the scenario with them.</summary>
internal sealed class ScheduleCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A scenario." };
    private readonly Option<int?> priority = new("--priority") { Description = "The priority whose flows get offsets and gates." };
    private readonly Option<string> output = new("--output") { Description = "Write the scenario with its schedule to this YAML file." };
    private readonly Option<string[]> flows = new("--flow") { Description = "Give this flow the priority first. May be repeated." };
    private readonly Option<string> clockError = new("--clock-error")
    {
        Description = "The most by which two clocks may differ, such as 500ns. By default, what the scenario's clocks can do.",
    };

    private readonly Option<int?> entries = new("--max-entries") { Description = "The longest gate list; 1024 by default." };
    private readonly Option<int?> room =
        new("--room") { Description = "The per cent of each port's time that stays open to other traffic." };
    private readonly Option<string> tick = new("--tick") { Description = "What offsets and entries are multiples of; 1ns by default." };
    private readonly Option<int[]> shape = new("--shape") { Description = "Suggest idle slopes for this priority. May be repeated." };
    private readonly Option<string> toTsnkit =
        new("--to-tsnkit") { Description = "Also write tsnkit's files, PREFIX-GCL.csv and the rest." };
    private readonly Option<string> fromTsnkit =
        new("--from-tsnkit") { Description = "Take the schedule from tsnkit's files with this prefix." };
    private readonly Option<bool> json = CommandLine.JsonOption();

    private Option[] OfSearch => [flows, clockError, entries, room, tick, toTsnkit];

    public static Command Create()
    {
        var self = new ScheduleCommand();
        var command = new Command("schedule",
            "Find gates and offsets that give a priority's flows their deadlines, with no jitter.") { self.file };
        foreach (var option in (Option[])[self.priority, self.output, .. self.OfSearch, self.fromTsnkit, self.shape, self.json])
            command.Add(option);
        command.SetAction((parsed, cancellation) => Task.FromResult(self.Run(parsed, cancellation)));
        return command;
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        CheckOptions(parsed);
        var goal = parsed.GetValue(priority) is { } chosen ? GoalOf(parsed, chosen) : null;
        var scenario = Scenario.Load(parsed.GetValue(file)!);
        if (parsed.GetValue(fromTsnkit) is { } source)
            scenario = scenario.WithTsnkitSchedule(source);
        var schedule = goal is null ? null : scenario.Schedule(goal, cancellation);
        bool isFound = schedule?.IsFound ?? true;
        var slopes = isFound && parsed.GetValue(shape) is [_, ..] shaped
            ? SlopeSearch.Run(schedule?.Scenario ?? scenario, shaped, cancellation)
            : null;
        if (isFound && parsed.GetValue(toTsnkit) is { } prefix)
            schedule!.SaveTsnkit(prefix);
        string? written = isFound ? parsed.GetValue(output) : null;
        if (written is not null)
            (slopes?.Scenario ?? schedule?.Scenario ?? scenario).Save(written);

        foreach (string warning in schedule is null ? scenario.Plan.Warnings : parsed.GetValue(json) ? schedule.Warnings : [])
            Output.Warn(warning);
        if (parsed.GetValue(json))
        {
            Output.Json(Json(scenario, schedule, slopes));
        }
        else
        {
            foreach (var result in new IResult?[] { schedule, slopes }.OfType<IResult>())
                Output.Print(result);
            if (written is not null)
                Console.WriteLine($"Wrote {written}");
        }
        return isFound && slopes is not { UnsureFlows: [_, ..] } ? CommandLine.Success : CommandLine.CheckFailed;
    }

    private void CheckOptions(ParseResult parsed)
    {
        bool searches = parsed.GetValue(priority) is not null, reads = parsed.GetValue(fromTsnkit) is not null;
        if (searches && reads)
            throw new InputException("--priority finds a schedule, and --from-tsnkit reads one. Give one of them.");
        if (!searches && !reads && parsed.GetValue(shape) is not [_, ..])
            throw new InputException("Say what to schedule, such as --priority 7.");
        if (!searches && Array.Find(OfSearch, option => parsed.GetResult(option) is { Implicit: false }) is { } unused)
            throw new InputException($"{unused.Name} belongs to the search for a schedule. Add --priority, or leave it out.");
        if (parsed.GetValue(priority) is { } gated && parsed.GetValue(shape)?.Contains(gated) == true)
        {
            throw new InputException(
                $"Priority {gated} cannot be both scheduled and shaped: credit would make it miss its windows. Keep one.");
        }
        if (parsed.GetValue(room) is < 0 or > 99)
            throw new InputException($"--room is {parsed.GetValue(room)}. Give a per cent from 0 to 99.");
    }

    private ScheduleGoal GoalOf(ParseResult parsed, int chosen)
    {
        var usual = new ScheduleGoal(chosen);
        return usual with
        {
            Flows = [.. parsed.GetValue(flows) ?? []],
            ClockError = parsed.GetValue(clockError) is { } error ? Time.Parse(error) : null,
            MostEntries = parsed.GetValue(entries) ?? usual.MostEntries,
            Room = parsed.GetValue(room) / 100.0 ?? usual.Room,
            Tick = parsed.GetValue(tick) is { } step ? Time.Parse(step) : usual.Tick,
        };
    }

    private static object Json(Scenario scenario, GateSchedule? schedule, SlopeSuggestion? slopes) => new
    {
        scenario.Name,
        Found = schedule?.IsFound ?? true,
        ProvenImpossible = schedule?.IsProvenImpossible ?? false,
        Conflicts = (schedule?.Conflicts ?? []).Select(conflict =>
            new { conflict.Flows, conflict.Links, Proven = conflict.IsProven, conflict.Reason }),
        ClockErrorUs = schedule?.Goal.ClockError?.TotalMicroseconds,
        Flows = (schedule?.Draft?.Flows ?? []).Select(one => new
        {
            one.Flow.Name,
            OffsetUs = new Time(one.Offset).TotalMicroseconds,
            DelayUs = new Time(one.Flow.Delay).TotalMicroseconds,
        }),
        Ports = schedule?.Draft?.Lists.Select(list => new
        {
            Port = scenario.Plan.Topology.Label(list.Key),
            CycleUs = new Time(list.Value.Cycle).TotalMicroseconds,
            Entries = list.Value.Entries.Length,
            list.Value.Room,
        }) ?? [],
        IdleSlopes = (slopes?.Slopes ?? []).Select(one =>
            new { Port = scenario.Plan.Topology.Label(one.Port), one.Priority, Mbps = one.Slope.BitsPerSecond / 1e6 }),
        UnsureFlows = slopes?.UnsureFlows ?? [],
    };
}
