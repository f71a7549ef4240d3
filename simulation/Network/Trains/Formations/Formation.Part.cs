using System.Text.Json.Serialization;

namespace TrainNetLab;

public sealed partial record Formation : IScenarioPart
{
    string IScenarioPart.Summary => $"a formation of {Consists} {Figures.Noun(Consists, "consist")}";

    /// <summary>A scenario that holds this formation alone. It lasts one second unless a duration is given.</summary>
    public Scenario ToScenario(Time? duration = null) => new("formation") { Formation = this, Duration = duration ?? 1.Seconds() };

    /// <summary>The names of the switches, backbone nodes and relays, as for <see cref="PortSettings.At"/>.</summary>
    public IReadOnlyList<string> SwitchNames() => [.. ToScenario().Plan.Topology.Nodes.OfType<Switch>().Select(node => node.Name)];

    /// <summary>
    /// The scenario with the formation written out in its ordinary lists; null if the review then holds problems. A telegram of the
    /// scenario's own takes the place of the formation's with that name.
    /// </summary>
    internal Scenario? AddTo(Scenario scenario, Review review)
    {
        if (!FormationRules.Check(review, this, scenario))
            return null;
        var network = new FormationNetwork(this);
        var traffic = new FormationTraffic(this, network);
        var own = scenario.Telegrams.ToLookup(telegram => telegram.Name);
        var laidOut = traffic.Telegrams.Select(telegram => telegram.Name).ToHashSet();
        return scenario with
        {
            IsExpanded = true,
            Nodes = [.. network.Nodes, .. scenario.Nodes],
            Links = [.. network.Links, .. scenario.Links],
            Flows = [.. traffic.Flows, .. scenario.Flows],
            Faults = [.. scenario.Faults, .. network.Uncouplings],
            Recovery = [.. network.Recovery, .. scenario.Recovery],
            Services = [.. traffic.Services, .. scenario.Services],
            Telegrams =
            [
                .. traffic.Telegrams.SelectMany(telegram => own[telegram.Name].DefaultIfEmpty(telegram)),
                .. scenario.Telegrams.Where(telegram => !laidOut.Contains(telegram.Name)),
            ],
        };
    }

    IPlannedPart? IScenarioPart.AddTo(NetworkLayout layout, Scenario scenario, Review review)
    {
        if (Cameras.PerCar > 0)
            layout.Series.Add(new Series(FormationNames.Cameras, Cameras.Deadline) { IsShared = true });
        return BackboneLayout.AddTo(layout, this, scenario, review) is { } backbone ? new Planned(backbone) : null;
    }

    private sealed class Planned(BackboneLayout backbone) : IRunnablePart, IGatewayPart
    {
        public IEnumerable<string> Warnings => backbone.Warnings;

        public IGateways NewGateways(RunContext run, LinkView links, BridgePorts ports) => new BackboneRun(backbone, run, links, ports);

        public IPartRun Start(ScenarioRun run)
        {
            // A burst needs a channel that splits it into frames.
            foreach (var (index, _) in run.Plan.Routes.Index().Where(route => route.Item.Flow.Series == FormationNames.Passengers))
                run.Processes.Adopt(index, new UdpChannel(run.Datapath, index, null));
            return ((BackboneRun)run.Gateways!).Start(run);
        }

        public ISectionBuilder NewSection(Plan plan) => new FormationTotals(backbone.Formation, plan.Topology);

        public IEnumerable<string> NotesOnBounds(IReadOnlyDictionary<string, Time?> bounds) =>
            ["These bounds leave out inaugurations, and the fast HELLO frames that follow a silence."];
    }
}

public sealed partial record Scenario
{
    /// <summary>A train of today, which adds its nodes, links and traffic. The scenario's own may refer to them.</summary>
    [JsonPropertyOrder(3)]
    public Formation? Formation { get; init; }
}
