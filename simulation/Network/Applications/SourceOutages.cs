namespace TrainNetLab;

/// <summary>Silences a node's periodic and Poisson flows while it is down.</summary>
internal sealed class SourceOutages(Datapath datapath) : IApplication
{
    public IEnumerable<int> Nodes => datapath.Plan.Faults.Select(fault => fault.Node).OfType<string>().Distinct()
        .Select(name => datapath.Plan.Topology[name]);

    private ILookup<int, int> RoutesFrom => field ??=
        Enumerable.Range(0, datapath.Plan.Routes.Length).Where(route => !IsFromService(datapath.Plan.Routes[route].Flow))
            .ToLookup(route => datapath.Plan.Routes[route].Source);

    public void Start()
    {
    }

    public void NodeChanged(int node, bool isUp)
    {
        foreach (int route in RoutesFrom[node])
            datapath.SetSourceDown(route, !isUp);
    }

    /// <summary>A service is silent while none of its servers acts, which only it knows.</summary>
    private static bool IsFromService(Flow flow) => flow.Variant is { } variant && variant.Written.From != flow.From;
}
