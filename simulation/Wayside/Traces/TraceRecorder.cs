namespace TrainNetLab.Wayside;

/// <summary>Records a run's first messages and changes of state, until it is full.</summary>
internal sealed class TraceRecorder(bool isOn)
{
    public const int Untraced = -1;
    private const int MostEntries = 5_000;

    private readonly List<TracedMessage> messages = [];
    private readonly List<StateChange> states = [];
    private readonly Dictionary<string, string> current = [];
    private Time? fullAt;

    public static TraceRecorder Off { get; } = new(false);

    public bool IsRecording => isOn && fullAt is null;

    /// <summary>Returns the message's id.</summary>
    public int Sent(TracedMessage message)
    {
        if (!HasRoom(message.Sent))
            return Untraced;
        messages.Add(message);
        return messages.Count - 1;
    }

    public void Arrived(int id, Time now, string? rejection = null)
    {
        if (id != Untraced)
            messages[id] = messages[id] with { Arrived = now, Rejection = rejection };
    }

    /// <summary>Shows a message as it went on the wire, inside the header of a layer below the faulty channel.</summary>
    public void Wrapped(int id, byte[] bytes)
    {
        if (id != Untraced)
            messages[id] = messages[id] with { Bytes = bytes };
    }

    /// <summary>Notes a subject's state, if it has changed.</summary>
    public void State(string subject, Time now, string state, Health health)
    {
        if (!HasRoom(now) || current.GetValueOrDefault(subject) == state)
            return;
        current[subject] = state;
        states.Add(new StateChange(subject, now, state, health));
    }

    /// <summary>Gives a subject that is not yet in the trace the state which it has had from the start.</summary>
    public void StateFromStart(string subject, string state, Health health)
    {
        if (IsRecording && current.TryAdd(subject, state))
            states.Insert(0, new StateChange(subject, Time.Zero, state, health));
    }

    public ProtocolTrace ToTrace(string name, Time end) => new(name, messages, states, fullAt ?? end) { IsCutShort = fullAt is not null };

    private bool HasRoom(Time now)
    {
        if (IsRecording && messages.Count + states.Count >= MostEntries)
            fullAt = now;
        return IsRecording;
    }
}
