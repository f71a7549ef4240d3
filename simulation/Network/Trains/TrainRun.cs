namespace TrainNetLab;

/// <summary>The train's behaviour in one run: its loops, its passengers and its servers' failover.</summary>
internal sealed class TrainRun : IPartRun
{
    private readonly ScenarioRun run;
    private readonly LoopRun[] loops;
    private readonly bool[] entertained;
    private readonly ILookup<int, int> video;

    public TrainRun(ScenarioRun run, TrainLayout layout)
    {
        (this.run, Layout) = (run, layout);
        var state = new Failover(layout.Train);
        var wagons = Enumerable.Range(0, state.Wagons);
        Duties = [.. wagons.Select(_ => Enumerable.Range(0, state.Servers).Select(_ => new Duty()).ToArray())];
        entertained = [.. wagons.Select(_ => true)];
        video = layout.VideoFlows.ToLookup(stream => stream.Wagon, stream => stream.Flow);
        Log = new FailoverLog(run.Plan.Scenario);
        foreach (int wagon in wagons)
        {
            if (state.DriverOf(wagon) is { } driver)
                SetDriving(wagon, driver, true);
            SetEntertained(wagon, state.Entertains(wagon));
        }
        var series = layout.Series.ToDictionary(name => name, run.Plan.SeriesNamed);
        loops = [.. layout.Loops.Select(loop => new LoopRun(run, loop, layout.Train.ProcessingTime, series, Duties[loop.Wagon]))];
        run.Install(new Passengers(run, layout, wagon => entertained[wagon]));
        var watchdogs = layout.WatchdogFlows.ToLookup(watchdog => watchdog.To, watchdog => (watchdog.Flow, watchdog.From));
        foreach (int server in Enumerable.Range(0, state.Servers).Where(state.IsLive))
            run.Install(new ServerRun(run, this, server, watchdogs[server]));
        foreach (var wagon in layout.Loops.GroupBy(loop => loop.Wagon))
        {
            GuideSensors(wagon.Key,
                wagon.SelectMany(loop => loop.Branches).SelectMany(b => b.Flows.Samples, (b, flow) => (b.Server, flow)));
        }
    }

    public TrainLayout Layout { get; }

    /// <summary>For each wagon, the duty of each server.</summary>
    public Duty[][] Duties { get; }

    public FailoverLog Log { get; }

    public void SetDriving(int wagon, int server, bool drives)
    {
        if (Duties[wagon][server].Drives == drives)
            return;
        Duties[wagon][server].Change(run.Engine.Clock);
        Log.Drive(run.Engine.Clock, wagon, server, drives);
    }

    public void SetEntertained(int wagon, bool on)
    {
        if (entertained[wagon] == on)
            return;
        entertained[wagon] = on;
        Pause(video[wagon], !on);
    }

    public void Finish()
    {
        foreach (var loop in loops)
            loop.Finish();
    }

    /// <summary>Writes what <see cref="TrainTotals"/> reads.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.WriteAll(loops.Sum(loop => loop.Duplicates));
        foreach (var loop in loops)
            writer.WriteAll(loop.LongestGap);
        Log.Write(writer);
    }

    public void WriteSections(BinaryWriter writer) => writer.WriteSection(FailoverLog.FalseTakeoversSection, [Log.FalseTakeovers]);

    private void Pause(IEnumerable<int> routes, bool paused)
    {
        foreach (int route in routes)
            run.Datapath.Pause(route, paused);
    }

    /// <summary>
    /// A wagon's sensors stop sending to a server once it has been out of their switch's reach for the watchdog's silence, and start
    /// again as soon as it is back. No frame tells them.
    /// </summary>
    private void GuideSensors(int wagon, IEnumerable<(int Server, int Flow)> samples)
    {
        var view = new Failover(Layout.Train);
        var flowsTo = samples.ToLookup(sample => sample.Server, sample => sample.Flow);
        bool[] paused = new bool[view.Servers];
        Adjust();
        foreach (var flows in flowsTo)
        {
            var outOfReach = run.Context.Faults.OfWay(run.Plan.Routes[flows.First()].Hops.Skip(1));
            run.Engine.Process(outOfReach.Follow(run.Engine, lost => Learn(flows.Key, lost), Layout.Train.Watchdog.Silence.Picoseconds));
        }

        void Learn(int server, bool lost)
        {
            if (lost)
                view.Fail(server);
            else
                view.Repair(server);
            Adjust();
        }

        void Adjust()
        {
            foreach (var flows in flowsTo)
            {
                if (paused[flows.Key] == view.Listens(wagon, flows.Key))
                    Pause(flows, paused[flows.Key] = !paused[flows.Key]);
            }
        }
    }
}
