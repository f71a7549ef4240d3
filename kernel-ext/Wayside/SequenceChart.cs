using TrainNetLab.Wayside;

namespace TrainNetLab.Interactive;

/// <summary>
/// Draws a message sequence chart. A frame's flight is a thousandth of a cycle, so rows follow the order of events and are not
/// to scale: a prompt message is one level row, and a late one slants down to a row of its own.
/// </summary>
internal sealed class SequenceChart
{
    private const int MostMessages = 100;
    private const int Row = 25, Top = 84, Left = 150, NotesWidth = 300, LifelinesWidth = 340, NarrowestGap = 170;
    private const string Ink = "currentColor", Halo = "paint-order:stroke;stroke:var(--paper,#fff);stroke-width:4px";

    private readonly List<string> svg = [];
    private readonly List<string> lifelines;
    private readonly int gap;

    private SequenceChart(ProtocolTrace trace, List<TracedMessage> messages)
    {
        // Whoever sends most in the whole run stands on the left, so that the order is the same in any window.
        lifelines =
        [
            .. messages.SelectMany(message => new[] { message.From, message.To }).Distinct()
                .OrderByDescending(name => trace.Messages.Count(message => message.From == name)),
        ];
        gap = Math.Max(NarrowestGap, LifelinesWidth / Math.Max(1, lifelines.Count - 1));
    }

    private int NotesX => X(lifelines[^1]) + 16;

    public static Drawing Draw(ProtocolTrace trace, Time from, Time to, string? channel)
    {
        var messages = trace.Messages
            .Where(m => m.Sent >= from && m.Sent <= to && Fault.Names(channel, m.Channel)).ToList();
        if (messages.Count == 0)
        {
            throw new InputException($"No message was sent from {from} to {to}" + (channel is null
                ? ". Choose a longer time."
                : $" on \"{channel}\". {Spelling.Suggest(channel, trace.Messages.Select(m => m.Channel).Distinct())}"));
        }
        string footnote = "Rows are in order of time, not to scale.";
        if (messages.Count > MostMessages)
        {
            footnote += $" Only the first {MostMessages} messages are drawn, of {messages.Count:N0}: choose with from and to.";
            messages = messages[..MostMessages];
            to = messages[^1].Sent;
        }
        else if (trace.IsCutShort && to == trace.End)
        {
            footnote += " The trace was full here, and the run went on.";
        }
        string title = $"{trace.Name}: messages from {from.TotalSeconds:0.######} s to {to.TotalSeconds:0.######} s";
        var changes = trace.States.Where(change => change.At >= from && change.At <= to);
        return new Drawing(title, new SequenceChart(trace, messages).Svg(title, footnote, Rows(messages, changes, to - from)));
    }

    private static List<Entry> Rows(List<TracedMessage> messages, IEnumerable<StateChange> changes, Time span)
    {
        var prompt = span / (messages.Count * 4);
        var rows = new List<Entry>();
        foreach (var message in messages)
        {
            var sending = new Entry(message.Sent) { Message = message };
            rows.Add(sending);
            if (message.Arrived - message.Sent > prompt)
                rows.Add(sending.Arrival = new Entry(message.Arrived!.Value));
        }
        rows.AddRange(changes.Select(change => new Entry(change.At) { Change = change }));
        // Within an instant, cause comes before effect: an arrival, the change that it brings, and what is sent in reply.
        return [.. rows.OrderBy(row => row.At).ThenBy(row => row.Message is not null).ThenBy(row => row.Change is not null)];
    }

    private string Svg(string title, string footnote, List<Entry> rows)
    {
        int width = NotesX + NotesWidth, bottom = Y(rows.Count) - (Row / 2), height = bottom + 30;
        svg.Add($"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' width='{width}' height='{height}' ");
        svg.Add($"font-size='12' role='img'><title>{TableView.Encode(title)}</title>");
        Text(0, 18, title, Ink, "font-size='15' font-weight='600'");
        Text(Left - 70, 48, "Time (ms)", Palette.Muted, "text-anchor='end'");
        foreach (string name in lifelines)
        {
            Text(X(name), 48, name, Ink, "text-anchor='middle' font-size='13' font-weight='600'");
            svg.Add($"<path d='M{X(name)} 56V{bottom}' stroke='{Palette.Muted}' stroke-width='2'/>");
        }
        for (int i = 0; i < rows.Count; i++)
        {
            Text(Left - 70, Y(i) + 4, $"{rows[i].At.TotalMilliseconds:N3}", Palette.Muted, "text-anchor='end'");
            if (rows[i].Change is { } change)
                State(change, Y(i));
            if (rows[i].Message is { } message)
                Arrow(message, Y(i), rows[i].Arrival is { } arrival ? Y(rows.IndexOf(arrival)) : Y(i));
        }
        Text(0, height - 8, footnote, Palette.Muted);
        return string.Concat(svg) + "</svg>";
    }

    private void Arrow(TracedMessage message, int y1, int y2)
    {
        int x1 = X(message.From), x2 = X(message.To), way = Math.Sign(x2 - x1);
        string colour = message.Fault is null ? Ink : Palette.Bad;
        if (message.Arrived is null)
        {
            x2 -= (x2 - x1) / 4;
            svg.Add($"<path d='M{x2 - 5} {y2 - 5}l10 10m0 -10l-10 10' stroke='{Palette.Bad}' stroke-width='2'/>");
        }
        else
        {
            double angle = Math.Atan2(y2 - y1, x2 - x1) * 180 / Math.PI;
            svg.Add($"<path d='M0 0l-10 -4v8z' fill='{colour}' transform='translate({x2} {y2}) rotate({angle:F0})'/>");
        }
        svg.Add($"<path d='M{x1} {y1}L{x2} {y2}' stroke='{colour}' stroke-width='1.2'/>");
        string label = message.Fault is { } threat ? $"{message.Label} ({threat.Word()})" : message.Label;
        Text(x1 + (way * 10), y1 - 5, label, colour, $"text-anchor='{(way < 0 ? "end" : "start")}' style='{Halo}'");
        if (message.Rejection is { } reason)
            Text(NotesX, y2 + 4, $"{message.To} drops it: {reason}", Ink);
    }

    private void State(StateChange change, int y)
    {
        svg.Add($"<circle cx='{NotesX + 5}' cy='{y}' r='5' fill='{StateTimeline.ColourOf(change.Health)}'/>");
        Text(NotesX + 16, y + 4, $"{change.Subject}: {change.State}", Ink, "font-weight='600'");
    }

    private void Text(int x, int y, string text, string colour, string attributes = "") =>
        svg.Add($"<text x='{x}' y='{y}' fill='{colour}' {attributes}>{TableView.Encode(text)}</text>");

    private int X(string lifeline) => Left + (gap * lifelines.IndexOf(lifeline));

    private static int Y(int row) => Top + (row * Row);

    /// <summary>A row: a message is sent, a state changes, or else a late message arrives.</summary>
    private sealed class Entry(Time at)
    {
        public Time At { get; } = at;

        public TracedMessage? Message { get; init; }

        public StateChange? Change { get; init; }

        public Entry? Arrival { get; set; }
    }
}
