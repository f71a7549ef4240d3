namespace TrainNetLab;

/// <summary>
/// Measures over time, the warm-up included. Each call runs the result's replications again, so nothing need be chosen beforehand.
/// Without a step, the time is cut into 100 to 250 round ones.
/// </summary>
public static class OverTime
{
    private const int Usual = 6, MostValues = 20_000_000;

    /// <summary>The payload that arrives in each step, in Mbps, at all of a flow's destinations together.</summary>
    /// <param name="result">The result to look into.</param>
    /// <param name="flows">The flows; null for the six that carry most.</param>
    /// <param name="step">The length of a step.</param>
    /// <param name="from">When the first step starts.</param>
    /// <param name="to">When the last ends; null for the duration.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public static TimeSeries ThroughputOverTime(this ScenarioResult result, IEnumerable<string>? flows = null, Time? step = null,
        Time from = default, Time? to = null, CancellationToken cancellation = default)
    {
        List<string> names = [.. flows?.Distinct() ?? Largest(result, flow => flow.ThroughputMbps)];
        var (steps, chosen) = (new TimeSteps(result.Scenario, step, from, to), Replays.SeriesNamed(result.Scenario.Plan, names));
        return names.Find(name => result[name].Kind == SeriesKind.Loop) is { } loop
            ? throw new InputException(
                $"{loop} is a control loop, which carries no data itself. Ask for \"{result[loop].Series.Legs[0]}\".")
            : Measure(result, new("Throughput", "Mbps", "Flow"), names, steps, () => new FlowTap(steps, chosen, false), cancellation);
    }

    /// <summary>How many of the messages born in each step were lost, or not sent because their source was down.</summary>
    /// <param name="result">The result to look into.</param>
    /// <param name="flows">The flows or control loops; null for the six flows that lost most.</param>
    /// <param name="step">The length of a step.</param>
    /// <param name="from">When the first step starts.</param>
    /// <param name="to">When the last ends; null for the duration.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public static TimeSeries LossOverTime(this ScenarioResult result, IEnumerable<string>? flows = null, Time? step = null,
        Time from = default, Time? to = null, CancellationToken cancellation = default)
    {
        List<string> names = [.. flows?.Distinct() ?? Largest(result, flow => flow.Dropped + flow.NotSent)];
        var (steps, chosen) = (new TimeSteps(result.Scenario, step, from, to), Replays.SeriesNamed(result.Scenario.Plan, names));
        return Measure(result, new("Messages lost", "", "Flow"), names, steps, () => new FlowTap(steps, chosen, true), cancellation);
    }

    /// <summary>
    /// The bytes that wait at some ports: their mean over each step, and their most. The frame being sent is not among them.
    /// </summary>
    /// <param name="result">The result to look into.</param>
    /// <param name="ports">Each is a port (<c>sw->b</c>), a link or a node, as for a capture; null for the six with the longest
    /// queues.</param>
    /// <param name="step">The length of a step.</param>
    /// <param name="from">When the first step starts.</param>
    /// <param name="to">When the last ends; null for the duration.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public static TimeSeries QueueOverTime(this ScenarioResult result, IEnumerable<string>? ports = null, Time? step = null,
        Time from = default, Time? to = null, CancellationToken cancellation = default)
    {
        var topology = result.Scenario.Plan.Topology;
        var longest = result.Links.Index().Where(port => port.Item.QueuePeak is not null)
            .OrderByDescending(port => (port.Item.QueuePeak!.Value.Bytes, port.Item.Utilisation))
            .TakeWhile((port, place) => place == 0 || (place < Usual && port.Item.QueuePeak!.Value.Bytes > 0))
            .Select(port => port.Index);
        List<int> chosen = [.. ports?.SelectMany(port => Wired(port, topology)).Distinct() ?? longest];
        var steps = new TimeSteps(result.Scenario, step, from, to);
        return Measure(result, new("Queue", "B", "Port"), [.. chosen.Select(topology.Label)], steps,
            () => new QueueTap(steps, chosen), cancellation);
    }

    /// <summary>The mean and the largest of what processes recorded in each step, or the total of what they counted.</summary>
    /// <param name="result">The result to look into.</param>
    /// <param name="name">The value or the counter.</param>
    /// <param name="step">The length of a step.</param>
    /// <param name="from">When the first step starts.</param>
    /// <param name="to">When the last ends; null for the duration.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public static TimeSeries ValueOverTime(this ScenarioResult result, string name, Time? step = null, Time from = default,
        Time? to = null, CancellationToken cancellation = default)
    {
        var (steps, isCounter) = (new TimeSteps(result.Scenario, step, from, to), result.Counters.ContainsKey(name));
        var label = new SeriesLabel(name, isCounter ? "" : result.Value(name).Unit, "Measure");
        return Measure(result, label, [name], steps, () => new OwnTap(steps, name, isCounter), cancellation);
    }

    private static IEnumerable<string> Largest(ScenarioResult result, Func<FlowResult, double> measure) => result.Flows
        .Where(flow => flow.Kind == SeriesKind.Messages).OrderByDescending(measure)
        .TakeWhile((flow, place) => place == 0 || (place < Usual && measure(flow) > 0)).Select(flow => flow.Name);

    private static List<int> Wired(string text, Topology topology) =>
        Scenario.PortsNamed(text, topology, "to follow").FindAll(port => topology.Ports[port].Link is not null) is [_, ..] wired
            ? wired
            : throw new InputException($"{text} is Wi-Fi, and only the queues of Ethernet ports are followed. Name one of those.");

    private static TimeSeries Measure(
        ScenarioResult result, SeriesLabel label, List<string> names, TimeSteps steps, Func<StepTap> newTap,
        CancellationToken cancellation)
    {
        if (names.Count == 0)
            throw new InputException($"There is no {label.Subject.ToLowerInvariant()} to follow in {result.Name}. Name one.");
        if ((double)names.Count * steps.Count * result.Replications > MostValues)
        {
            throw new InputException($"{names.Count:N0} series of {steps.Count:N0} steps in {result.Replications:N0} replications are more "
                + $"than the limit of {MostValues:N0} values. Lengthen the step, or ask for fewer.");
        }
        // A tap is read as soon as its run is over, since it holds on to it.
        var cells = names.SelectMany((_, name) => Enumerable.Range(0, steps.Count).Select(step => (Name: name, Step: step))).ToList();
        var (values, maxima) = (new List<double[]>(), new double?[cells.Count]);
        StepTap? tap = null;
        Replays.Repeat(result, replication => (tap = newTap()).Start(result.Scenario.Plan, replication), cancellation, done: () =>
        {
            values.Add(new double[cells.Count]);
            foreach (var (i, (name, step)) in cells.Index())
            {
                (values[^1][i], double? max) = tap!.Read(name, step);
                maxima[i] = max > maxima[i] ? max : maxima[i] ?? max;
            }
        });
        return new TimeSeries(result, label,
        [
            .. cells.Select((cell, i) => new TimeStep(names[cell.Name],
                new Time(steps.Start(cell.Step)), new Time(steps.Start(cell.Step + 1)),
                new Estimate(values.Select(run => run[i]), label.Unit), maxima[i])),
        ]);
    }
}
