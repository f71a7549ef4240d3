namespace TrainNetLab.Wayside;

/// <summary>
/// One end of a connection: a main system, and perhaps a standby, which acts once the other has been down for the switch-over
/// time. A repaired system stands by. The two learn of each other over a link of their own, which never fails.
/// </summary>
internal sealed class Duplex
{
    private readonly ConnectionRun run;
    private readonly Downtime[] downtimes;
    private Time takeoverDue;

    public Duplex(ConnectionRun run, IReadOnlyList<string> nodes)
    {
        (this.run, Nodes) = (run, nodes);
        downtimes = [.. nodes.Select(node => run.Network.Context.Faults.OfNode(run.Network.Plan.Topology[node]))];
        Chosen = Math.Max(0, Array.FindIndex(downtimes, downtime => !downtime.IsDownAt(0)));
        foreach (var (system, downtime) in downtimes.Index())
            run.Engine.Process(downtime.Follow(run.Engine, isDown => Follow(system, isDown)));
    }

    /// <summary>A system has failed, with true; or it has been repaired or has taken over, with false.</summary>
    public event Action<int, bool>? Changed;

    public IReadOnlyList<string> Nodes { get; }

    /// <summary>The system that acts if it is up.</summary>
    public int Chosen { get; private set; }

    public string Node => Nodes[Chosen];

    public bool Acts => IsUp(Chosen);

    public int Takeovers { get; private set; }

    /// <summary>When the acting system last failed, or another began to act; null if never.</summary>
    public Time? LastChange { get; private set; }

    public bool IsUp(int system) => !downtimes[system].IsDownAt(run.Engine.Clock);

    private void Follow(int system, bool isDown)
    {
        Tell(system, isDown);
        if (Acts || Nodes.Count == 1)
            return;
        var delay = run.Connection.SwitchOver ?? run.Connection.Cycle;
        takeoverDue = run.Now + delay;
        run.After(delay, TakeOver);
    }

    private void TakeOver()
    {
        if (run.Now < takeoverDue || Acts || !IsUp(1 - Chosen))
            return;
        (Chosen, Takeovers) = (1 - Chosen, Takeovers + 1);
        Tell(Chosen, isDown: false);
    }

    private void Tell(int system, bool isDown)
    {
        LastChange = system == Chosen ? run.Now : LastChange;
        Changed?.Invoke(system, isDown);
    }
}
