using System.Globalization;

namespace TrainNetLab;

/// <summary>Why some flows got no schedule.</summary>
public sealed class ScheduleConflict
{
    internal ScheduleConflict(IEnumerable<string> flows, IEnumerable<string> links, bool isProven, string reason) =>
        (Flows, Links, IsProven, Reason) = ([.. flows.Distinct()], [.. links.Distinct()], isProven, reason);

    /// <summary>The flows in conflict.</summary>
    public IReadOnlyList<string> Flows { get; }

    /// <summary>Where: ports such as <c>a→sw</c>, and forwarding engines.</summary>
    public IReadOnlyList<string> Links { get; }

    /// <summary>Whether no schedule of any kind exists on these paths. Otherwise, only this search found none.</summary>
    public bool IsProven { get; }

    /// <summary>What is wrong, and what would help.</summary>
    public string Reason { get; }

    /// <summary>The reason, and whether it is proven.</summary>
    public override string ToString() => $"{(IsProven ? "Proven" : "Not proven")}: {Reason}";
}

/// <summary>Finds the conflicts that need no search, and describes those that a search ends in.</summary>
/// <param name="topology">The network.</param>
/// <param name="goal">What was asked for.</param>
/// <param name="flows">The flows, with all their margins.</param>
internal sealed class ScheduleConflicts(Topology topology, ScheduleGoal goal, IReadOnlyList<Itinerary> flows)
{
    private const int MostNamed = 8;

    private readonly ILookup<int, (Itinerary Flow, TimeClaim Claim)> users =
        flows.SelectMany(flow => flow.Claims, (flow, claim) => (flow, claim)).ToLookup(user => user.claim.Resource);

    public static string Label(Topology topology, int resource) =>
        resource >= 0 ? topology.Label(resource) : $"the forwarding engine of {topology.Nodes[~resource].Name}";

    public static string Percent(double share) => string.Create(CultureInfo.InvariantCulture, $"{share * 100:0.##}%");

    public static string Names(IEnumerable<string> names) => Figures.List([.. names.Distinct()], MostNamed);

    public IEnumerable<ScheduleConflict> Evident() =>
        flows.Select(Late).Concat(users.Select(sharing => Overloaded(sharing.Key) ?? Clash(sharing.Key))).OfType<ScheduleConflict>();

    /// <summary>A flow that found no offset, with the flows on the busiest part of its way.</summary>
    public ScheduleConflict Unplaced(Itinerary flow)
    {
        var tightest = flow.Claims.Select(claim => claim.Resource).OrderByDescending(Claimed).ToList();
        tightest.RemoveAll(resource => Claimed(resource) < Claimed(flow.Claims.MaxBy(claim => Claimed(claim.Resource)).Resource) / 2);
        var rivals = tightest.SelectMany(resource => users[resource]).Select(user => user.Flow.Name).Where(name => name != flow.Name)
            .ToList();
        return At(tightest, rivals.Prepend(flow.Name), false,
            $"The search found no offset for {flow.Name} beside {Names(rivals)}. The busiest "
            + $"part of its way is {Label(topology, tightest[0])}, of which windows take {Percent(Claimed(tightest[0]))}. "
            + "Give a flow another "
            + "path, use periods that divide each other, or allow less clock error.");
    }

    public ScheduleConflict At(IEnumerable<int> resources, IEnumerable<string> names, bool isProven, string reason) =>
        new(names.Where(name => name != Itinerary.Others), resources.Select(resource => Label(topology, resource)), isProven, reason);

    public ScheduleConflict At(int resource, bool isProven, string reason) =>
        At([resource], users[resource].Select(user => user.Flow.Name), isProven, reason);

    private double Claimed(int resource) => users[resource].Sum(user => (double)user.Claim.Length / user.Flow.Period);

    private long Cost(int resource, int bytes) => resource >= 0
        ? Wire.TimeWithGap(topology.Ports[resource].Link!.Rate, bytes)
        : ((Switch)topology.Nodes[~resource]).ForwardingRate!.Value.TimePerFrame().Picoseconds;

    private ScheduleConflict? Late(Itinerary flow)
    {
        if (flow.Route?.Flow.Deadline is not { } deadline || flow.Delay <= deadline.Picoseconds)
            return null;
        long least = new ItineraryMaker(topology, 0, 1, new Dictionary<int, long>(), Aligns: false).Make(flow.Route).Delay;
        return At(flow.Route.Hops.Select(hop => hop.Port), [flow.Name], least > deadline.Picoseconds, least > deadline.Picoseconds
            ? $"{flow.Name} takes {new Time(least)} with nothing in its way, and its deadline is {deadline}. "
                + "Lengthen the deadline, or give "
                + "it a faster path."
            : $"{flow.Name} takes {new Time(flow.Delay)} with the waits at gates that take its jitter out, and its deadline is "
                + $"{deadline}. Raise the forwarding-rate of switches on its way, allow less clock error, or lengthen the deadline.");
    }

    private ScheduleConflict? Overloaded(int resource)
    {
        double load = users[resource].Sum(user => user.Flow.Route?.Share(new Time(user.Flow.Period), bytes => Cost(resource, bytes)) ?? 0);
        double most = (resource >= 0 ? 1 - goal.Room : 1) + 1e-12;
        if (Claimed(resource) <= most)
            return null;
        string names = Names(users[resource].Select(user => user.Flow.Name)), place = Label(topology, resource);
        string room = most < 1 ? $", and {Percent(goal.Room)} must stay free for other traffic" : "";
        return At(resource, load > most, load > most
            ? $"{names} would take {Percent(load)} of {place}{room}. Send less, raise the rate, or give a flow another path."
            : $"With their margins, the windows of {names} would take {Percent(Claimed(resource))} of {place}{room}. "
                + "Allow less clock error, "
                + "send less, or give a flow another path.");
    }

    /// <summary>
    /// Two periodic claims that are longer together than their periods' greatest common divisor meet, whatever their offsets. On a last
    /// link that is a proof, since no jitter means that last frames arrive strictly periodically. Earlier, frames could wait for each
    /// other.
    /// </summary>
    private ScheduleConflict? Clash(int resource)
    {
        var longest = users[resource].GroupBy(user => user.Flow.Period).Select(alike => alike.MaxBy(user => user.Claim.Length)).ToList();
        var clash = (
            from one in longest
            from other in longest
            where one.Flow.Period < other.Flow.Period
            let divisor = Cycles.Gcd(one.Flow.Period, other.Flow.Period)
            where one.Claim.Length + other.Claim.Length > divisor
            let isProven = LastFrame(one.Flow) + LastFrame(other.Flow) > divisor
            select (One: one.Flow, Other: other.Flow, Divisor: divisor, Needed: one.Claim.Length + other.Claim.Length, IsProven: isProven))
            .OrderByDescending(pair => pair.IsProven).FirstOrDefault();
        return clash.One is null ? null : At([resource], [clash.One.Name, clash.Other.Name], clash.IsProven,
            $"{clash.One.Name} and {clash.Other.Name} meet at {Label(topology, resource)}, whatever their offsets: their periods, "
            + $"{new Time(clash.One.Period)} and {new Time(clash.Other.Period)}, have only {new Time(clash.Divisor)} in common, and "
            + "their windows "
            + $"take {new Time(clash.Needed)}. Use periods that divide each other, or send less in a period.");

        long? LastFrame(Itinerary flow) =>
            flow.Route is { } route && route.Hops.Any(hop => hop.Port == resource && hop.Destination is not null)
            ? Cost(resource, route.LastFrameBytes)
            : null;
    }
}
