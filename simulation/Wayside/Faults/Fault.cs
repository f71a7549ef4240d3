using System.Text.Json.Serialization;

namespace TrainNetLab.Wayside;

/// <summary>
/// Something that a channel does to frames: <c>Fault.Deletion().At(2.Seconds())</c>. It strikes every frame, unless
/// <see cref="At"/>, <see cref="Between"/>, <see cref="WithChance"/> or <see cref="On"/> narrows it.
/// </summary>
public sealed record Fault
{
    [JsonConstructor]
    private Fault(Threat threat) => Threat = threat;

    /// <summary>What it does.</summary>
    [JsonInclude]
    public Threat Threat { get; private init; }

    /// <summary>When it begins.</summary>
    [JsonInclude]
    internal Time Start { get; init; }

    /// <summary>When it ends; null for never.</summary>
    [JsonInclude]
    internal Time? End { get; init; }

    /// <summary>How many frames it strikes on each channel; null for no limit.</summary>
    [JsonInclude]
    internal int? Frames { get; init; }

    /// <summary>The probability that it strikes a frame.</summary>
    [JsonInclude]
    internal double Chance { get; init; } = 1;

    /// <summary>The channel that it strikes, or some words of the names of several; null for all.</summary>
    [JsonInclude]
    internal string? Channel { get; init; }

    /// <summary>How long after the original a delayed, repeated or inserted frame comes.</summary>
    [JsonInclude]
    internal Time Lag { get; init; }

    /// <summary>How much <see cref="Lag"/> grows with each frame that is struck.</summary>
    [JsonInclude]
    internal Time Growth { get; init; }

    /// <summary>How many bits a corruption flips, or how many a burst spans.</summary>
    [JsonInclude]
    internal int Bits { get; init; } = 1;

    /// <summary>Whether a corruption is a burst: its first and last bits are flipped, and those between are random.</summary>
    [JsonInclude]
    internal bool IsBurst { get; init; }

    /// <summary>If above zero, a corruption flips each bit with this probability instead.</summary>
    [JsonInclude]
    internal double BitErrorRate { get; init; }

    /// <summary>A copy follows the frame.</summary>
    public static Fault Repetition(Time lag = default) => new(Threat.Repetition) { Lag = lag };

    /// <summary>The frame is lost.</summary>
    public static Fault Deletion() => new(Threat.Deletion);

    /// <summary>A well-formed frame of another connection follows the frame.</summary>
    public static Fault Insertion(Time lag = default) => new(Threat.Insertion) { Lag = lag };

    /// <summary>The frame is held until the next one has passed.</summary>
    public static Fault Reordering() => new(Threat.Reordering);

    /// <summary>Some bits, each at a random place, are flipped.</summary>
    public static Fault Corruption(int bits = 1) => new(Threat.Corruption) { Bits = bits };

    /// <summary>A run of bits at a random place is garbled.</summary>
    public static Fault Burst(int bits) => new(Threat.Corruption) { Bits = bits, IsBurst = true };

    /// <summary>Each bit is flipped with the given probability.</summary>
    public static Fault BitErrors(double rate) => new(Threat.Corruption) { BitErrorRate = rate, Bits = 0 };

    /// <summary>The frame comes late, and each further one later by <paramref name="growth"/>, as behind a filling queue.</summary>
    public static Fault Delay(Time lag, Time growth = default) => new(Threat.Delay) { Lag = lag, Growth = growth };

    /// <summary>An attacker changes the frame's data, and keeps all else right but the MAC. It is for RSSP-2 alone.</summary>
    public static Fault Masquerade() => new(Threat.Masquerade);

    /// <summary>Every frame is lost for a time.</summary>
    public static Fault Outage(Time start, Time end) => Deletion().Between(start, end);

    /// <summary>Strikes the first frames that are sent from this time on.</summary>
    public Fault At(Time time, int frames = 1) => this with { Start = time, Frames = frames };

    /// <summary>Strikes frames that are sent from <paramref name="start"/> until just before <paramref name="end"/>.</summary>
    public Fault Between(Time start, Time end) => this with { Start = start, End = end };

    /// <summary>Strikes each frame with this probability.</summary>
    public Fault WithChance(double probability) => this with { Chance = probability };

    /// <summary>Strikes only channels whose names have all these words: <c>"A"</c>, <c>"A down"</c>, <c>"FC3 A down"</c>.</summary>
    public Fault On(string channel) => this with { Channel = Require.NotNull(channel) };

    /// <summary>The fault in words: <c>delay, lag 5 ms, from 2 s, 1 frame, on A</c>.</summary>
    public override string ToString()
    {
        string?[] parts =
        [
            Threat != Threat.Corruption ? Threat.Word()
                : Bits == 0 ? $"bit error rate {BitErrorRate}"
                : $"{(IsBurst ? "burst" : "corruption")} of {Bits} {Figures.Noun(Bits, "bit")}",
            Lag == Time.Zero ? null : $"lag {Lag}",
            Growth == Time.Zero ? null : $"growth {Growth}",
            End is not null ? $"from {Start} to {End}" : Start == Time.Zero ? null : $"from {Start}",
            Frames is { } frames ? $"{frames} {Figures.Noun(frames, "frame")}" : null,
            Chance == 1 ? null : $"chance {Chance}",
            Channel is null ? null : $"on {Channel}",
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    /// <summary>Whether each frame is struck by a draw of its own, and so counts as a fault of its own.</summary>
    internal bool IsRandom => Chance < 1 || BitErrorRate > 0;

    internal bool Strikes(string channel) => Names(Channel, channel);

    /// <summary>Whether a channel's name has all of some words. No words name every channel.</summary>
    internal static bool Names(string? words, string channel) =>
        words is null
        || !words.Split(' ', StringSplitOptions.RemoveEmptyEntries).Except(channel.Split(' '), StringComparer.OrdinalIgnoreCase).Any();

    /// <summary>Whether it is an outage, which takes every frame, and has this channel down at some time within a span.</summary>
    internal bool Severs(string channel, Time first, Time last) =>
        this is { Threat: Threat.Deletion, Frames: null, Chance: 1 } && Start <= last && !(End <= first) && Strikes(channel);

    /// <summary>A fault is counted as it strikes, so one whose frame the network then loses counts too.</summary>
    internal static IEnumerable<string> WarningsOn(Scenario network) =>
        network.Faults.IsEmpty && network.Links.All(link => link.LossRate == 0)
            ? []
            : ["The network has outages or losses of its own. Faults whose frames it lost count, and tested nothing."];

    internal static IEnumerable<string> Warnings(IEnumerable<Fault> faults, Time duration, Verdicts verdicts)
    {
        foreach (var (index, fault) in faults.Index())
        {
            if (fault.Start >= duration)
                yield return $"Fault {index + 1} starts at {fault.Start}, when the run has ended. Lengthen the duration.";
            else if (verdicts.Threats[(int)fault.Threat].Injected == 0)
                yield return $"Fault {index + 1} ({fault}) struck no frame for a working receiver, so it tested nothing.";
        }
    }

    /// <summary>Everything that is wrong with some faults, for an experiment that has these channels.</summary>
    internal static IEnumerable<Problem> Problems(IEnumerable<Fault> faults, IReadOnlyCollection<string> channels,
        bool isOpen = false) =>
        faults.SelectMany((fault, i) => fault.Mistakes(channels, isOpen).Select(text => new Problem($"Fault {i + 1} {text}")));

    private IEnumerable<string> Mistakes(IReadOnlyCollection<string> channels, bool isOpen)
    {
        if (Threat == Threat.Masquerade && !isOpen)
        {
            yield return "is a masquerade, which a protocol for closed networks does not claim to stop. "
                + "Use RSSP-2, or another fault.";
        }
        if (Start < Time.Zero || Lag < Time.Zero || Growth < Time.Zero || Lag > 1.Hours() || Growth > 1.Hours())
            yield return "has a time out of range. Give a start of 0 s or more, and a lag and growth from 0 s to 1 h.";
        if (End <= Start)
            yield return $"ends at {End}, but starts at {Start}. Let it end after it starts.";
        if (Frames < 1)
            yield return $"strikes {Frames} frames. Give 1 or more.";
        if (Chance is not (>= 0 and <= 1) || BitErrorRate is not (>= 0 and <= 1))
            yield return "has a probability out of range. Give a chance or bit error rate from 0 to 1.";
        if (Bits < 0 || (Bits == 0 && IsBurst))
            yield return $"flips {Bits} bits. Give 1 or more.";
        if (Channel is not null && !channels.Any(Strikes))
            yield return $"is on \"{Channel}\", which is no channel. {Spelling.Suggest(Channel, channels)}";
    }
}
