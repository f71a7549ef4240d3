namespace TrainNetLab;

/// <summary>What services, the flows that name them, and replies must satisfy.</summary>
internal static class ServiceRules
{
    private const int MostServices = 1_000, MostServers = 32, MostVariants = 1_024;

    public static bool Check(Review review, Scenario scenario, NetworkLayout layout)
    {
        int before = review.Problems.Count;
        var whole = review.Of(scenario, "the scenario");
        var nodes = new Topology([.. layout.Nodes, .. scenario.Nodes], []);
        var names = scenario.Flows.Select(flow => flow.Name).ToHashSet();
        Dictionary<string, Service> services = [];
        foreach (var service in NullRules.Items(whole, nameof(scenario.Services), scenario.Services))
        {
            var part = review.Of(service, $"service {service.Name}");
            if (!NullRules.Given(part, nameof(service.Name), service.Name))
                continue;
            NetworkRules.CheckName(part, service.Name, isFirst: services.TryAdd(service.Name, service));
            part.Require(!names.Contains(service.WatchdogRow), nameof(service.Name),
                $"needs the name \"{service.WatchdogRow}\", which a flow has. Rename the flow.");
            Check(part, service, nodes);
        }
        whole.Require(services.Count <= MostServices, nameof(scenario.Services), $"has too many services. Give at most {MostServices:N0}.");
        if (review.Problems.Count > before)
            return false;

        var flows = scenario.Flows.DistinctBy(flow => flow.Name).ToDictionary(flow => flow.Name);
        foreach (var flow in scenario.Flows)
        {
            var part = review.Of(flow, $"flow {flow.Name}");
            if (flow.To.Append(flow.From).Any(services.ContainsKey))
                CheckEnds(part, flow, services);
            if (flow.ReplyTo is not null)
            {
                CheckReply(part, flow, flows);
                continue;
            }
            part.Require(flow is { Processing.Picoseconds: 0, LoopDeadline: null },
                flow.LoopDeadline is null ? nameof(flow.Processing) : nameof(flow.LoopDeadline),
                "has processing or a loop-deadline, which only a reply has. Name its request with \"reply-to\".");
        }
        return review.Problems.Count == before;
    }

    private static void Check(Review.Part part, Service service, Topology nodes)
    {
        const string Servers = nameof(service.Servers);
        part.Require(nodes.Find(service.Name) is null, nameof(service.Name), "has the name of a node. Give it a name of its own.");
        part.Range(nameof(service.Watchdog), service.Watchdog, 1.Microseconds(), 10.Minutes());
        part.Range(nameof(service.Misses), service.Misses, 1, 1_000);
        part.Range(nameof(service.Priority), service.Priority, 0, 7);
        var servers = NullRules.Items(part, Servers, service.Servers);
        if (!part.Require(servers.Length is > 0 and <= MostServers, Servers, $"has {servers.Length:N0} servers. Give 1 to {MostServers}."))
            return;
        part.Require(servers.Distinct().Count() == servers.Length, Servers, "lists a server twice. List it once.");
        foreach (string server in servers)
            part.Node(Servers, server, nodes);
    }

    private static void CheckEnds(Review.Part part, Flow flow, Dictionary<string, Service> services)
    {
        part.Require(flow.Transport == Transport.Udp && (flow.Period is not null || flow.ReplyTo is not null), nameof(flow.Period),
            "names a service, which only a UDP flow with a period, or a reply, can. Give it a period, or name one server.");
        part.Require(flow is { Path: [], Paths: null or [] }, flow.Path.IsEmpty ? nameof(flow.Paths) : nameof(flow.Path),
            "names a service, whose servers cannot share a path. Drop the path, or give \"paths: disjoint\".");
        var ends = flow.To.Prepend(flow.From).Select(name => services.GetValueOrDefault(name)?.Servers ?? [name]).ToList();
        if (ends.SelectMany(end => end).CountBy(node => node).FirstOrDefault(node => node.Value > 1).Key is { } shared)
            part.Add(nameof(flow.To), $"could have {shared} at two of its ends. Give its source and each destination other nodes.");
        part.Require(ends.Aggregate(1.0, (choices, end) => choices * end.Length) <= MostVariants, nameof(flow.To),
            $"has more than {MostVariants:N0} choices of servers. Give a flow for each service.");
    }

    private static void CheckReply(Review.Part part, Flow reply, Dictionary<string, Flow> flows)
    {
        const string ReplyTo = nameof(reply.ReplyTo);
        part.Range(nameof(reply.Processing), reply.Processing, Time.Zero, Limits.Latency);
        part.Positive(nameof(reply.LoopDeadline), reply.LoopDeadline);
        part.Require(reply is { Period: null, Offset.Picoseconds: 0, RandomOffset: false, Arrivals: Arrivals.Periodic }, ReplyTo,
            "is a reply, which is born when its request arrives. Remove its period, offset and arrivals.");
        part.Require(reply.Transport == Transport.Udp, nameof(reply.Transport), "is a reply, which cannot be TCP. Remove its transport.");
        if (!flows.TryGetValue(reply.ReplyTo!, out var request))
        {
            part.Add(ReplyTo, $"answers \"{reply.ReplyTo}\", which is no flow. {Spelling.Suggest(reply.ReplyTo!, flows.Keys)}");
        }
        else if (part.Require(request is { Period: not null, To.Length: 1, Transport: Transport.Udp }, ReplyTo,
            $"answers {request.Name}. Only a UDP flow with a period and one destination can be answered."))
        {
            part.Require(reply.From == request.To[0], nameof(reply.From),
                $"starts at {reply.From}, but {request.Name} arrives at {request.To[0]}. Start it there.");
        }
    }
}
