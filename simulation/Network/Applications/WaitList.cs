using SimSharp;

namespace TrainNetLab;

/// <summary>Processes that wait for conditions, each with an optional time-out.</summary>
internal sealed class WaitList(NodeContext node)
{
    private readonly List<(Event Wake, Func<bool> IsMet)> waiting = [];

    public Event Until(Func<bool> isMet, Time? timeout)
    {
        var wake = new Event(node.Simulation);
        if (isMet())
        {
            node.CountIdleTurn();
            wake.Succeed();
            return wake;
        }
        waiting.Add((wake, isMet));
        if (timeout is { } time)
        {
            node.Wait(time).AddCallback(_ =>
            {
                if (waiting.Remove((wake, isMet)))
                    wake.Succeed();
            });
        }
        return wake;
    }

    /// <summary>Wakes those whose conditions now hold, in the order in which they began to wait.</summary>
    public void Check()
    {
        int kept = 0;
        for (int i = 0; i < waiting.Count; i++)
        {
            if (waiting[i].IsMet())
                waiting[i].Wake.Succeed();
            else
                waiting[kept++] = waiting[i];
        }
        waiting.RemoveRange(kept, waiting.Count - kept);
    }
}
