using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>The telegrams of one type within an exchange, which one flow carries.</summary>
internal sealed record TelegramLeg(Telegram Telegram, TrdpType Type)
{
    public bool IsProcessData => Telegram.IsProcessData;

    /// <summary>The name of its flow. The leg with the data set has the telegram's own.</summary>
    public string Name => Telegram.Name + Type switch
    {
        TrdpType.Pr => " request",
        TrdpType.Mp or TrdpType.Mq => " reply",
        TrdpType.Mc => " confirmation",
        _ => "",
    };

    public int DataSize => Type switch
    {
        TrdpType.Pr or TrdpType.Mc => 0,
        TrdpType.Mp or TrdpType.Mq => (int)(Telegram.Reply?.Bytes ?? 0),
        _ => Telegram.DataSize,
    };

    /// <summary>The legs of a telegram, in the order in which they are sent.</summary>
    public static IReadOnlyList<TelegramLeg> Of(Telegram telegram) => Array.ConvertAll<TrdpType, TelegramLeg>(telegram.Pattern switch
    {
        TelegramPattern.Push => [TrdpType.Pd],
        TelegramPattern.Pull => [TrdpType.Pr, TrdpType.Pp],
        TelegramPattern.Notify => [TrdpType.Mn],
        _ => telegram.Confirm ? [TrdpType.Mr, TrdpType.Mq, TrdpType.Mc] : [TrdpType.Mr, TrdpType.Mp],
    }, type => new(telegram, type));
}

public sealed partial record Flow
{
    /// <summary>Set if it carries a telegram.</summary>
    internal TelegramLeg? Trdp { get; init; }
}

/// <summary>Writes telegrams out as flows, so that services, replies, bounds and the other analyses take them as they do any.</summary>
internal static class TelegramFlows
{
    private const int ProcessPriority = 5, MessagePriority = 3, UdpHeader = 8;

    /// <summary>The scenario with its telegrams' flows; null if the review then holds problems.</summary>
    public static Scenario? AddTo(Scenario scenario, Review review) => !TelegramRules.Check(review, scenario) ? null
        : scenario.Telegrams.IsEmpty ? scenario
        : scenario with { Flows = [.. scenario.Telegrams.SelectMany(Of), .. scenario.Flows], IsExpanded = true };

    private static IEnumerable<Flow> Of(Telegram telegram)
    {
        var legs = TelegramLeg.Of(telegram);
        return legs.Select((leg, place) => ((IWritten)telegram).Origin.Mark(place switch
        {
            0 => Timed(leg) with { Deadline = legs.Count == 1 ? telegram.Deadline : null },
            1 => Routed(leg) with { ReplyTo = legs[0].Name, Processing = telegram.Processing, LoopDeadline = telegram.Deadline },
            // A confirmation has the cycle for loads and bounds alone.
            _ => Timed(leg) with { Driven = true },
        }));
    }

    private static Flow Timed(TelegramLeg leg) =>
        Routed(leg) with { Period = leg.Telegram.Cycle, Offset = leg.Telegram.Offset, RandomOffset = leg.Telegram.RandomOffset };

    private static Flow Routed(TelegramLeg leg)
    {
        var telegram = leg.Telegram;
        var flow = new Flow(leg.Name, telegram.From, telegram.To)
        {
            Trdp = leg,
            Payload = PayloadOf(leg).Bytes(),
            Priority = telegram.Priority ?? (leg.IsProcessData ? ProcessPriority : MessagePriority),
            Path = telegram.Path,
            Paths = telegram.Paths,
            Redundancy = telegram.Redundancy,
            MayHaveOneWay = true,
        };
        return leg.Type switch
        {
            TrdpType.Pr or TrdpType.Mp or TrdpType.Mq => Back(flow),
            TrdpType.Mc => flow,
            _ => flow with { Regulate = telegram.Regulate, Police = telegram.Police },
        };
    }

    private static Flow Back(Flow flow) => flow with
    {
        From = flow.To[0],
        To = [flow.From],
        Path = [.. flow.Path.Reverse()],
        Paths = flow.Paths is { Count: > 0 } paths
            ? [.. paths.Where(path => !path.IsDefaultOrEmpty && path[^1] == flow.To[0]).Select(path => path.Reverse().ToImmutableArray())]
            : flow.Paths,
    };

    /// <summary>
    /// The payload whose frames have the sizes of the telegram's IP fragments. A split payload has a UDP header in each frame, and a
    /// fragmented datagram in the first alone.
    /// </summary>
    private static int PayloadOf(TelegramLeg leg)
    {
        int whole = (leg.IsProcessData ? TrdpFrame.ProcessHeader : TrdpFrame.MessageHeader) + TrdpFrame.Padded(leg.DataSize);
        int full = (whole + UdpHeader - 1) / (Wire.UdpData + UdpHeader);
        return Math.Max((full * Wire.UdpData) + 1, whole - (full * UdpHeader));
    }
}
