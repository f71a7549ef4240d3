namespace TrainNetLab;

/// <summary>
/// Lays out the extra messages of babbling senders as flows of their own, so that the results of the honest ones stay apart, and load
/// warnings and bounds take them in. A run lets them send only while their faults last.
/// </summary>
internal static class Babblers
{
    public static void AddTo(NetworkLayout layout, Scenario scenario, Review review)
    {
        var honest = layout.Flows.ToLookup(flow => flow.From);
        var senders = scenario.Faults.Where(fault => fault.Babbler is not null).GroupBy(fault => fault.Babbler!);
        foreach (var sender in senders)
        {
            string row = $"{sender.Key} babbling";
            var named = scenario.Flows.Any(flow => flow.Name == sender.Key)
                ? layout.Flows.Where(flow => flow.Name == sender.Key)
                : honest[sender.Key];
            // Of a flow from or to a service, the first variant babbles: the one that its first server has.
            var flows = named.Where(flow =>
                flow is { Transport: Transport.Udp, IsStandby: false } and ({ Frame: not null } or { Payload: not null }))
                .DistinctBy(flow => flow.Name).ToList();
            layout.Series.Add(new Series(row, null) { IsShared = true });
            foreach (var fault in sender)
            {
                if (Check(review.Of(fault, $"the fault of {fault.Label}"), fault, flows.Count, scenario, honest)
                    && layout.Flows.Count <= Limits.Flows)
                {
                    flows.ForEach(flow => layout.Add(Imitation(flow, fault, row, layout.Flows.Count)));
                }
            }
        }
    }

    private static bool Check(Review.Part part, Outage fault, int flows, Scenario scenario, ILookup<string, Flow> senders)
    {
        var known = scenario.Flows.Select(flow => flow.Name).Concat(senders.Select(sender => sender.Key));
        if (flows == 0)
        {
            part.Add(nameof(fault.Babbler), "names no UDP flow with a size, and no node that sends one. "
                + (known.Contains(fault.Babbler) ? "Name another." : Spelling.Suggest(fault.Babbler!, known)));
        }
        return part.Require(fault.Every is not null, nameof(fault.Babbler), "does not say how often. Add it, such as \"every: 20 us\".")
            && part.Positive(nameof(fault.Every), fault.Every) && fault.At >= Time.Zero;
    }

    private static Flow Imitation(Flow flow, Outage fault, string row, int number) => flow.Steady() with
    {
        Name = $"babble {number}",
        Series = row,
        Imitates = flow.Name,
        Babbling = fault,
        Period = fault.Every,
        Offset = fault.At,
        RandomOffset = false,
        Arrivals = Arrivals.Periodic,
        Deadline = null,
        Driven = false,
        Variant = null,
        ReplyTo = null,
        IsAlreadyRunning = false,
    };
}
