using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>A TRDP telegram: process data, or message data. A setting that is null takes TCNOpen's default.</summary>
/// <param name="Name">The name in results.</param>
/// <param name="ComId">The number by which devices know it, from 1 to 4,294,967,295.</param>
/// <param name="From">The publisher or the caller: a node, or a service.</param>
/// <param name="To">The subscribers, or the replier. Several make a multicast.</param>
[method: JsonConstructor]
public sealed record Telegram(string Name, long ComId, string From, ImmutableArray<string> To) : IWritten
{
    /// <summary>A telegram to one subscriber or replier.</summary>
    public Telegram(string name, long comId, string from, string to) : this(name, comId, from, [to])
    {
    }

    /// <summary>How it is exchanged.</summary>
    public TelegramPattern Pattern { get; init; }

    /// <summary>The size of the data set, without header or padding. Give this or <see cref="Data"/>.</summary>
    public Size? Size { get; init; }

    /// <summary>The data set in hexadecimal, for captures, which otherwise show zeros. Give this or <see cref="Size"/>.</summary>
    public string? Data { get; init; }

    /// <summary>The time between two telegrams, pull requests or calls.</summary>
    public Time? Cycle { get; init; }

    /// <summary>When the first is sent.</summary>
    public Time Offset { get; init; }

    /// <summary>Whether each replication draws the offset, evenly within a cycle.</summary>
    public bool RandomOffset { get; init; }

    /// <summary>The priority, from 0 to 7. By default 5 for process data, and 3 for message data.</summary>
    public int? Priority { get; init; }

    /// <summary>The delay above which it counts as late. For a pull or a request, it runs from the request to the answer.</summary>
    public Time? Deadline { get; init; }

    /// <summary>How long a subscriber waits for process data, by default 100 ms; or a caller for a reply, by default 5 s.</summary>
    public Time? Timeout { get; init; }

    /// <summary>For a pull or a request, the time from the request's arrival to the answer.</summary>
    public Time Processing { get; init; }

    /// <summary>For a request, the size of the reply's data set; by default 0 B.</summary>
    public Size? Reply { get; init; }

    /// <summary>For a request, how often it is sent again after a time-out; by default twice.</summary>
    public int? Retries { get; init; }

    /// <summary>For a request, whether the caller confirms the reply.</summary>
    public bool Confirm { get; init; }

    /// <summary>How long the replier waits for a confirmation; by default 1 s.</summary>
    public Time? ConfirmTimeout { get; init; }

    /// <summary>Every node on its way, as for a flow. Answers go back the same way.</summary>
    public ImmutableArray<string> Path { get; init; } = [];

    /// <summary>The paths over which each frame is sent at once, or <c>disjoint</c> to have two found.</summary>
    public FlowPaths? Paths { get; init; }

    /// <summary>How a telegram with <see cref="Paths"/> is replicated.</summary>
    public RedundancyMode Redundancy { get; init; }

    /// <summary>An asynchronous shaper at each switch, for what the publisher or caller sends.</summary>
    public TokenBucket? Regulate { get; init; }

    /// <summary>A meter at the first switch, for what the publisher or caller sends.</summary>
    public TokenBucket? Police { get; init; }

    Origin IWritten.Origin { get; init; }

    internal bool IsProcessData => Pattern is TelegramPattern.Push or TelegramPattern.Pull;

    internal int DataSize => (int)(Size?.Bytes ?? Data!.Length / 2);

    internal Time TimeoutInForce => Timeout ?? (IsProcessData ? 100.Milliseconds() : 5.Seconds());

    internal Time ConfirmTimeoutInForce => ConfirmTimeout ?? 1.Seconds();
}

/// <summary>How a <see cref="Telegram"/> is exchanged.</summary>
public enum TelegramPattern
{
    /// <summary>Process data that the publisher sends in each cycle.</summary>
    Push,

    /// <summary>Process data that the first subscriber asks for in each cycle, and all subscribers get.</summary>
    Pull,

    /// <summary>Message data that needs no reply.</summary>
    Notify,

    /// <summary>Message data that is answered, and sent again if it is not.</summary>
    Request,
}

public sealed partial record Scenario
{
    /// <summary>TRDP's process data and message data. In a file, an item may also name a TCNOpen device configuration.</summary>
    [JsonPropertyOrder(3)]
    public ImmutableArray<Telegram> Telegrams { get; init; } = [];
}
