namespace TrainNetLab;

/// <summary>What a train's settings must satisfy before it is built.</summary>
internal static class TrainRules
{
    private const int MostWagons = 100, MostDevices = 10_000, MostGroups = 50;

    public static bool Check(Review review, Train train)
    {
        int before = review.Problems.Count;
        var part = review.Of(train, "the train");
        if (!HasNoNulls(review, train) || !part.Range(nameof(train.Wagons), train.Wagons, 1, MostWagons))
            return false;
        part.Choice(nameof(train.Supervisor), train.Supervisor);
        part.Choice(nameof(train.Phases), train.Phases);
        part.Require(train.MakeUp.Length <= train.Wagons, nameof(train.MakeUp),
            $"has a make-up of {train.MakeUp.Length} wagons, but only {train.Wagons} wagons. Raise wagons to match.");
        string[] servers = [.. Enumerable.Range(1, train.Wagons).SelectMany(n => new[] { $"K{n}", $"E{n}" }), "S"];
        foreach (string server in train.Failed.Except(servers))
            part.Add(nameof(train.Failed), $"has no server \"{server}\". Use K1 to K{train.Wagons}, E1 to E{train.Wagons}, or S.");
        part.Require(train.Failed.Distinct().Count() == train.Failed.Length, nameof(train.Failed),
            "lists a failed server twice. List it once.");
        part.Range(nameof(train.ControlPriority), train.ControlPriority, 0, 7);
        part.Range(nameof(train.ProcessingTime), train.ProcessingTime, Time.Zero, Limits.Latency);
        part.Rate(nameof(train.ForwardingRate), train.ForwardingRate);
        part.Range(nameof(train.SwitchLatency), train.SwitchLatency, Time.Zero, Limits.Latency);
        part.Range(nameof(train.Buffer), train.Buffer, 0, long.MaxValue);
        part.Range(nameof(train.ServerBuffer), train.ServerBuffer, 0, long.MaxValue);
        part.Rate(nameof(train.LinkRate), train.LinkRate);
        part.Rate(nameof(train.TrunkRate), train.TrunkRate);
        part.Rate(nameof(train.SupervisorRate), train.SupervisorRate);
        part.Cable(nameof(train.LinkLength), train.LinkLength);
        part.Cable(nameof(train.TrunkLength), train.TrunkLength);
        part.Cable(nameof(train.SupervisorLength), train.SupervisorLength);

        var watchdog = review.Of(train.Watchdog, "the watchdog");
        watchdog.Range(nameof(Watchdog.Period), train.Watchdog.Period, 1.Microseconds(), 10.Minutes());
        watchdog.Range(nameof(Watchdog.Payload), train.Watchdog.Payload, 0, Wire.UdpData);
        watchdog.Range(nameof(Watchdog.Misses), train.Watchdog.Misses, 1, 1_000);

        var wagons = Enumerable.Range(0, train.Wagons).Select(train.WagonAt).ToList();
        foreach (var wagon in wagons.Distinct())
            Check(review, wagon);
        long devices = wagons.Sum(w => (long)w.Screens + w.Cameras + w.Laptops + w.Groups.Sum(g => (long)g.Sensors + g.Actuators));
        if (review.Problems.Count == before)
            part.Require(devices <= Limits.Nodes, nameof(train.Wagons), $"has {devices:N0} devices. Give at most {Limits.Nodes:N0}.");
        var namesakes = wagons.SelectMany(wagon => wagon.Groups).GroupBy(group => group.Name, group => group.Period);
        foreach (var group in namesakes.Where(periods => periods.Distinct().Count() > 1))
            part.Add(nameof(train.MakeUp), $"has groups named {group.Key} with different periods. Give each period a name of its own.");
        var names = wagons.SelectMany(wagon => wagon.Groups).Select(group => group.Name).Distinct().SelectMany(TrainLayout.SeriesOf)
            .Concat(wagons.SelectMany(wagon => wagon.Profiles).Select(profile => profile.Name).Distinct()).Concat(TrainLayout.OtherSeries);
        foreach (var (name, _) in names.CountBy(name => name).Where(name => name.Value > 1))
            part.Add(nameof(train.Wagon), $"has two kinds of traffic named \"{name}\". Rename the group or the profile.");
        return review.Problems.Count == before;
    }

    private static bool HasNoNulls(Review review, Train train)
    {
        int before = review.Problems.Count;
        var whole = review.Of(train, "the train");
        NullRules.Items(whole, nameof(train.Failed), train.Failed);
        NullRules.Given(whole, nameof(train.Watchdog), train.Watchdog);
        var wagons = NullRules.Items(whole, nameof(train.MakeUp), train.MakeUp);
        foreach (var wagon in NullRules.Given(whole, nameof(train.Wagon), train.Wagon) ? wagons.Add(train.Wagon) : wagons)
        {
            var part = review.Of(wagon, "a wagon");
            NullRules.Given(part, nameof(wagon.AccessPoint), wagon.AccessPoint);
            foreach (var group in NullRules.Items(part, nameof(wagon.Groups), wagon.Groups))
                NullRules.Given(review.Of(group, "a group"), nameof(group.Name), group.Name);
            foreach (var profile in NullRules.Items(part, nameof(wagon.Profiles), wagon.Profiles))
                NullRules.Given(review.Of(profile, "a profile"), nameof(profile.Name), profile.Name);
        }
        return review.Problems.Count == before;
    }

    private static void Check(Review review, Wagon wagon)
    {
        var part = review.Of(wagon, "a wagon");
        part.Range(nameof(wagon.Screens), wagon.Screens, 0, MostDevices);
        part.Range(nameof(wagon.Cameras), wagon.Cameras, 0, MostDevices);
        part.Range(nameof(wagon.Laptops), wagon.Laptops, 0, MostDevices);
        part.Rate(nameof(wagon.VideoRate), wagon.VideoRate);
        part.Rate(nameof(wagon.CameraRate), wagon.CameraRate);
        part.Range(nameof(wagon.VideoPayload), wagon.VideoPayload, 1, Wire.UdpData);
        NetworkRules.CheckRadio(review.Of(wagon.AccessPoint, "the access point"), wagon.AccessPoint);
        if (!part.Require(wagon.Groups.Length <= MostGroups && wagon.Profiles.Length <= MostGroups, nameof(wagon.Groups),
            $"has too many groups or profiles. Give at most {MostGroups} of each."))
        {
            return;
        }
        HashSet<string> names = [];
        foreach (var group in wagon.Groups)
        {
            var of = review.Of(group, $"group {group.Name}");
            NetworkRules.CheckName(of, group.Name, isFirst: names.Add(group.Name));
            if (of.Range(nameof(group.Sensors), group.Sensors, 1, MostDevices)
                & of.Range(nameof(group.Actuators), group.Actuators, 1, MostDevices))
            {
                of.Require(group.Sensors >= group.Actuators, nameof(group.Sensors),
                    $"has {group.Sensors} sensors for {group.Actuators} actuators. Give each actuator at least one sensor.");
            }
            of.Range(nameof(group.Period), group.Period, 1.Microseconds(), 24.Hours());
            of.Range(nameof(group.Payload), group.Payload, 0, Wire.UdpData);
        }
        foreach (var profile in wagon.Profiles)
        {
            var of = review.Of(profile, $"profile {profile.Name}");
            NetworkRules.CheckName(of, profile.Name, isFirst: names.Add(profile.Name));
            of.Range(nameof(profile.Interval), profile.Interval, 1.Milliseconds(), new Time(Time.Horizon));
            of.Range(nameof(profile.Size), profile.Size, 1, Limits.Transfer);
            of.Range(nameof(profile.Request), profile.Request, 1, Limits.Transfer);
            of.Range(nameof(profile.Extras), profile.Extras, 0, MostDevices);
            if (of.Range(nameof(profile.SmallestExtra), profile.SmallestExtra, 1, Limits.Transfer))
                of.Range(nameof(profile.LargestExtra), profile.LargestExtra, profile.SmallestExtra.Bytes, Limits.Transfer);
        }
    }
}
