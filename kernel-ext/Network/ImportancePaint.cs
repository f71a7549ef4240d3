namespace TrainNetLab.Interactive;

/// <summary>The colours of a drawing that shows how much the network depends on each part.</summary>
internal sealed class ImportancePaint : TopologyPaint
{
    private static readonly (double Below, string Colour, string Label)[] Steps =
    [
        (0.001, "#3b82d9", "to 0.1%"), (0.01, Palette.Good, "to 1%"), (0.1, "#c9a400", "to 10%"), (0.5, "#e0701e", "to 50%"),
        (double.PositiveInfinity, Palette.Bad, "above"),
    ];

    public ImportancePaint(FailureStudy study)
    {
        var topology = study.Space.Scenario.Plan.Topology;
        bool hasRates = study.Unavailability is { Low: > 0 };
        Title = $"{(hasRates ? "Each part's share of the unavailability" : "The share of states in which each part is critical")} "
            + $"in {study.Name}";
        var parts = study.Space.Parts.ToDictionary(part => part.Name);
        // The most important come first, so what a common cause takes down shows that cause if it matters more than the thing itself.
        foreach (var importance in study.Importance)
        {
            var part = parts[importance.Part];
            double share = hasRates ? importance.Criticality!.Value : importance.Structural;
            string percent = share is > -0.001 and < 0.001 and not 0 ? "<0.1%" : FormattableString.Invariant($"{100 * share:0.#}%");
            var mark = new Mark(Steps.First(step => share < step.Below).Colour, part.Outages.Length > 1
                ? $"{part.Name}: {percent}"
                : percent);
            foreach (var outage in part.Outages)
            {
                foreach (int place in outage.Node is { } node ? [topology[node]] : topology.LinksOf(outage))
                    (outage.Node is null ? Links : Nodes).TryAdd(place, mark);
            }
        }
        Legend = ("Share", [.. Steps.Select(step => new Mark(step.Colour, step.Label))]);
    }
}
