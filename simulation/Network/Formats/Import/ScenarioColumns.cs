namespace TrainNetLab;

/// <summary>The columns of a table of nodes, links or flows: the keys of the scenario format, and what else people call them.</summary>
internal static class ScenarioColumns
{
    private static readonly Dictionary<(Type, string), string[]> Aliases = new()
    {
        [(typeof(Node), "name")] = ["node name", "node", "device", "node id", "id"],
        [(typeof(Node), Shape.KindKey)] = ["type", "node type"],
        [(typeof(Node), "buffer")] = ["buffer size"],
        [(typeof(Link), "from")] = OrItsNode("from", "source", "src", "node a", "node 1"),
        [(typeof(Link), "to")] = OrItsNode("to", "destination", "dst", "dest", "target", "node b", "node 2"),
        [(typeof(Link), "rate")] = ["speed", "bit rate", "data rate", "link rate", "link speed", "bandwidth"],
        [(typeof(Link), "length")] = ["cable length"],
        [(typeof(Link), "delay")] = ["propagation delay", "cable delay"],
        [(typeof(Flow), "name")] = ["stream name", "flow name", "stream", "flow", "stream id", "flow id", "id"],
        [(typeof(Flow), "from")] = OrItsNode("from", "source", "src", "talker", "sender"),
        [(typeof(Flow), "to")] = OrItsNode(
            "to", "destination", "destinations", "dst", "dest", "listener", "listeners", "receiver", "receivers", "target"),
        [(typeof(Flow), "payload")] = ["payload size", "payload length"],
        [(typeof(Flow), "frame")] = ["frame size", "frame length", "max frame size"],
        [(typeof(Flow), "period")] = ["cycle time", "cycle", "interval"],
        [(typeof(Flow), "priority")] = ["pcp", "prio", "traffic class"],
        [(typeof(Flow), "deadline")] = ["max latency", "max delay"],
        [(typeof(Flow), "path")] = ["route"],
    };

    public static IReadOnlyList<SheetColumn> Of(Type type)
    {
        var shape = Shape.Of(type);
        var members = shape.Members.Concat(shape.Kinds.SelectMany(kind => Shape.Of(kind.Type).Members)).DistinctBy(member => member.Key);
        List<SheetColumn> columns =
        [
            // In a table of streams, "jitter" is what a listener tolerates, not what a talker adds.
            .. members.Where(member => member.Scalar is not null && member.Property.Name != nameof(Flow.Jitter))
                .Select(member => Column(member.Key) with
                {
                    Required = member.IsRequired,
                    Units = member.Scalar!.Units,
                    Holds = member.Type == typeof(string) ? SheetColumn.Content.Names
                        : member.Type == typeof(double) ? SheetColumn.Content.Shares
                        : SheetColumn.Content.Choices,
                }),
        ];
        return shape.Kinds.Count > 0 ? [.. columns, Column(Shape.KindKey)] : columns;

        SheetColumn Column(string key) => new(key, Aliases.GetValueOrDefault((type, key), []));
    }

    /// <summary>The aliases, and then each name as in "source node" or "talker id".</summary>
    private static string[] OrItsNode(string key, params string[] aliases)
    {
        string[] endings =
            ["node", "nodes", "device", "devices", "station", "end station", "host", "node name", "name", "node id", "id"];
        return [.. aliases, .. from ending in endings from name in aliases.Prepend(key) select $"{name} {ending}"];
    }
}
