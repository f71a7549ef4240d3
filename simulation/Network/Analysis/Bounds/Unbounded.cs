using System.Globalization;

namespace TrainNetLab;

/// <summary>Says at which server a frame's delay has no bound, why, and what would give it one.</summary>
internal sealed class Unbounded(QueueNetwork network)
{
    private readonly Dictionary<(QueueServer, int), string> known = [];

    /// <summary>The reason, given a visit whose delay has no bound.</summary>
    public string Explain(Visit end)
    {
        if (FirstStuck(end) is not { } stuck)
            return "Its delays add up to more than the clock holds. Raise the rates on its way.";
        if (double.IsInfinity(stuck.Hold))
            return Trace(stuck);
        if (!known.TryGetValue((stuck.Server, stuck.Priority), out string? reason))
            reason = known[(stuck.Server, stuck.Priority)] = Trace(stuck);
        return reason;
    }

    /// <summary>Follows unlimited bursts upstream to the server at which they arise.</summary>
    private string Trace(Visit first)
    {
        HashSet<QueueServer> seen = [];
        var stuck = first;
        string? cause;
        while ((cause = CauseAt(stuck)) is null)
        {
            var bunched = Rivals(stuck).SelectMany(rival => rival.After).Select(FirstStuck).OfType<Visit>().FirstOrDefault();
            if (bunched is null)
                return $"At {stuck.Server.Name}, other traffic can leave it no time for longer than the clock runs. Send less.";
            if (!seen.Add(stuck.Server))
            {
                return $"The flows through {stuck.Server.Name} delay each other in a circle, and at this load the analysis finds no limit "
                    + "to their bursts. Send less, raise the rates, or route a flow so that the circle is broken.";
            }
            stuck = bunched;
        }
        string lead = stuck.Server == first.Server ? "" : $"Frames can reach {first.Server.Name} in bursts of any length. ";
        return lead + char.ToUpperInvariant(stuck.Server.Name[0]) + stuck.Server.Name[1..] + cause;
    }

    private string? CauseAt(Visit stuck)
    {
        if (network.IsRadio(stuck.Server))
            return " has no worst case: stations back off at random, and collide.";
        if (stuck.Server.Config.Discipline is not null)
            return " has a queue discipline of your own, whose worst case the analysis cannot know. Simulate it, or use a built-in one.";
        if (double.IsInfinity(stuck.Hold))
        {
            return $" regulates \"{stuck.Regulator!.Stream}\", which is not sure to keep to that bucket at its source: it is faster, "
                + "has no fixed period, is replicated, or babbles. Raise the regulate rate, or police the flow in its place.";
        }
        if (stuck.Server.Config.IsShaped && Starved(stuck) is { } starved)
            return starved;
        if (Aggregate.Load(Rivals(stuck)) is > 1 + ArrivalCurve.SlopeTolerance and var load)
        {
            string need = Rivals(stuck).Any(rival => rival.Traffic.Peaks is not null)
                ? "can be overloaded: at their largest sizes and shortest gaps, its flows need"
                : "is overloaded: periodic flows need";
            return string.Create(CultureInfo.InvariantCulture, $" {need} {load * 100:N1}% of its time. Raise its rate, or send less.");
        }
        if (Rivals(stuck).Where(rival => rival is { Traffic.WhyUnlimited: not null, Metered: null })
            .MaxBy(rival => rival.Priority) is not { } greedy)
        {
            return null;
        }
        string cure = network.IsEngine(stuck.Server) ? "Raise the forwarding-rate."
            : greedy.Priority > stuck.Priority ? "Give that flow a lower priority."
            : "Give the port's node a buffer, or give urgent flows a higher priority.";
        return $" can be flooded by \"{greedy.Traffic.Name}\", which {greedy.Traffic.WhyUnlimited} and so has no limit of its own. {cure}";
    }

    /// <summary>The cause, if gates and credit guarantee a priority less than its flows need.</summary>
    private static string? Starved(Visit stuck)
    {
        var (server, service) = (stuck.Server, new ShapedService(stuck.Server));
        double needed = Aggregate.Load(server.Level(stuck.Priority));
        bool isFlooded = Rivals(stuck).Any(rival => rival.IsUnlimited);
        double share = isFlooded ? service.CreditShare(stuck.Priority) : service.Share(stuck.Priority);
        string cure = service.CreditShare(stuck.Priority) < needed && server.Config.IdleSlopes?.ContainsKey(stuck.Priority) == true
            ? "Raise its idle slope" : server.Config.Gates is null ? "Lower the higher priorities' idle slopes"
            : "Lengthen its windows, or share them with fewer priorities";
        return isFlooded && share >= needed ? null : string.Create(CultureInfo.InvariantCulture,
            $" is sure to give priority {stuck.Priority} only {share * 100:N1}% of its time, at the worst offsets, and those flows need "
            + $"{needed * 100:N1}%. {cure}, or send less.");
    }

    private static IEnumerable<Visit> Rivals(Visit visit) => visit.Server.Rivals(visit.Priority);

    /// <summary>The earliest visit with no bound on a frame's way, or else on that of a sample which it answers.</summary>
    private static Visit? FirstStuck(Visit end) =>
        end.Way().LastOrDefault(visit => double.IsInfinity(visit.Delay + visit.Hold))
        ?? end.Way().Last().After.Select(FirstStuck).FirstOrDefault(visit => visit is not null);
}
