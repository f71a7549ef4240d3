namespace TrainNetLab.Wayside;

/// <summary>What a safety connection must satisfy. Its flows then meet the rules of any flow.</summary>
internal static class ConnectionRules
{
    public const int LeastData = 8;

    private const double MostCycles = 1e9;
    private const int MostTimeoutCycles = 1_000;

    public static void Check(Review.Part part, SafetyConnection connection, Topology topology, Time duration)
    {
        int before = part.Review.Problems.Count;
        part.Choice(nameof(connection.Protocol), connection.Protocol);
        part.Range(nameof(connection.Cycle), connection.Cycle, 100.Microseconds(), 1.Minutes());
        part.Range(nameof(connection.Priority), connection.Priority, 0, 7);
        CheckEnds(part, connection, topology);
        CheckKeys(part, connection);
        if (part.Review.Problems.Count > before)
            return;

        var (cycle, timeout) = (connection.Cycle, connection.ActualTimeout());
        part.Require(duration / cycle <= MostCycles, nameof(connection.Cycle),
            $"would run for over {MostCycles:N0} cycles. Shorten the duration, or lengthen the cycle.");
        part.Range(nameof(connection.Window), connection.Window, 2, 10_000);
        part.Range(nameof(connection.SwitchOver), connection.SwitchOver, Time.Zero, 1.Hours());
        var (mostData, leastTimeout, mostCycles, mostPpm) = connection.Protocol switch
        {
            SafetyProtocol.Rssp1 => (Rssp1Frame.LargestData, cycle + 1.Microseconds(), MostTimeoutCycles, 100_000),
            SafetyProtocol.Rssp2 =>
                (Rssp2Frame.LargestData, LeastRssp2Timeout(connection), MostTimeoutCycles, DriftingClock.AllowedPpm),
            _ => (SdtFrame.LargestData, cycle * 2, byte.MaxValue, DriftingClock.AllowedPpm),
        };
        part.Range(nameof(connection.Data), connection.Data, LeastData, mostData);
        part.Require(Math.Abs(connection.FarClock().Ppm) <= mostPpm, nameof(connection.Drift),
            $"has drift {connection.Drift}. Give at most {mostPpm:N0} ppm either way.");
        if (part.Range(nameof(connection.Timeout), timeout, leastTimeout, cycle * mostCycles))
        {
            part.Range(nameof(connection.AnswerTimeout), connection.AnswerTimeout, new Time(1), timeout);
            part.Range(nameof(connection.LinkTimeout), connection.LinkTimeout, cycle + 1.Microseconds(), cycle * mostCycles);
        }
        if (connection.Protocol == SafetyProtocol.Rssp2)
            CheckRssp2(part, connection);
        part.Range(nameof(connection.ComId), connection.ComId, 1, int.MaxValue);
    }

    /// <summary>Data is in use for a cycle, and its age is known only to some steps of the time stamp, or to a cycle.</summary>
    private static Time LeastRssp2Timeout(SafetyConnection connection) => connection.DelayDefence == DelayDefence.ExecutionCycles
        ? connection.Cycle * 3
        : connection.Cycle + 40.Milliseconds();

    private static void CheckRssp2(Review.Part part, SafetyConnection connection)
    {
        part.Choice(nameof(connection.ServiceClass), connection.ServiceClass ?? default);
        part.Choice(nameof(connection.DelayDefence), connection.DelayDefence ?? default);
        part.Require(connection.DelayDefence != DelayDefence.ExecutionCycles
            || double.IsInteger(connection.Cycle.TotalMilliseconds),
            nameof(connection.Cycle),
                $"has cycle {connection.Cycle}, and execution cycles are stated in whole milliseconds. Round it.");
        part.Require(connection.Paths is not { Count: > 2 }, nameof(connection.Paths),
            "has more than two paths, and RSSP-2 has a normal and a redundant link. Give one or two.");
    }

    private static void CheckEnds(Review.Part part, SafetyConnection connection, Topology topology)
    {
        (string Key, string? Node)[] ends =
        [
            (nameof(connection.From), connection.From), (nameof(connection.To), connection.To),
            (nameof(connection.FromStandby), connection.FromStandby), (nameof(connection.ToStandby), connection.ToStandby),
        ];
        NullRules.Given(part, nameof(connection.From), connection.From);
        NullRules.Given(part, nameof(connection.To), connection.To);
        HashSet<string> seen = [];
        foreach (var (key, node) in ends)
        {
            if (node is not null && part.Node(key, node, topology) is not null)
                part.Require(seen.Add(node), key, $"has {node} at two of its ends. Give each a node of its own.");
        }
        bool hasStandby = connection.DuplicatedNodes.Any();
        part.Require(hasStandby || connection.SwitchOver is null, nameof(connection.SwitchOver),
            "has a switch-over, and no standby system. Add \"from-standby\" or \"to-standby\", or remove it.");
        part.Require(!hasStandby || connection.Paths is null or [], nameof(connection.Paths),
            "has a standby system, which cannot share the paths of its main one. Drop them, or give \"paths: disjoint\".");
        part.Require(connection.Paths?.All(path => !path.IsDefaultOrEmpty && !path.Contains(null!)) ?? true,
            nameof(connection.Paths),
            "has an empty path, or a null in one. List each path's nodes.");
        part.Require(connection.Redundancy is null || connection.Paths == FlowPaths.Disjoint || connection.Paths?.Count > 1,
            nameof(connection.Redundancy),
                "has a redundancy, and no paths to send its copies on. Add \"paths: disjoint\", or list them.");
    }

    /// <summary>A key of another protocol would do nothing, and the user would not know.</summary>
    private static void CheckKeys(Review.Part part, SafetyConnection connection)
    {
        const SafetyProtocol Rssp1 = SafetyProtocol.Rssp1, Rssp2 = SafetyProtocol.Rssp2, Sdt = SafetyProtocol.Sdt;
        Only(nameof(connection.Redundancy), connection.Redundancy, Rssp1, Sdt);
        Only(nameof(connection.FromStandby), connection.FromStandby, Rssp1, Sdt);
        Only(nameof(connection.ToStandby), connection.ToStandby, Rssp1, Sdt);
        Only(nameof(connection.Strict), connection.Strict, Rssp1, Sdt);
        Only(nameof(connection.Window), connection.Window, Rssp1, Rssp2);
        Only(nameof(connection.AnswerTimeout), connection.AnswerTimeout, Rssp1);
        Only(nameof(connection.ServiceClass), connection.ServiceClass, Rssp2);
        Only(nameof(connection.DelayDefence), connection.DelayDefence, Rssp2);
        Only(nameof(connection.LinkTimeout), connection.LinkTimeout, Rssp2);
        Only(nameof(connection.ComId), connection.ComId, Sdt);

        void Only(string property, object? value, params SafetyProtocol[] owners) => part.Require(
            value is null || owners.Contains(connection.Protocol), property,
            $"has {Keys.Of(property)}, which is only for {string.Join(" and ", owners.Select(owner => owner.Title()))}. "
                + "Remove it.");
    }
}
