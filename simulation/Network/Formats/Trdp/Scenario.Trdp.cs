using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>Says which nodes a name in a TCNOpen device configuration stands for.</summary>
/// <param name="Address">A host name, an IP address or a URI, as the files write it.</param>
/// <param name="Nodes">The node or service that has it, or the members of a multicast group.</param>
public sealed record TrdpAddress(string Address, ImmutableArray<string> Nodes) : IWritten
{
    Origin IWritten.Origin { get; init; }
}

public sealed partial record Scenario
{
    /// <summary>The nodes that device configurations mean by their host names, addresses and groups. Only their reading uses it.</summary>
    [JsonPropertyOrder(3)]
    public ImmutableArray<TrdpAddress> Addresses { get; init; } = [];

    /// <summary>
    /// This scenario with the telegrams of TCNOpen device configurations. Give them together, so that they find each other's addresses.
    /// Each telegram that cannot be placed gets a warning.
    /// </summary>
    /// <exception cref="InputException">A file cannot be read, or nothing in them can be placed.</exception>
    public Scenario WithTelegramsFrom(params string[] paths)
    {
        var review = new Review();
        var whole = review.Of(this, "the scenario");
        NullRules.Check(review, this);
        NullRules.Items(whole, nameof(Services), Services);
        NullRules.Items(whole, nameof(Telegrams), Telegrams);
        foreach (var entry in NullRules.Items(whole, nameof(Addresses), Addresses))
        {
            NullRules.Given(review.Of(entry, "an address"), nameof(entry.Address), entry.Address);
            NullRules.Items(review.Of(entry, "an address"), nameof(entry.Nodes), entry.Nodes);
        }
        var read = review.Problems.Count == 0 ? TelegramPlacement.Add(this, paths) : throw new InputException(review.Problems);
        return read.Problems() is [_, ..] problems ? throw new InputException(problems) : read;
    }
}
