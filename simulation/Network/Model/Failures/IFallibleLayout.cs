namespace TrainNetLab;

/// <summary>A scenario part with servers and a failover of its own, as a study of failure states sees it.</summary>
internal interface IFallibleLayout : IScenarioPart
{
    /// <summary>The servers that can fail.</summary>
    IEnumerable<string> Servers { get; }

    /// <summary>The scenario without this part.</summary>
    Scenario Without(Scenario scenario);

    /// <summary>The scenario with these nodes and links down, and the part's failover complete before the counted time.</summary>
    Scenario Settle(Scenario scenario, IReadOnlyList<Outage> down);

    /// <summary>Ways to rename the part's nodes that leave the whole scenario as it is.</summary>
    IEnumerable<Func<string, string>> Mirrors(Scenario scenario);
}
