using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>Finds the nulls and default lists that C# lets into a scenario, so that the other rules meet none.</summary>
internal static class NullRules
{
    public static bool Check(Review review, Scenario scenario)
    {
        int before = review.Problems.Count;
        var whole = review.Of(scenario, "the scenario");
        Given(whole, nameof(scenario.Name), scenario.Name);
        foreach (var node in Items(whole, nameof(scenario.Nodes), scenario.Nodes))
            Given(review.Of(node, "a node"), nameof(node.Name), node.Name);
        foreach (var link in Items(whole, nameof(scenario.Links), scenario.Links))
        {
            var part = review.Of(link, $"link {link.Label}");
            Given(part, nameof(link.From), link.From);
            Given(part, nameof(link.To), link.To);
        }
        foreach (var flow in Items(whole, nameof(scenario.Flows), scenario.Flows))
        {
            var part = review.Of(flow, flow.Name is null ? "a flow" : $"flow {flow.Name}");
            Given(part, nameof(flow.Name), flow.Name);
            Given(part, nameof(flow.From), flow.From);
            Items(part, nameof(flow.To), flow.To);
            Items(part, nameof(flow.Path), flow.Path);
        }
        foreach (var fault in Items(whole, nameof(scenario.Faults), scenario.Faults))
            Items(review.Of(fault, "a fault"), nameof(fault.Link), fault.Link);
        foreach (var process in scenario.Processes)
        {
            Given(review.Of(scenario, "a process"), nameof(process.Node), process.Node);
            Given(review.Of(scenario, "a process"), nameof(process.Behaviour), process.Behaviour);
        }
        foreach (var entry in Items(whole, nameof(scenario.Ports), scenario.Ports).Concat(scenario.Disciplines.Select(own => own.Ports)))
        {
            var part = review.Of(entry, "an entry for ports");
            Items(part, nameof(entry.At), entry.At);
            Items(part, nameof(entry.Towards), entry.Towards);
            Items(part, nameof(entry.Express), entry.Express ?? []);
            foreach (var gate in Items(part, nameof(entry.Gates), entry.Gates ?? []))
                Items(review.Of(gate, "a gate entry"), nameof(gate.Open), gate.Open);
        }
        foreach (var clock in Items(whole, nameof(scenario.Clocks), scenario.Clocks))
            Items(review.Of(clock, "an entry for clocks"), nameof(clock.At), clock.At);
        foreach (var discipline in scenario.Disciplines)
            Given(review.Of(scenario, "a queue discipline"), nameof(discipline.Create), discipline.Create);
        return review.Problems.Count == before;
    }

    public static bool Given(Review.Part part, string property, object? value)
    {
        if (value is null)
            part.Add(property, $"has null for {property}. Give it a value.");
        return value is not null;
    }

    /// <summary>A list's items; none if the list is at fault.</summary>
    public static ImmutableArray<T> Items<T>(Review.Part part, string property, ImmutableArray<T> items)
    {
        if (items.IsDefault)
            part.Add(property, $"has default for {property}. Give a list, or [] for none.");
        else if (items.Any(item => item is null))
            part.Add(property, $"has a null in {property}. Give it a value, or remove it.");
        else
            return items;
        return [];
    }
}
