namespace TrainNetLab;

/// <summary>One radio in a cell: a first-come queue, a contention window, and a count of the attempts at its first frame.</summary>
internal sealed class WifiStation(WifiCell cell, Node node, RunContext context, Backlog backlog)
{
    private readonly Queue<(WifiPort Port, PortFrame Frame, long Airtime)> queue = new();
    private readonly long buffer = node.Buffer?.Bytes ?? long.MaxValue;
    private long queuedBytes;
    private int window = WifiTiming.SmallestWindow, attempts;

    /// <summary>The idle slot of the cell in which this station's backoff ends. It runs on when the queue is empty.</summary>
    public long Slot { get; set; } = -1;

    public int WaitingFrames => queue.Count;

    public long Airtime => queue.Peek().Airtime;

    private int FirstBytes => queue.Peek().Frame.Frame.Bytes;

    private RandomSource Random => field ??= context.Random($"radio {node.Name}");

    public void Enqueue(WifiPort port, in PortFrame frame, int untaggedBytes)
    {
        if (queue.Count > 0 && queuedBytes - FirstBytes + frame.Frame.Bytes > buffer)
        {
            port.Drop(frame, DropCause.FullBuffer);
            return;
        }
        queue.Enqueue((port, frame, cell.Timing.Data(untaggedBytes)));
        queuedBytes += frame.Frame.Bytes;
        if (queue.Count == 1)
            cell.Join(this);
        backlog.Check(queue.Count);
    }

    public void Crash()
    {
        if (queue.Count > 0)
            cell.Leave(this);
        while (queue.TryDequeue(out var lost))
            lost.Port.Drop(lost.Frame, DropCause.Outage);
        (queuedBytes, window, attempts) = (0, WifiTiming.SmallestWindow, 0);
    }

    public bool MeetsError() => cell.Radio.FrameErrorRate > 0 && Random.Chance(cell.Radio.FrameErrorRate);

    public void BackOff(long from) => Slot = from + Random.Below(window + 1);

    /// <summary>
    /// Ends the attempt that starts now: the frame arrives, is tried again with twice the window, or is given up. Returns the bytes
    /// that arrive.
    /// </summary>
    public int EndAttempt(bool succeeded)
    {
        if (!succeeded && ++attempts != cell.Radio.Attempts)
        {
            window = Math.Min((2 * window) + 1, WifiTiming.LargestWindow);
            return 0;
        }
        var (port, frame, airtime) = queue.Dequeue();
        (queuedBytes, window, attempts) = (queuedBytes - frame.Frame.Bytes, WifiTiming.SmallestWindow, 0);
        if (succeeded)
            return port.Sent(frame, airtime) ? frame.Frame.Bytes : 0;
        port.Drop(frame, DropCause.RetryLimit);
        return 0;
    }
}
