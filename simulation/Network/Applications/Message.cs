namespace TrainNetLab;

/// <summary>A message that has reached a node with a process.</summary>
public sealed class Message
{
    internal Message(Flow flow, Size size, object? content, Time sent, Time arrived) =>
        (Flow, From, Size, Content, Sent, Arrived) = (flow.Name, flow.From, size, content, sent, arrived);

    /// <summary>The flow that carried it.</summary>
    public string Flow { get; }

    /// <summary>The node that sent it.</summary>
    public string From { get; }

    /// <summary>Its payload, or its frame if the flow states a frame.</summary>
    public Size Size { get; }

    /// <summary>What the sending process put in it.</summary>
    public object? Content { get; }

    /// <summary>When it was born.</summary>
    public Time Sent { get; }

    /// <summary>When its last bit arrived.</summary>
    public Time Arrived { get; }
}
