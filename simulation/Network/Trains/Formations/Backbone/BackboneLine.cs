namespace TrainNetLab;

/// <summary>
/// A backbone node's ports on the line: the HELLOs that watch each cable, and the relay that bridges the node without power.
/// </summary>
internal sealed class BackboneLine
{
    private readonly BackboneRun run;
    private readonly BackboneNode node;
    private readonly Watch[][] sides;
    private readonly SimTimer relay;

    public BackboneLine(BackboneRun run, BackboneNode node)
    {
        (this.run, this.node, IsClosed) = (run, node, node.IsUp || run.Settings.Bypass);
        sides = [.. node.Place.Sides.Select((ends, side) => ends.Select((end, cable) => new Watch(this, end, side, cable)).ToArray())];
        relay = run.NewTimer(() => Close(true));
    }

    /// <summary>Whether frames pass along the line here.</summary>
    public bool IsClosed { get; private set; }

    private IEnumerable<Watch> Watches => sides.SelectMany(side => side);

    /// <summary>The nearest node with power on one side, if any cable leads to it at time 0.</summary>
    public BackboneNode? NeighbourAtStart(int side) =>
        sides[side].Select(watch => FarEndAtStart(side, watch.Cable)).FirstOrDefault(other => other is not null);

    public void Settle()
    {
        foreach (var watch in Watches.Where(watch => node.IsUp && FarEndAtStart(watch.Side, watch.Cable) is null))
            watch.Declare(isHeard: false);
    }

    public void Start(ScenarioRun scenario)
    {
        foreach (var watch in Watches)
            watch.Start(scenario);
    }

    /// <summary>The node has lost or regained its power. The line is broken until the relay has switched.</summary>
    public void Power()
    {
        Close(false);
        if (node.IsUp || run.Settings.Bypass)
            relay.Set(run.Now + run.Settings.RelayTime.Picoseconds);
        else
            relay.Cancel();
        foreach (var watch in Watches)
            watch.Restart(run.Now);
    }

    private void Close(bool isClosed)
    {
        IsClosed = isClosed;
        run.Invalidate(node.Place.Relay);
    }

    private BackboneLine Next(int side) => run.Nodes[node.Place.Index + (2 * side) - 1].Line;

    private BackboneNode? FarEndAtStart(int side, int cable) =>
        sides[side] is [] || run.Context.Faults.OfPort(sides[side][cable].End.Port).IsDownAt(0) || !Next(side).IsClosed ? null
        : Next(side).node.IsUp ? Next(side).node
        : Next(side).FarEndAtStart(side, cable);

    private void Receive(int side, int cable, bool asks)
    {
        if (!IsClosed || run.Now >= run.Context.Engine.Duration)
            return;
        if (node.IsUp)
            sides[side][cable].Hear(asks);
        else
            sides[1 - side].ElementAtOrDefault(cable)?.Send(asks);
    }

    /// <summary>One end of one cable.</summary>
    private sealed class Watch
    {
        private readonly BackboneLine line;
        private readonly BackboneRun run;
        private readonly SimTimer next, silence;
        private BackboneChannel channel = null!;
        private bool isHeard = true, isFast;

        public Watch(BackboneLine line, CableEnd end, int side, int cable)
        {
            (this.line, run, End, Side, Cable) = (line, line.run, end, side, cable);
            (next, silence) = (run.NewTimer(Tick), run.NewTimer(Expire));
        }

        public CableEnd End { get; }

        public int Side { get; }

        public int Cable { get; }

        public void Start(ScenarioRun scenario)
        {
            channel = new BackboneChannel(scenario, End.Route, (_, asks) => line.Next(Side).Receive(1 - Side, Cable, (bool)asks));
            scenario.Datapath.Pause(End.Route, true);
            if (!line.node.IsUp)
                return;
            next.Set(scenario.Sources.Offsets[End.Route]);
            if (isHeard)
                silence.Set(run.Settings.HelloTimeout.Picoseconds);
        }

        /// <summary>A node that starts trusts each cable until it stays silent. A relay knows nothing of them.</summary>
        public void Restart(long now)
        {
            (isFast, isHeard) = (false, true);
            run.Links.Declare(End.Port, isUp: true);
            next.Set(line.node.IsUp ? now : Calendar.Never);
            silence.Set(line.node.IsUp ? now + run.Settings.HelloTimeout.Picoseconds : Calendar.Never);
        }

        public void Hear(bool asks)
        {
            isFast = false;
            silence.Set(run.Now + run.Settings.HelloTimeout.Picoseconds);
            Declare(isHeard: true);
            if (asks)
                Send(asks: false);
        }

        public void Send(bool asks)
        {
            if (line.IsClosed && !run.Context.Faults.OfCarrier(End.Port).IsDownAt(run.Now))
                channel.SendNow(asks);
        }

        public void Declare(bool isHeard)
        {
            if (this.isHeard == isHeard)
                return;
            this.isHeard = isHeard;
            run.Log.Add(line.node, isHeard ? BackboneEventKind.CableUp : BackboneEventKind.CableDown, (ulong)End.Port);
            run.Links.Declare(End.Port, isHeard);
        }

        private void Tick()
        {
            Send(asks: isFast);
            next.Set(run.Now + (isFast ? run.Settings.FastHello : run.Settings.Hello).Picoseconds);
        }

        private void Expire()
        {
            isFast = !isFast;
            if (!isFast)
            {
                Declare(isHeard: false);
                return;
            }
            Tick();
            silence.Set(run.Now + run.Settings.FastTimeout.Picoseconds);
        }
    }
}
