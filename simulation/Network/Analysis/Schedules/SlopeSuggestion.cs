using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>Idle slopes for some priorities, and the scenario with them.</summary>
public sealed class SlopeSuggestion : IResult
{
    internal SlopeSuggestion(Scenario scenario, IReadOnlyList<PortSlope> slopes, IReadOnlyList<string> unsure) =>
        (Scenario, Slopes, UnsureFlows) = (scenario, slopes, unsure);

    /// <summary>The scenario with the slopes in it.</summary>
    public Scenario Scenario { get; }

    /// <summary>
    /// The flows of those priorities that have no bound, or one above their deadline, even with the steepest slopes tried.
    /// </summary>
    public IReadOnlyList<string> UnsureFlows { get; }

    /// <inheritdoc/>
    public string Fingerprint => Slopes.Aggregate(new Fingerprinter(), (hash, one) => hash.Add(one.Slope.BitsPerSecond)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        Table.Of($"Idle slopes for {Scenario.Name}", Slopes,
            ("Port", one => Scenario.Plan.Topology.Label(one.Port)),
            ("Priority", one => one.Priority),
            ("Load (Mbps)", one => one.Load / 1e6),
            ("Idle slope (Mbps)", one => one.Slope.BitsPerSecond / 1e6)) with
        {
            ThreeDecimals = [2, 3],
            Notes =
            [
                UnsureFlows.Count == 0 ? "With these slopes, each of their flows has a bound, within its deadline if it has one."
                    : $"Warning: no slopes that were tried make sure of {ScheduleConflicts.Names(UnsureFlows)}. Their bounds say why.",
                .. Scenario.Plan.Recovery is null ? Array.Empty<string>()
                    : ["Warning: the slopes are for the intact network. A recovery can bring a port more than its slope lets through."],
            ],
        },
    ];

    internal IReadOnlyList<PortSlope> Slopes { get; }

    /// <summary>The table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();
}

/// <summary>One priority's slope at one port, and its load there in bits a second, preambles and gaps included.</summary>
internal sealed record PortSlope(int Port, int Priority, double Load, BitRate Slope);

/// <summary>
/// Starts each slope a little above its load, over the gate's open share, and raises those on the way of a flow that the bounds are not
/// sure of. The slopes of a port never reserve more than its link has.
/// </summary>
internal static class SlopeSearch
{
    private const double FirstHeadroom = 1.1, Rise = 1.3, Kilobit = 1_000;
    private const int MostRounds = 40;

    public static SlopeSuggestion Run(Scenario scenario, IReadOnlyList<int> priorities, CancellationToken cancellation)
    {
        var plan = ScheduleCheck.SettledPlanOf(scenario);
        var queues = Load.OnLinks(plan).Where(load => priorities.Contains(load.Route.Priority))
            .GroupBy(load => (load.Port, load.Route.Priority)).OrderBy(queue => queue.Key).ToList();
        if (priorities.Count == 0)
            throw new InputException("No priority is named. Name those that are to get idle slopes, such as 5 and 6.");
        if (priorities.Except(queues.Select(queue => queue.Key.Priority)).ToList() is [var unused, ..])
            throw new InputException($"{scenario.Name} has no flow of priority {unused} with a period, so no slope follows. Name another.");
        var headroom = queues.ToDictionary(queue => queue.Key, _ => FirstHeadroom);
        var names = queues.SelectMany(queue => queue).Select(load => plan.Series[load.Route.Series].Name).ToHashSet();
        SlopeSuggestion? best = null, last = null;
        for (int round = 0; round < MostRounds && best is not { UnsureFlows: [] }; round++)
        {
            var slopes = queues.GroupBy(queue => queue.Key.Port)
                .SelectMany(port =>
                Slopes(plan, port.Key, [.. port.Select(queue => (queue.Key.Priority, queue.Sum(load => load.Share), headroom[queue.Key]))]))
                .ToList();
            if (last is not null && slopes.SequenceEqual(last.Slopes))
                break;
            var shaped = With(scenario, slopes);
            var unsure = ScheduleCheck.Undisturbed(shaped).Bounds(cancellation).Flows
                .Where(flow => names.Contains(flow.Name) && (flow.Delay is null || flow.MeetsDeadline == false)).Select(flow => flow.Name)
                .ToList();
            last = new SlopeSuggestion(shaped, slopes, unsure);
            best = best is null || unsure.Count < best.UnsureFlows.Count ? last : best;
            foreach (var queue in queues.Where(queue => queue.Any(load => unsure.Contains(plan.Series[load.Route.Series].Name))))
                headroom[queue.Key] *= Rise;
        }
        return best!;
    }

    private static IEnumerable<PortSlope> Slopes(Plan plan, int port, List<(int Priority, double Share, double Headroom)> queues)
    {
        var (config, rate) = (plan.ConfigOf(port), plan.Topology.Ports[port].Link!.Rate.BitsPerSecond);
        double others = config.IdleSlopes?.Where(slope => !queues.Exists(queue => queue.Priority == slope.Key))
            .Sum(slope => Open(slope.Key) * slope.Value.BitsPerSecond / rate) ?? 0;
        double spare = 1 - others - queues.Sum(queue => queue.Share), asked = queues.Sum(queue => queue.Share * (queue.Headroom - 1));
        foreach (var (priority, share, headroom) in queues)
        {
            double wanted = share * (1 + ((headroom - 1) * Math.Clamp(spare * 0.99 / asked, 0, 1))) * rate / Open(priority);
            yield return new(port, priority, share * rate, new BitRate((long)Math.Min(rate, Math.Ceiling(wanted / Kilobit) * Kilobit)));
        }

        double Open(int priority) => config.Gates is { } gates ? (double)gates[priority].OpenTime / gates.Cycle : 1;
    }

    private static Scenario With(Scenario scenario, List<PortSlope> slopes) => scenario with
    {
        Ports = PortEntries.Append(scenario,
            slopes.GroupBy(one => one.Port).Select(port => PortEntries.For(scenario.Plan.Topology, port.Key) with
            {
                IdleSlopes = (scenario.Plan.ConfigOf(port.Key).IdleSlopes?.ToImmutableDictionary() ?? [])
                .SetItems(port.Select(one => KeyValuePair.Create(one.Priority, one.Slope))),
            })),
    };
}
