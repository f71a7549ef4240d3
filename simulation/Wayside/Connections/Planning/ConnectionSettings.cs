namespace TrainNetLab.Wayside;

/// <summary>A connection's settings with their defaults filled in, and the names of its parts.</summary>
internal static class ConnectionSettings
{
    public static Time ActualTimeout(this SafetyConnection connection) => connection.Timeout ?? (connection.Cycle * 6);

    /// <summary>So wide, unless given, that the time-out alone decides when a silence is too long.</summary>
    public static int ActualWindow(this SafetyConnection connection) =>
        connection.Window ?? (1 + (int)Math.Ceiling(connection.ActualTimeout() / connection.Cycle));

    public static Time ActualLinkTimeout(this SafetyConnection connection) =>
        connection.LinkTimeout ?? new[] { connection.ActualTimeout() / 3, connection.Cycle * 1.5 }.Max();

    public static bool IsStrict(this SafetyConnection connection) =>
        connection.Strict ?? connection.Protocol == SafetyProtocol.Sdt;

    /// <summary>Whether the receiver is strict, and no experiment has switched its check of timeliness off.</summary>
    public static bool ChecksAge(this SafetyConnection connection) =>
        connection.IsStrict() && connection.Bench().Defences.Timeliness;

    public static Rssp1Settings Rssp1Settings(this SafetyConnection connection) => new()
    {
        Cycle = connection.Cycle,
        Timeout = connection.ActualTimeout(),
        AnswerTimeout = connection.AnswerTimeout ?? new[] { connection.Cycle * 2.5, connection.ActualTimeout() }.Min(),
        Window = connection.ActualWindow(),
        Strict = connection.IsStrict(),
        Defences = connection.Bench().Defences,
    };

    public static Bench Bench(this SafetyConnection connection) => connection.Bench as Bench ?? Wayside.Bench.Plain;

    /// <summary>The receiving end's clock. The sending end's keeps true time.</summary>
    public static DriftingClock FarClock(this SafetyConnection connection) =>
        new(connection.Bench().DriftPpm ?? (connection.Drift.PartsPerBillion / 1e3));

    public static IReadOnlyList<Threat> Threats(this SafetyProtocol protocol) =>
        protocol == SafetyProtocol.Rssp2 ? ThreatNames.OfOpenNetworks : ThreatNames.OfClosedNetworks;

    public static string Title(this SafetyProtocol protocol) =>
        protocol switch { SafetyProtocol.Rssp1 => "RSSP-1", SafetyProtocol.Rssp2 => "RSSP-2", _ => "SDTv2" };

    public static IReadOnlyList<Direction> Directions(this SafetyConnection connection) =>
        connection.TwoWay || connection.Protocol == SafetyProtocol.Rssp2
            ? [new(connection, IsBack: false, HasTwin: true), new(connection, IsBack: true, HasTwin: true)]
            : [new(connection, IsBack: false, HasTwin: false)];

    /// <summary>The channels on which faults can strike.</summary>
    public static IReadOnlyList<string> Channels(this SafetyConnection connection)
    {
        string[] kinds = connection.Protocol == SafetyProtocol.Rssp1 ? [Direction.Data, Direction.Requests] : [Direction.Data];
        return [.. connection.Directions().SelectMany(direction => kinds.Select(direction.Channel))];
    }
}
