using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>Offsets and gate lists, written into the scenario with what else the scheduled priority needs at its ports.</summary>
/// <param name="Original">The scenario before.</param>
/// <param name="Goal">The goal, with its clock error and tick settled.</param>
/// <param name="Flows">Each flow's way and offset.</param>
/// <param name="Lists">Each port's list.</param>
/// <param name="IsAligned">Whether the copies of each multicast arrive together.</param>
internal sealed record ScheduleDraft(Scenario Original, ScheduleGoal Goal, IReadOnlyList<(Itinerary Flow, long Offset)> Flows,
    IReadOnlyDictionary<int, PortList> Lists, bool IsAligned)
{
    public Scenario Scenario => field ??= Write();

    /// <summary>
    /// Changes some flows and telegrams. A telegram that a scenario part lays out becomes the scenario's own, in its place.
    /// </summary>
    public static Scenario Change(Scenario scenario, Predicate<string> isChosen, Func<Flow, Flow> flow, Func<Telegram, Telegram> telegram)
    {
        var own = scenario.Telegrams.Select(one => one.Name).ToHashSet();
        var telegrams = scenario.Plan.Scenario.Telegrams.Where(one => isChosen(one.Name) || own.Contains(one.Name));
        return scenario with
        {
            Flows = [.. scenario.Flows.Select(one => isChosen(one.Name) ? flow(one) : one)],
            Telegrams = [.. telegrams.Select(one => isChosen(one.Name) ? telegram(one) : one)],
        };
    }

    private Scenario Write()
    {
        var offsets = Flows.ToDictionary(one => one.Flow.Name, one => new Time(one.Offset));
        var bytes = Flows.SelectMany(one => one.Flow.Route!.Hops, (one, hop) =>
            (hop.Port, Bytes: one.Flow.Route!.Share(new Time(1), size => size)))
            .ToLookup(message => message.Port, message => (long)message.Bytes);
        var timed = Change(Original, offsets.ContainsKey,
            flow => flow with { Offset = offsets[flow.Name], RandomOffset = false },
            telegram => telegram with { Offset = offsets[telegram.Name], RandomOffset = false });
        return timed with
        {
            Ports = PortEntries.Append(Original, Lists.Select(list => Entry(list.Key, list.Value, bytes[list.Key].Sum()))),
        };
    }

    private PortSettings Entry(int port, PortList list, long messages)
    {
        var (plan, priority) = (Original.Plan, Goal.Priority);
        var config = plan.ConfigOf(port);
        var buffers = config.Buffers?.ToImmutableDictionary() ?? [];
        // Other traffic piles up behind its gates, and must not take the room of a scheduled frame.
        bool needsRoom = buffers.TryGetValue(priority, out var own)
            ? own.Bytes < 2 * messages
            : plan.Topology.Nodes[plan.Topology.Ports[port].From].Buffer is not null;
        return PortEntries.For(plan.Topology, port) with
        {
            Gates = list.Entries,
            GateOffset = new Time(list.Offset),
            Buffers = needsRoom ? buffers.SetItem(priority, new Size(2 * messages)) : null,
            IdleSlopes = config.IdleSlopes?.ContainsKey(priority) == true
                ? config.IdleSlopes.ToImmutableDictionary().Remove(priority)
                : null,
            Express = config.Express == 0 || config.IsExpress(priority) ? null
                : [.. Enumerable.Range(0, PortConfig.Priorities).Where(other => other == priority || config.IsExpress(other))],
        };
    }
}

/// <summary>Entries under <c>ports</c> that each mean one port.</summary>
internal static class PortEntries
{
    public static PortSettings For(Topology topology, int port)
    {
        var (from, to, _) = topology.Ports[port];
        return new(topology.Nodes[from].Name)
        {
            Towards = [topology.PortsBetween(from, to).Count > 1 ? topology.LinkName(port) : topology.Nodes[to].Name],
        };
    }

    /// <summary>
    /// A scenario's entries and some more. Earlier lists for the same ports go, so that scheduling twice does not pile them up.
    /// </summary>
    public static ImmutableArray<PortSettings> Append(Scenario scenario, IEnumerable<PortSettings> more)
    {
        var added = more.ToList();
        var gated = added.Where(entry => entry.Gates is not null).Select(entry => (entry.At[0], entry.Towards[0])).ToHashSet();
        var kept = scenario.Ports
            .Select(entry => entry is { At: [var at], Towards: [var towards] } && gated.Contains((at, towards))
                ? entry with { Gates = null, GateOffset = null }
                : entry)
            .Where(entry => entry != new PortSettings(entry.At) { Towards = entry.Towards });
        return [.. kept, .. added];
    }
}
