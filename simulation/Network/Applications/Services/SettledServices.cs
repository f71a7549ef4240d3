namespace TrainNetLab;

/// <summary>Which servers act, and whom senders reach, while only a plan's permanent faults are there.</summary>
internal sealed class SettledServices(Plan plan, IReadOnlyList<PlannedService> services) : IServiceView
{
    private readonly Remains? remains = plan.Faults.Any(fault => fault.IsPermanent) ? new Remains(plan) : null;
    private readonly Dictionary<int, int?[]> reached = [];

    public bool Acts(int service, int server) => remains?.NodeIsUp(plan.Topology[services[service].Service.Servers[server]]) != false
        && !Enumerable.Range(0, server).Any(earlier => Reaches(services[service].WatchdogRoute(earlier, server), 0));

    public bool Reaches(int route, int destination)
    {
        if (remains is null)
            return true;
        if (!reached.TryGetValue(route, out int?[]? destinations))
            destinations = reached[route] = [.. remains.HopsOf(route).Select(hop => hop.Destination)];
        return destinations.Contains(destination);
    }
}
