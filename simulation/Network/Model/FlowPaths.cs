using System.Collections;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>The paths of a replicated flow: <c>[["a", "s1", "b"], ["a", "s2", "b"]]</c>, or <see cref="Disjoint"/>.</summary>
[CollectionBuilder(typeof(FlowPaths), nameof(Create))]
[JsonConverter(typeof(Converter))]
public sealed class FlowPaths : IReadOnlyList<ImmutableArray<string>>
{
    internal const string DisjointWord = "disjoint";

    private readonly ImmutableArray<ImmutableArray<string>> paths;

    private FlowPaths(ImmutableArray<ImmutableArray<string>> paths) => this.paths = paths;

    /// <summary>Two paths to each destination that share as few links, and then as few switches, as can be. It lists none itself.</summary>
    public static FlowPaths Disjoint { get; } = new([]);

    /// <inheritdoc/>
    public int Count => paths.Length;

    /// <inheritdoc/>
    public ImmutableArray<string> this[int index] => paths[index];

    /// <summary>Paths that each list every node from the source to a destination.</summary>
    public static FlowPaths Create(ReadOnlySpan<ImmutableArray<string>> paths) => new([.. paths]);

    /// <inheritdoc/>
    public IEnumerator<ImmutableArray<string>> GetEnumerator() => paths.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal sealed class Converter : JsonConverter<FlowPaths>
    {
        public override FlowPaths Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.String
                ? Disjoint
                : new(JsonSerializer.Deserialize<ImmutableArray<ImmutableArray<string>>>(ref reader, options));

        public override void Write(Utf8JsonWriter writer, FlowPaths value, JsonSerializerOptions options)
        {
            if (value == Disjoint)
                writer.WriteStringValue(DisjointWord);
            else
                JsonSerializer.Serialize(writer, value.paths, options);
        }
    }
}

/// <summary>Where a replicated flow's frames are copied, and where copies are discarded.</summary>
public enum RedundancyMode
{
    /// <summary>IEEE 802.1CB: copied where the paths part, and discarded where they join.</summary>
    Frer,

    /// <summary>The Parallel Redundancy Protocol: both in the end stations.</summary>
    Prp,

    /// <summary>High-availability Seamless Redundancy: both in the end stations, and stations with two ports pass frames on.</summary>
    Hsr,

    /// <summary>UniPRP: as PRP, but a receiver remembers only each sender's last number, and discards what lies behind it.</summary>
    [JsonStringEnumMemberName("uniprp")]
    UniPrp,
}

public sealed partial record Flow
{
    /// <summary>The paths over which each frame is sent at once, or <c>disjoint</c> to have two found.</summary>
    [JsonPropertyOrder(2)]
    public FlowPaths? Paths { get; init; }

    /// <summary>How a flow with <see cref="Paths"/> is replicated.</summary>
    [JsonPropertyOrder(2)]
    public RedundancyMode Redundancy { get; init; }

    /// <summary>
    /// For FRER, how many sequence numbers its recovery keeps. Frames beyond are discarded, and by default none ever is. For UniPRP, its
    /// window: 64 by default.
    /// </summary>
    [JsonPropertyOrder(2)]
    public int? History { get; init; }

    /// <summary>Whether disjoint paths may come to one, as they do between two stations on one switch.</summary>
    internal bool MayHaveOneWay { get; init; }

    /// <summary>Whether each copy of a multicast goes on from its last destination to the source, as HSR's supervision frames do.</summary>
    internal bool CirclesRing { get; init; }
}
