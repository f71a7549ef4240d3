using SimSharp;

namespace TrainNetLab;

public sealed partial record Scenario
{
    /// <summary>
    /// Adds a SimSharp process that starts at a node in each run. The scenario then runs in the caller's own process: on all cores and
    /// from the cache, unless the code changes something that runs share.
    /// </summary>
    public Scenario WithProcess(string node, Func<NodeContext, IEnumerable<Event>> behaviour) =>
        this with { Processes = Processes.Add(new NodeProcess(node, behaviour)) };
}
