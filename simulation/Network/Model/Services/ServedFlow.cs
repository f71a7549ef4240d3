using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>A service as it was laid out.</summary>
/// <param name="Service">Its settings.</param>
/// <param name="FirstWatchdog">The route of the first of its watchdogs.</param>
internal sealed record PlannedService(Service Service, int FirstWatchdog)
{
    /// <summary>The route from a server to a later one.</summary>
    public int WatchdogRoute(int from, int to) => FirstWatchdog + (to * (to - 1) / 2) + from;
}

/// <summary>What the choice of a server rests on.</summary>
internal interface IServiceView
{
    bool Acts(int service, int server);

    bool Reaches(int route, int destination);
}

/// <summary>One end of a flow.</summary>
/// <param name="Nodes">The node, or the servers of the service.</param>
/// <param name="Service">The index of the service, if the flow names one.</param>
internal sealed record FlowEnd(ImmutableArray<string> Nodes, int? Service);

/// <summary>A flow's variants. Their routes count through the choices as a number does: the source's is the highest digit.</summary>
internal sealed record ServedFlow(Flow Written, int FirstRoute, FlowEnd From, ImmutableArray<FlowEnd> To)
{
    /// <summary>How many variants start at each source.</summary>
    public int Choices { get; } = To.Aggregate(1, (choices, end) => choices * end.Nodes.Length);

    public IEnumerable<int> Routes => Enumerable.Range(FirstRoute, From.Nodes.Length * Choices);

    public int SourceOf(int route) => (route - FirstRoute) / Choices;

    /// <summary>Which node of a destination a route leads to.</summary>
    public int TargetOf(int route, int destination) => (route - FirstRoute) / Stride(destination) % To[destination].Nodes.Length;

    public bool Sends(int source, IServiceView view) => From.Service is not { } service || view.Acts(service, source);

    /// <summary>The route to each service's first acting server that the source can reach, or else to its first server.</summary>
    public int Choose(int source, IServiceView view)
    {
        int first = FirstRoute + (source * Choices), chosen = first;
        for (int destination = 0; destination < To.Length; destination++)
        {
            if (To[destination].Service is not { } service)
                continue;
            for (int server = 0, stride = Stride(destination); server < To[destination].Nodes.Length; server++)
            {
                if (view.Acts(service, server) && view.Reaches(first + (server * stride), destination))
                {
                    chosen += server * stride;
                    break;
                }
            }
        }
        return chosen;
    }

    private int Stride(int destination)
    {
        int stride = 1;
        for (int later = destination + 1; later < To.Length; later++)
            stride *= To[later].Nodes.Length;
        return stride;
    }
}
