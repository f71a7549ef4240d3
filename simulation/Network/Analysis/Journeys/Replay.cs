namespace TrainNetLab;

/// <summary>A frame's passage through one port. Times are picoseconds.</summary>
internal readonly record struct Crossing(int Route, int Hop, Frame Frame, long Ready, long Start, long Arrival);

/// <summary>Runs a replication again and watches its frames. A run is a pure function, so ordinary runs need record nothing.</summary>
internal sealed class Replay : IFrameTap
{
    private readonly ScenarioRun run;
    private Action<Crossing> sent = _ => { };
    private Action<Frame> lost = _ => { };

    public Replay(Plan plan, int replication) => run = new ScenarioRun(plan, replication, this);

    /// <summary>The last crossing of the first counted message of a series that has this delay, and when that delay began.</summary>
    public (Crossing Last, long Born)? Find(int series, long delay, CancellationToken cancellation)
    {
        var plan = run.Plan;
        var loops = plan.Series[series].Kind != SeriesKind.Loop ? null : (
            from loop in plan.Train!.Loops
            where loop.Group.Name == plan.Series[series].Name
            from branch in loop.Branches
            where branch.Command is not null
            select (Command: branch.Command!.Value, Phase: run.Births.Offsets[branch.Samples[0]], Period: loop.Group.Period.Picoseconds))
            .ToDictionary(loop => loop.Command);
        (Crossing Last, long Born)? found = null;
        using var done = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        sent = crossing =>
        {
            // A frame that is lost on the wire is reported so before the next is sent.
            if (found is not null)
                done.Cancel();
            else if (crossing.Arrival - delay is var born && born >= plan.Scenario.Warmup.Picoseconds && Ends(crossing, born))
                found = (crossing, born);
        };
        lost = frame => found = found?.Last.Frame == frame && !done.IsCancellationRequested ? null : found;
        try
        {
            run.Run(done.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // The rest of the run is of no interest.
        }
        return found;

        bool Ends(Crossing crossing, long born)
        {
            var route = plan.Routes[crossing.Route];
            if (route.Hops[crossing.Hop].Destination is null)
                return false;
            if (loops is not null)
            {
                return loops.TryGetValue(crossing.Route, out var loop)
                    && Math.DivRem(born - loop.Phase, loop.Period) is (var cycle, 0) && (int)cycle == crossing.Frame.Tag;
            }
            return route.Series == series && crossing.Frame.Born == born
                && (route.Flow.Transport != Transport.Tcp || run.Tcp.Describe(crossing.Frame.Tag).Segment.Length > 0);
        }
    }

    /// <summary>Every crossing that passes a test, in the order of each port.</summary>
    public List<Crossing> Collect(Func<Crossing, bool> matters, CancellationToken cancellation)
    {
        List<Crossing> crossings = [];
        sent = crossing =>
        {
            if (matters(crossing))
                crossings.Add(crossing);
        };
        run.Run(cancellation);
        return crossings;
    }

    void IFrameTap.Sent(in Frame frame, long ready, long start, long arrival)
    {
        var (route, hop) = run.Fabric.Place(frame.Hop);
        sent(new Crossing(route, hop, frame, ready, start, arrival));
    }

    void IFrameTap.Lost(in Frame frame, DropCause cause) => lost(frame);
}
