namespace TrainNetLab.Wayside;

/// <summary>Lays out a scenario's safety connections. The network library finds this class by its name.</summary>
internal sealed class SafetyProtocols : ISafetyProtocols
{
    private const int MostConnections = 1_000;

    public IPlannedPart? AddTo(NetworkLayout layout, Scenario scenario, Review review)
    {
        int before = review.Problems.Count;
        var whole = review.Of(scenario, "the scenario");
        var connections = NullRules.Items(whole, nameof(scenario.Safety), scenario.Safety);
        if (!whole.Require(connections.Length <= MostConnections, nameof(scenario.Safety),
            $"has {connections.Length:N0} safety connections. Give at most {MostConnections:N0}."))
        {
            return null;
        }
        var topology = new Topology([.. layout.Nodes, .. scenario.Nodes], [.. layout.Links, .. scenario.Links]);
        HashSet<string> names = [];
        foreach (var connection in connections)
        {
            int earlier = review.Problems.Count;
            var part = review.Of(connection, $"safety connection {connection.Name}");
            if (!NullRules.Given(part, nameof(connection.Name), connection.Name))
                continue;
            NetworkRules.CheckName(part, connection.Name,
                isFirst: connection.Directions().All(direction => names.Add(direction.Name)));
            ConnectionRules.Check(part, connection, topology, scenario.Duration);
            if (review.Problems.Count > earlier)
                continue;
            layout.Flows.AddRange(ConnectionFlows.Of(part, connection, topology));
            layout.Series.AddRange(
                connection.Directions().Select(direction =>
                    new Series(direction.OutputRow, connection.ActualTimeout()) { IsShared = true }));
        }
        return review.Problems.Count == before ? new Planned(scenario) : null;
    }

    private sealed class Planned(Scenario scenario) : IRunnablePart
    {
        public IEnumerable<string> Warnings => [];

        public IEnumerable<string> NotesOnBounds(IReadOnlyDictionary<string, Time?> bounds) =>
            ["These are the bounds of the safety connections' frames. Whether their outputs stay live, only a run shows."];

        public IPartRun Start(ScenarioRun run) =>
            new Running([.. scenario.Safety.Select(connection => new ConnectionRun(run, connection))]);

        public ISectionBuilder NewSection(Plan plan) => new Totals(scenario);
    }

    private sealed class Running(List<ConnectionRun> connections) : IPartRun
    {
        public void Finish() => connections.ForEach(connection => connection.Finish());

        public void Write(BinaryWriter writer) => connections.ForEach(connection => writer.WriteJson(connection.Outcome()));

        public void WriteSections(BinaryWriter writer)
        {
        }
    }

    private sealed class Totals(Scenario scenario) : ISectionBuilder
    {
        private readonly List<ConnectionOutcome>[] runs = [.. scenario.Safety.Select(_ => new List<ConnectionOutcome>())];

        public void Add(BinaryReader run) => Array.ForEach(runs, connection => connection.Add(run.ReadJson<ConnectionOutcome>()));

        public void Add(RunSections sections)
        {
        }

        public IResultSection Build(IReadOnlyList<FlowResult> rows, IReadOnlyList<PortCounts> ports, double seconds) =>
            new SafetyResults(
                [.. scenario.Safety.Zip(runs, (connection, all) => new SafetyResult(scenario, connection, [.. all]))]);
    }
}
