namespace TrainNetLab.Interactive;

/// <summary>A span of one replication, which a notebook plays on the network's picture, with a time slider.</summary>
public sealed class NetworkReplay
{
    internal const string MimeType = "application/vnd.trainnetlab.replay+json";

    private readonly string title;

    internal NetworkReplay(string title, RunWindow window, Time opensAt, IReadOnlyList<(Time At, string Text)> events)
    {
        (this.title, From, To, OpensAt, Events) = (title, new Time(window.From), new Time(window.Until), opensAt, events);
        var writer = new ReplayWriter(window);
        (Json, Notes) = (writer.Write(title, opensAt, events), writer.Notes);
    }

    /// <summary>When it starts.</summary>
    public Time From { get; }

    /// <summary>When it ends.</summary>
    public Time To { get; }

    /// <summary>Where the slider stands at first.</summary>
    public Time OpensAt { get; }

    /// <summary>The failures, repairs and changes to ports in it, or the steps of the frame that it follows.</summary>
    public IReadOnlyList<(Time At, string Text)> Events { get; }

    /// <summary>What it leaves out to stay small.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal string Json { get; }

    /// <summary>Its span and its events, as plain text.</summary>
    public override string ToString() =>
        string.Join('\n', [$"{title}, from {From} to {To}", .. Events.Select(happened => $"{happened.At}: {happened.Text}"), .. Notes]);
}
