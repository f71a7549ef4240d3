using System.Globalization;
using System.Text.Json;

namespace TrainNetLab;

/// <summary>Which wagons can be swapped without changing a scenario.</summary>
/// <param name="Kinds">For each wagon, the first that it can be swapped with.</param>
/// <param name="HoldTheSame">Whether all wagons hold the same, whatever the scenario adds to some.</param>
internal sealed record WagonSymmetry(IReadOnlyList<int> Kinds, bool HoldTheSame)
{
    public bool AllAlike => Kinds.All(kind => kind == 0);

    public static WagonSymmetry Of(Train train)
    {
        var kinds = KindsOf(Enumerable.Range(0, train.Wagons).Select(train.WagonAt).ToList() is var wagons && wagons.Distinct().Count() == 1
            ? wagons.Select(_ => "")
            : wagons.Select(wagon => JsonSerializer.Serialize(wagon)));
        var alike = new WagonSymmetry(kinds, kinds.TrueForAll(kind => kind == 0));
        // A passive wagon can change places only with its partner.
        return train.Supervisor == Supervisor.Passive ? alike.RefinedBy(kinds.Select((_, wagon) => wagon / 2)) : alike;
    }

    /// <summary>
    /// Two like wagons stay alike if each place in the scenario that names parts of one names the same parts of the other. Two flows that
    /// mirror each other are two places, since each has a row of its own in the results. A user's discipline can tell any wagons apart.
    /// </summary>
    public static WagonSymmetry Of(Scenario scenario)
    {
        var train = scenario.Train!;
        var wagons = Enumerable.Range(0, train.Wagons).ToList();
        var roles = wagons.SelectMany(wagon => new[] { "K", "E", "MS", train.WagonAt(wagon).AccessPoint.Name }, (wagon, role) =>
            (wagon, role))
            .ToLookup(node => $"{node.role}{node.wagon + 1}");
        var own = scenario.Nodes.Select(node => node.Name).ToHashSet();
        var mentions = (
            from place in Places(scenario).Index()
            from name in place.Item
            where !own.Contains(name)
            from part in PartsIn(name)
            select (part.Wagon, Mention: $"{place.Index} {part.Role}")).ToLookup(one => one.Wagon, one => one.Mention);
        return Of(train).RefinedBy(wagons.Select(wagon =>
            scenario.Disciplines.IsEmpty ? string.Join('\n', mentions[wagon].Distinct().Order(StringComparer.Ordinal)) : $"{wagon}"));

        // A link's default name holds those of its ends, between dashes.
        IEnumerable<(int Wagon, string Role)> PartsIn(string name) => PartsNamed(name).Concat(
            from dash in Enumerable.Range(0, name.Length)
            where name[dash] == '-'
            from end in new[] { name[..dash], name[(dash + 1)..].Split('#')[0] }
            from part in PartsNamed(end)
            select (part.Wagon, name));

        IEnumerable<(int Wagon, string Role)> PartsNamed(string name) =>
            name.Split('.', 2) is [['W', .. var number], var device] && int.TryParse(number, CultureInfo.InvariantCulture, out int wagon)
                ? [(wagon - 1, $".{device}"), .. roles[name]]
                : roles[name];
    }

    /// <summary>Sets wagons apart that differ in something more.</summary>
    public WagonSymmetry RefinedBy<T>(IEnumerable<T> marks) => this with { Kinds = KindsOf(Kinds.Zip(marks)) };

    private static List<int> KindsOf<T>(IEnumerable<T> marks)
    {
        var all = marks.ToList();
        return all.ConvertAll(all.IndexOf);
    }

    /// <summary>
    /// Each place in which a scenario names nodes or links, with the names. Their order within one place does not matter.
    /// </summary>
    private static IEnumerable<IEnumerable<string>> Places(Scenario scenario) =>
    [
        .. scenario.Flows.Select(flow => flow.To.AsEnumerable()),
        .. scenario.Telegrams.SelectMany(telegram => telegram.To.Concat(telegram.Path).Append(telegram.From)
            .Concat(telegram.Paths?.SelectMany(path => path) ?? [])).Select(name => new[] { name }),
        .. scenario.Ports.SelectMany(ports => new[] { ports.At.AsEnumerable(), ports.Towards }),
        .. scenario.Clocks.Select(clock => clock.At.AsEnumerable()),
        .. scenario.Nodes.Select(node => node.Wifi)
            .Concat(scenario.Clocks.Select(clock => clock.Grandmaster))
            .Concat(scenario.Faults.Select(fault => fault.Babbler ?? fault.SyncLoss))
            .Concat(scenario.Links.SelectMany(link => new[] { link.From, link.To }))
            .Concat(scenario.Flows.SelectMany(flow => flow.Path.Add(flow.From)))
            .Concat(scenario.Faults.SelectMany(fault => fault.Node is null ? fault.Link : [fault.Node]))
            .Concat(scenario.Recovery.SelectMany(entry => entry.Nodes))
            .Concat(scenario.Flows.SelectMany(flow => flow.Paths ?? []).SelectMany(path => path))
            .Concat(scenario.Services.SelectMany(service => service.Servers))
            .Concat(scenario.Processes.Select(process => process.Node))
            .OfType<string>().Select(name => new[] { name }),
    ];
}
