namespace TrainNetLab;

/// <summary>
/// A node's unread messages. A process that only sends never reads them, so when a run holds too many, the fullest inbox is given up.
/// That is an error only if its process comes to read after all.
/// </summary>
internal sealed class Inbox(string node, Inbox.Budget budget)
{
    private Queue<(Flow Flow, long Data, object? Content, long Born, long Arrived)>? unread = new();

    public bool HasMessage => Unread.Count > 0;

    private Queue<(Flow Flow, long Data, object? Content, long Born, long Arrived)> Unread => unread ?? throw new InputException(
        $"The process at {node} asks for its messages after letting over {Limits.Backlog:N0} pile up unread. Let it call Receive sooner.");

    public void Add(Flow flow, long data, object? content, long born, long arrived)
    {
        if (unread is null)
            return;
        unread.Enqueue((flow, data, content, born, arrived));
        if (++budget.Unread <= Limits.Backlog)
            return;
        var fullest = budget.Inboxes.MaxBy(inbox => inbox.unread?.Count ?? 0)!;
        (budget.Unread, fullest.unread) = (budget.Unread - fullest.Unread.Count, null);
    }

    public Message? Take()
    {
        if (!Unread.TryDequeue(out var next))
            return null;
        budget.Unread--;
        return new Message(next.Flow, new Size(next.Data), next.Content, new Time(next.Born), new Time(next.Arrived));
    }

    /// <summary>The inboxes of one run, and how many messages they hold together.</summary>
    internal sealed class Budget
    {
        public List<Inbox> Inboxes { get; } = [];

        public int Unread { get; set; }

        public Inbox NewInbox(string node)
        {
            Inboxes.Add(new Inbox(node, this));
            return Inboxes[^1];
        }
    }
}
