namespace TrainNetLab;

/// <summary>
/// Turns a train's settings into nodes, links and flows. What only a takeover would use is laid out too, as standby flows, since even
/// a train without faults can lose watchdogs.
/// </summary>
internal sealed class TrainBuilder
{
    private readonly Train train;
    private readonly NetworkLayout network;
    private readonly TrainLayout layout;
    private readonly Failover state;

    private TrainBuilder(Train train, NetworkLayout network) =>
        (this.train, this.network, layout, state) = (train, network, new(train), new(train));

    public static TrainLayout Build(Train train, NetworkLayout network)
    {
        var builder = new TrainBuilder(train, network);
        network.FailedNodes.AddRange(train.Failed);
        builder.AddSwitch(TrainLayout.IntermediateSwitch);
        builder.Attach(builder.Server(builder.state.S), TrainLayout.IntermediateSwitch, train.SupervisorRate, train.SupervisorLength);
        for (int wagon = 0; wagon < train.Wagons; wagon++)
            builder.AddWagon(wagon, train.WagonAt(wagon));
        builder.AddWatchdogs();
        builder.AddSeries();
        return builder.layout;
    }

    private void AddWagon(int wagon, Wagon holds)
    {
        AddSwitch(TrainLayout.MainSwitch(wagon));
        network.Links.Add(
            new Link(TrainLayout.MainSwitch(wagon), TrainLayout.IntermediateSwitch, train.TrunkRate) { Length = train.TrunkLength });
        Attach(Server(Failover.K(wagon)), wagon);
        string server = Attach(Server(Failover.E(wagon)), wagon);
        foreach (var group in holds.Groups)
            AddGroup(wagon, group);
        bool mayEntertain = state.IsLive(Failover.E(wagon)), isStandby = !state.Entertains(wagon);
        foreach (string screen in AddDevices(wagon, "screen", holds.Screens).Where(_ => mayEntertain))
        {
            var video = Stream(server, screen, TrainLayout.Video, holds.VideoRate, holds.VideoPayload);
            layout.VideoFlows.Add((network.Add(video with { IsStandby = isStandby }), wagon));
        }
        foreach (string camera in AddDevices(wagon, "camera", holds.Cameras).Where(_ => state.IsLive(state.S)))
            network.Add(Stream(camera, "S", TrainLayout.Cameras, holds.CameraRate, holds.VideoPayload));
        if (holds.Laptops == 0)
            return;
        string radio = Attach(holds.AccessPoint with { Name = $"{holds.AccessPoint.Name}{wagon + 1}" }, wagon);
        for (int n = 1; n <= holds.Laptops; n++)
        {
            var laptop = new Node($"W{wagon + 1}.laptop{n}") { Wifi = radio, Plural = "laptops" };
            network.Nodes.Add(laptop);
            var visits = Between(laptop.Name, server, TrainLayout.Passengers) with { Transport = Transport.Tcp, Driven = true };
            if (mayEntertain)
                layout.LaptopFlows.Add((network.Add(visits with { IsStandby = isStandby }), wagon));
        }
    }

    private void AddGroup(int wagon, ControlGroup group)
    {
        string[] sensors = AddDevices(wagon, $"{group.Name}.sensor", group.Sensors, "sensors");
        int[] listeners = [.. state.Listeners(wagon).Where(state.IsLive)];
        foreach (var (index, actuator) in AddDevices(wagon, $"{group.Name}.actuator", group.Actuators, "actuators").Index())
        {
            string[] own = sensors[(index * group.Sensors / group.Actuators)..((index + 1) * group.Sensors / group.Actuators)];
            (int Server, LoopBranch Flows)[] branches =
                [.. listeners.Select(server => (server, AddBranch(wagon, group, own, server, actuator)))];
            layout.Loops.Add(new TrainLoop(wagon, group, actuator, branches));
            network.Loops.Add(new ControlLoop(group.Name, group.Period, train.ProcessingTime, [.. branches.Select(branch => branch.Flows)])
            {
                WhyOpen = $"No server is left to drive wagon {wagon + 1}.",
            });
        }
    }

    private LoopBranch AddBranch(int wagon, ControlGroup group, string[] sensors, int server, string actuator)
    {
        var (name, drives) = (state.NameOf(server), state.DriverOf(wagon) == server);
        string series = drives ? TrainLayout.Samples(group.Name) : TrainLayout.SpareSamples(group.Name);
        // The loop owns its phase, which is thus the same in every state and design, so that they compare on the same draws.
        int[] samples =
        [
            .. sensors.Select(sensor => network.Add(Periodic(Control(sensor, name, series, group.Payload), group.Period) with
            {
                PhaseOwner = $"loop {actuator}",
                IsStandby = !state.Listens(wagon, server),
            })),
        ];
        var command = Control(name, actuator, TrainLayout.Commands(group.Name), group.Payload) with { Driven = true, IsStandby = !drives };
        return new LoopBranch(samples, state.Choices(wagon).Contains(server) ? network.Add(command) : null);
    }

    private void AddWatchdogs()
    {
        int[] live = [.. Enumerable.Range(0, state.Servers).Where(state.IsLive)];
        foreach (int from in live)
        {
            foreach (int to in live.Where(to => state.Watches(from, to)))
            {
                var flow = Control(state.NameOf(from), state.NameOf(to), TrainLayout.Watchdogs, train.Watchdog.Payload);
                layout.WatchdogFlows.Add((network.Add(Periodic(flow, train.Watchdog.Period)), from, to));
            }
        }
    }

    /// <summary>Every state has the same rows, even those that stay empty in it, so that states can be compared.</summary>
    private void AddSeries()
    {
        var wagons = Enumerable.Range(0, train.Wagons).Select(train.WagonAt).ToList();
        List<Series> series = [];
        foreach (var group in wagons.SelectMany(wagon => wagon.Groups).DistinctBy(group => group.Name))
        {
            string[] legs = [TrainLayout.Samples(group.Name), TrainLayout.Commands(group.Name)];
            series.AddRange(TrainLayout.SeriesOf(group.Name).Select(name =>
                name == group.Name ? new Series(name, group.Period, SeriesKind.Loop) { Legs = legs } : new Series(name, null)));
        }
        series.AddRange(TrainLayout.OtherSeries.Select(name => new Series(name, null)));
        series.AddRange(wagons.SelectMany(wagon => wagon.Profiles).DistinctBy(profile => profile.Name)
            .Select(profile => new Series(profile.Name, null, SeriesKind.Transfers) { Legs = [TrainLayout.Passengers] }));
        network.Series.AddRange(series.Select(row => row with { IsShared = true }));
        layout.Series.UnionWith(series.Select(row => row.Name));
    }

    private static Flow Between(string from, string to, string series) =>
        new($"{from}→{to}", from, to) { Series = series, IsAlreadyRunning = true };

    private Flow Control(string from, string to, string series, Size payload) =>
        Between(from, to, series) with { Payload = payload, Priority = train.ControlPriority };

    private Flow Periodic(Flow flow, Time period) => flow with { Period = period, RandomOffset = train.Phases == Phases.Random };

    private static Flow Stream(string from, string to, string series, BitRate rate, Size payload) =>
        Between(from, to, series) with { Payload = payload, Period = rate.TimeFor(payload.Bytes), RandomOffset = true };

    private Node Server(int index) => new(state.NameOf(index)) { Buffer = train.ServerBuffer };

    private void AddSwitch(string name) =>
        network.Nodes.Add(new Switch(name) { ForwardingRate = train.ForwardingRate, Latency = train.SwitchLatency, Buffer = train.Buffer });

    private string[] AddDevices(int wagon, string kind, int count, string? plural = null) =>
        [.. Enumerable.Range(1, count).Select(n => Attach(new Node($"W{wagon + 1}.{kind}{n}") { Plural = plural ?? $"{kind}s" }, wagon))];

    private string Attach(Node node, int wagon) => Attach(node, TrainLayout.MainSwitch(wagon), train.LinkRate, train.LinkLength);

    private string Attach(Node node, string bridge, BitRate rate, Length length)
    {
        network.Nodes.Add(node);
        network.Links.Add(new Link(node.Name, bridge, rate) { Length = length });
        return node.Name;
    }
}
