using static TrainNetLab.FormationNames;

namespace TrainNetLab.Interactive;

/// <summary>Where a picture draws a formation: the backbone on top, and under it a column for each car.</summary>
internal static class FormationPicture
{
    private const int Column = 215, Nodes = 70, Units = 100, Switches = 165, Devices = 290, Lowest = 345;

    /// <summary>The formation's own positions, for the nodes to which the scenario gives none.</summary>
    public static IReadOnlyDictionary<string, (double X, double Y)> PositionsIn(Scenario scenario)
    {
        if (scenario.Formation is not { } formation)
            return scenario.Positions;
        Dictionary<string, (double X, double Y)> places = new(scenario.Positions);
        for (int consist = 0, left = 0; consist < formation.Consists; left += Column * formation.CarsOf(consist++))
        {
            foreach (var (node, x, y) in Of(formation, consist))
                places.TryAdd(node, (left + x, y));
        }
        return places;
    }

    private static IEnumerable<(string Node, double X, double Y)> Of(Formation formation, int consist)
    {
        int last = formation.CarsOf(consist) - 1, end = last * Column;
        for (int number = 0; number < formation.Backbone.Nodes; number++)
        {
            int place = (consist * formation.Backbone.Nodes) + number, x = number == 0 ? -45 : end + 45;
            yield return (formation.Relay(place), x, 0);
            yield return (formation.BackboneNode(place), x, Nodes);
        }
        yield return (In(consist, "ccu1"), last == 0 ? -65 : 60, last == 0 ? Units + 15 : Units);
        yield return (In(consist, $"ccu{Math.Max(2, formation.Control.Count)}"), last == 0 ? 65 : end - 60, last == 0 ? Units + 15 : Units);
        yield return (Cab, -140, Switches);
        yield return (In(consist, "recorder"), 0, Lowest + 40);
        yield return (In(consist, "gateway"), last == 0 ? 95 : end, Lowest + 40);
        foreach (int car in Enumerable.Range(0, last + 1))
        {
            int x = car * Column;
            // A ring's inner switches stand lower, so that the cable which closes it passes above them.
            if (formation.Switches(consist, car) is [var first, var second])
            {
                yield return (first, x - 45, Switches);
                yield return (second, x + 45, Switches + 55);
            }
            else
            {
                yield return (formation.Switches(consist, car)[0], x, Switches + (car > 0 && car < last ? 45 : 0));
            }
            if (DeviceKind.AllOf(formation).FirstOrDefault(kind => kind.PerCar > 0) is { } kind)
                yield return (Device(consist, car, kind.Device, 0), x - 50, Devices + 15);
            yield return (Device(consist, car, "camera", 0), x - 100, Devices - 32);
            yield return (In(consist, $"car{car + 1}.wifi"), x + 60, Devices);
            yield return (Device(consist, car, "passenger", 0), x + 72, Lowest);
        }
    }
}
