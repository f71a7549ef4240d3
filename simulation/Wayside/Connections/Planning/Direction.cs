namespace TrainNetLab.Wayside;

/// <summary>One way of a connection's data, and the names of its flows, channels and rows.</summary>
/// <param name="Connection">The connection.</param>
/// <param name="IsBack">Whether it leads from the connection's <c>To</c> to its <c>From</c>.</param>
/// <param name="HasTwin">Whether data also flows the other way.</param>
internal sealed record Direction(SafetyConnection Connection, bool IsBack, bool HasTwin)
{
    public const string Data = "data", Requests = "requests", Answers = "answers";

    public string Name => IsBack ? $"{Connection.Name} back" : Connection.Name;

    /// <summary>The row of the results that counts the receiver's cycles, and those in which its output was live.</summary>
    public string OutputRow => $"{Name} output";

    /// <summary>The main system's node, then any standby's.</summary>
    public IReadOnlyList<string> Senders => IsBack ? FarNodes : NearNodes;

    public IReadOnlyList<string> Receivers => IsBack ? NearNodes : FarNodes;

    public DriftingClock SenderClock => IsBack ? Connection.FarClock() : default;

    public DriftingClock ReceiverClock => IsBack ? default : Connection.FarClock();

    private string[] NearNodes => Connection.FromStandby is { } standby ? [Connection.From, standby] : [Connection.From];

    private string[] FarNodes => Connection.ToStandby is { } standby ? [Connection.To, standby] : [Connection.To];

    public string Channel(string kind) => HasTwin ? $"{kind} {(IsBack ? "back" : "out")}" : kind;

    /// <summary>The flow of some kind of frames between one of the senders and one of the receivers.</summary>
    public string Flow(string kind, int sender, int receiver) =>
        sender + receiver == 0 ? $"{Name} {kind}" : $"{Name} {kind} {Senders[sender]}–{Receivers[receiver]}";

    /// <summary>A row of the timeline.</summary>
    public string Subject(string part) => HasTwin ? $"{part} at {Receivers[0]}" : part;
}
