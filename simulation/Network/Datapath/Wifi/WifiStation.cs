namespace TrainNetLab;

/// <summary>One radio in a cell: a first-come queue, a contention window, and a count of the attempts at its first frame.</summary>
internal sealed class WifiStation(WifiCell cell, Node node, Func<string, RandomSource> randomOf)
{
    private readonly Queue<(Frame Frame, long Ready, long Airtime)> queue = new();
    private readonly long buffer = node.Buffer?.Bytes ?? long.MaxValue;
    private RandomSource? draws;
    private long queuedBytes;
    private int window = WifiTiming.SmallestWindow, attempts;

    /// <summary>The idle slot of the cell in which this station's backoff ends. It runs on when the queue is empty.</summary>
    public long Slot { get; set; } = -1;

    public int WaitingFrames => queue.Count;

    public long Airtime => queue.Peek().Airtime;

    public int Bytes => queue.Peek().Frame.Bytes;

    private RandomSource Random => draws ??= randomOf($"radio {node.Name}");

    public void Enqueue(in Frame frame, bool tagged)
    {
        if (queue.Count > 0 && queuedBytes - Bytes + frame.Bytes > buffer)
        {
            cell.Fabric.Drop(frame, DropCause.FullBuffer);
            return;
        }
        queue.Enqueue((frame, cell.Now, cell.Timing.Data(frame.Bytes - (tagged ? Wire.VlanTag : 0))));
        queuedBytes += frame.Bytes;
        if (queue.Count == 1)
            cell.Join(this);
        cell.Fabric.CheckBacklog(queue.Count);
    }

    public bool MeetsError() => cell.Radio.FrameErrorRate > 0 && Random.Chance(cell.Radio.FrameErrorRate);

    public void BackOff(long from) => Slot = from + Random.Below(window + 1);

    /// <summary>Ends the attempt that starts now: the frame arrives, is tried again with twice the window, or is given up.</summary>
    public void Conclude(bool heard)
    {
        if (!heard && ++attempts != cell.Radio.Attempts)
        {
            window = Math.Min((2 * window) + 1, WifiTiming.LargestWindow);
            return;
        }
        var (frame, ready, airtime) = queue.Dequeue();
        (queuedBytes, window, attempts) = (queuedBytes - frame.Bytes, WifiTiming.SmallestWindow, 0);
        if (heard)
            cell.Fabric.Carry(frame, ready, cell.Now, cell.Now + airtime);
        else
            cell.Fabric.Drop(frame, DropCause.RetryLimit);
    }
}
