namespace TrainNetLab;

/// <summary>What a formation must satisfy, so that nothing that it lays out can be at fault.</summary>
internal static class FormationRules
{
    /// <summary>A backbone has at most 63 nodes.</summary>
    private const int MostConsists = 31;

    private const int MostCars = 32, MostPerCar = 64, MostDevices = 10_000, MostChanges = 1_000;

    private static readonly Time Shortest = 100.Microseconds(), Longest = 10.Minutes();

    public static bool Check(Review review, Formation formation, Scenario scenario)
    {
        int before = review.Problems.Count;
        var part = review.Of(formation, "the formation");
        foreach (var setting in typeof(Formation).GetProperties().Where(property => property.PropertyType.IsClass))
            NullRules.Given(part, setting.Name, setting.GetValue(formation));
        var whole = review.Of(scenario, "the scenario");
        whole.Require(scenario.Train is null, nameof(scenario.Formation), "has both a train and a formation. Keep one.");
        NullRules.Items(whole, nameof(scenario.Services), scenario.Services);
        NullRules.Items(whole, nameof(scenario.Telegrams), scenario.Telegrams);
        foreach (var entry in NullRules.Items(whole, nameof(scenario.Recovery), scenario.Recovery))
        {
            review.Of(entry, "an entry for recovery").Require(entry.RerouteTime is null && !entry.Nodes.IsDefaultOrEmpty
                || entry.Protocol == RecoveryProtocol.Learning, nameof(entry.Protocol),
                "covers a formation, which brings its own. Set the formation's \"protocol\", or name your own switches for rstp or mrp.");
        }
        if (review.Problems.Count > before)
            return false;
        CheckNetwork(part, formation);
        CheckEquipment(review, formation);
        CheckBackbone(review.Of(formation.Backbone, "the backbone"), formation.Backbone, formation.Network);
        CheckChanges(review, formation);
        if (review.Problems.Count > before)
            return false;
        long devices = Enumerable.Range(0, formation.Consists).Sum(formation.CarsOf)
            * (DeviceKind.AllOf(formation).Sum(kind => kind.PerCar) + formation.Cameras.PerCar + formation.Wifi.PerCar);
        return part.Require(devices <= MostDevices, nameof(formation.Cars), $"has {devices:N0} devices. Give at most {MostDevices:N0}.");
    }

    private static void CheckNetwork(Review.Part part, Formation formation)
    {
        part.Range(nameof(formation.Consists), formation.Consists, 1, MostConsists);
        part.Range(nameof(formation.Cars), formation.Cars, 1, MostCars);
        var makeUp = NullRules.Items(part, nameof(formation.MakeUp), formation.MakeUp);
        foreach (int cars in makeUp)
            part.Range(nameof(formation.MakeUp), cars, 1, MostCars);
        part.Require(makeUp.Length <= Math.Max(0, formation.Consists), nameof(formation.MakeUp),
            $"lists {makeUp.Length} consists in its make-up, and has {formation.Consists}. Give \"consists: {makeUp.Length}\".");
        part.Choice(nameof(formation.Network), formation.Network);
        part.Require((formation.Network, formation.Protocol) is (_, null) or (ConsistNetwork.Ring, RecoveryProtocol.Mrp)
            or (not ConsistNetwork.Planes, RecoveryProtocol.Rstp), nameof(formation.Protocol),
            "has a protocol that its network cannot run. A ring takes mrp or rstp, a ladder rstp, and two planes none.");
        part.Require(formation.Promise is null || formation is { Network: ConsistNetwork.Ring, ProtocolInForce: RecoveryProtocol.Mrp },
            nameof(formation.Promise), "has a promise, which is a setting of mrp. Remove it, or use a ring under mrp.");
        part.Require(formation.Promise is null || MrpTimers.All.Any(timers => timers.Promise == formation.Promise),
            nameof(formation.Promise), $"promises {formation.Promise}, for which MRP has no timers. Use 500 ms, 200 ms, 30 ms or 10 ms.");
        part.Require(formation.Replication is null or RedundancyMode.Frer or RedundancyMode.Prp, nameof(formation.Replication),
            "has a replication that needs a ring of devices, and its devices stand on switches. Use frer or prp.");
        part.Rate(nameof(formation.TrunkRate), formation.TrunkRate);
        part.Rate(nameof(formation.LinkRate), formation.LinkRate);
        part.Require(formation.CarLength.Millimetres is >= 0 and <= 1_000_000, nameof(formation.CarLength),
            "needs a car-length of 0 to 1 km.");
        part.Cable(nameof(formation.LinkLength), formation.LinkLength);
        part.Range(nameof(formation.SwitchLatency), formation.SwitchLatency, Time.Zero, Limits.Latency);
        part.Range(nameof(formation.Buffer), formation.Buffer, 0, long.MaxValue);
    }

    private static void CheckEquipment(Review review, Formation formation)
    {
        foreach (var (name, _, devices, _) in DeviceKind.AllOf(formation))
        {
            var kind = review.Of(devices, $"each {name} device");
            kind.Range(nameof(devices.PerCar), devices.PerCar, 0, MostPerCar);
            kind.Range(nameof(devices.Cycle), devices.Cycle, Shortest, Longest);
            kind.Range(nameof(devices.Command), devices.Command, 0, TrdpFrame.LargestProcessData);
            kind.Range(nameof(devices.Status), devices.Status, 0, TrdpFrame.LargestProcessData);
            kind.Range(nameof(devices.Priority), devices.Priority, 0, 7);
            kind.Positive(nameof(devices.Deadline), devices.Deadline);
            kind.Range(nameof(devices.Timeout), devices.Timeout, Shortest, Longest);
            kind.Range(nameof(devices.ComId), devices.ComId, 1, uint.MaxValue - 1);
        }
        var (control, cameras, wifi) = (formation.Control, formation.Cameras, formation.Wifi);
        var part = review.Of(control, "the control");
        part.Range(nameof(control.Count), control.Count, 1, 4);
        part.Range(nameof(control.Watchdog), control.Watchdog, Shortest, Longest);
        part.Range(nameof(control.Misses), control.Misses, 1, 1_000);
        part.Range(nameof(control.WatchdogPriority), control.WatchdogPriority, 0, 7);
        part.Range(nameof(control.Cycle), control.Cycle, Shortest, Longest);
        part.Range(nameof(control.Report), control.Report, 0, TrdpFrame.LargestProcessData);
        part.Range(nameof(control.Priority), control.Priority, 0, 7);
        part.Range(nameof(control.ComId), control.ComId, 1, uint.MaxValue);

        part = review.Of(cameras, "each camera");
        part.Range(nameof(cameras.PerCar), cameras.PerCar, 0, MostPerCar);
        part.Range(nameof(cameras.Watched), cameras.Watched, 0, MostPerCar * MostCars);
        part.Range(nameof(cameras.Priority), cameras.Priority, 0, 7);
        part.Positive(nameof(cameras.Deadline), cameras.Deadline);
        NullRules.Given(part, nameof(cameras.Video), cameras.Video);

        part = review.Of(wifi, "the Wi-Fi");
        part.Range(nameof(wifi.PerCar), wifi.PerCar, 0, MostPerCar);
        part.Range(nameof(wifi.Priority), wifi.Priority, 0, 7);
        part.Range(nameof(wifi.Burst), wifi.Burst, 1, 10_000_000);
        part.Require(wifi.Rate.BitsPerSecond is >= 1_000 and <= 1_000_000_000, nameof(wifi.Rate), "needs a rate from 1 kbps to 1 Gbps.");
    }

    private static void CheckBackbone(Review.Part part, Backbone backbone, ConsistNetwork network)
    {
        part.Range(nameof(backbone.Nodes), backbone.Nodes, 1, 2);
        part.Require(network != ConsistNetwork.Planes || backbone.Nodes != 1, nameof(backbone.Nodes),
            "has one node in each consist, and two planes need one each. Give 2.");
        part.Require(backbone.Cables is 1 or 2 or 4, nameof(backbone.Cables), $"has {backbone.Cables} cables. Give 1, 2 or 4.");
        part.Rate(nameof(backbone.Rate), backbone.Rate);
        part.Range(nameof(backbone.RelayTime), backbone.RelayTime, Time.Zero, Longest);
        part.Range(nameof(backbone.Configuration), backbone.Configuration, Time.Zero, Longest);
        part.Range(nameof(backbone.StatusCycle), backbone.StatusCycle, Shortest, Longest);
        part.Range(nameof(backbone.HelloFrame), backbone.HelloFrame, Wire.SmallestFrame, 1_522);
        part.Range(nameof(backbone.TopologyFrame), backbone.TopologyFrame, Wire.SmallestFrame, 1_522);
        part.Range(nameof(backbone.Priority), backbone.Priority, 0, 7);
        Timer(nameof(backbone.Hello), backbone.Hello, nameof(backbone.HelloTimeout), backbone.HelloTimeout);
        Timer(nameof(backbone.FastHello), backbone.FastHello, nameof(backbone.FastTimeout), backbone.FastTimeout);
        Timer(nameof(backbone.Topology), backbone.Topology, nameof(backbone.TopologyTimeout), backbone.TopologyTimeout);

        void Timer(string periodKey, Time period, string timeoutKey, Time timeout)
        {
            if (part.Range(periodKey, period, Shortest, Longest) & part.Range(timeoutKey, timeout, Shortest, Longest))
            {
                part.Require(timeout > period, timeoutKey,
                    $"has {Keys.Of(timeoutKey)} {timeout}, which would run out between two frames. Give more than {period}.");
            }
        }
    }

    private static void CheckChanges(Review review, Formation formation)
    {
        var whole = review.Of(formation, "the formation");
        var changes = NullRules.Items(whole, nameof(formation.Changes), formation.Changes);
        whole.Require(changes.Length <= MostChanges, nameof(formation.Changes), $"has too many changes. Give at most {MostChanges:N0}.");
        Dictionary<int, bool> isCoupled = [];
        foreach (var change in changes.OrderBy(change => change.At))
        {
            var part = review.Of(change, $"the change at {change.At}");
            part.NotNegative(nameof(change.At), change.At);
            part.Require(new object?[] { change.Couple, change.Uncouple, change.Inhibit }.Count(given => given is not null) == 1, "",
                "needs one of \"couple: 2\", \"uncouple: 2\" and \"inhibit: true\".");
            if ((change.Couple ?? change.Uncouple) is not { } consist)
                continue;
            bool couples = change.Couple is not null;
            string key = couples ? nameof(change.Couple) : nameof(change.Uncouple);
            part.Require(consist >= 2 && consist <= formation.Consists, key,
                $"names consist {consist} of {formation.Consists}. Name the one behind the coupler, counting from 1.");
            part.Require(isCoupled.GetValueOrDefault(consist, !couples) != couples, key,
                $"finds consist {consist} {(couples ? "coupled" : "uncoupled")} already. Remove it, or add the change between.");
            isCoupled[consist] = couples;
        }
    }
}
