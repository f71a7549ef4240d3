namespace TrainNetLab.Tests;

/// <summary>A frame in a <see cref="PlainNetwork"/>, and the nodes that are still before it.</summary>
internal sealed record PlainFrame(Flow Flow, long Born, string[] Ahead, long Eligible)
{
    public int Bytes => (int)Flow.Frame!.Value.Bytes;

    public int Priority => Flow.Priority!.Value;
}

/// <summary>The manual's rules for a port, followed one picosecond at a time. It shares no code with the simulator.</summary>
internal sealed class PlainPort(Link link, PortSettings settings, long room, Action<PlainFrame, long> lastBitLeft)
{
    private readonly List<PlainFrame>[] queues = [.. Enumerable.Range(0, 8).Select(_ => new List<PlainFrame>())];
    private readonly long[] credit = new long[8], slopes = [.. Enumerable.Range(0, 8).Select(p => Slope(settings, p))];
    private readonly GateEntry[] gates =
        [.. (settings.Gates ?? []).SelectMany(entry => Enumerable.Repeat(entry, (int)entry.For.Picoseconds))];

    private readonly int[] express = [.. settings.Express ?? []];
    private readonly int perByte = (int)(8_000_000_000_000 / link.Rate.BitsPerSecond);
    private PlainFrame? unfinished;
    private long freeAt, pieceStart;
    private int sender, bytesLeft, longestPiece;
    private bool isInPiece, expressHasAsked;

    public int Cuts { get; private set; }

    /// <summary>Takes the frames that come in this picosecond, and returns those for which there is no room.</summary>
    public List<PlainFrame> Tick(long now, IEnumerable<PlainFrame> arrivals)
    {
        List<PlainFrame> dropped = [];
        for (int p = 0; p < 8; p++)
            credit[p] = credit[p] > 0 && !IsSending(p, now) && !IsWaiting(p) ? 0 : credit[p];
        Act(now);
        foreach (var frame in arrivals)
        {
            var queue = queues[frame.Priority];
            queue.Insert(queue.FindLastIndex(other => other.Eligible <= frame.Eligible) + 1, frame);
            Start(now);
            if (queues.Sum(all => all.Sum(waiting => waiting.Bytes)) > room && queue.RemoveAll(other => ReferenceEquals(other, frame)) > 0)
                dropped.Add(frame);
            Act(now);
        }
        for (int p = 0; p < 8; p++)
        {
            if (slopes[p] > 0 && IsSending(p, now))
                credit[p] -= link.Rate.BitsPerSecond - slopes[p];
            else if (slopes[p] > 0 && IsOpen(p, now))
                credit[p] = IsWaiting(p) ? credit[p] + slopes[p] : Math.Min(0, credit[p] + slopes[p]);
        }
        return dropped;
    }

    private static long Slope(PortSettings settings, int p) => settings.IdleSlopes?.GetValueOrDefault(p).BitsPerSecond ?? 0;

    private bool IsSending(int p, long now) => now < freeAt && sender == p;

    private bool IsWaiting(int p) => queues[p].Count > 0 || unfinished?.Priority == p;

    private GateEntry EntryAt(long time) =>
        gates[(((time - settings.GateOffset!.Value.Picoseconds) % gates.Length) + gates.Length) % gates.Length];

    private bool IsOpen(int p, long time) => gates.Length == 0 || EntryAt(time).Open.Contains(p);

    private bool IsHeld(long time) =>
        gates.Length > 0 && EntryAt(time) is var entry && (entry.Hold || (entry.Open.Length > 0 && entry.Open.All(express.Contains)));

    private bool MaySend(int p, long now)
    {
        if (queues[p] is not [var first, ..] || first.Eligible > now || credit[p] < 0)
            return false;
        // No entry is shorter than ten picoseconds.
        for (long time = now + ((first.Bytes + 8) * perByte) - 1; time > now; time -= 10)
        {
            if (!IsOpen(p, time))
                return false;
        }
        return IsOpen(p, now);
    }

    private int Highest(long now, bool ofExpress)
    {
        int p = 7;
        while (p >= 0 && !(queues[p].Count > 0 && (express.Length == 0 || express.Contains(p)) == ofExpress && MaySend(p, now)))
            p--;
        return p;
    }

    private void Act(long now)
    {
        Start(now);
        if (!isInPiece)
            return;
        expressHasAsked |= Highest(now, ofExpress: true) >= 0;
        if ((now - pieceStart) % perByte != 0)
            return;
        int gone = (int)((now - pieceStart) / perByte) - 8;
        if (gone == bytesLeft)
        {
            lastBitLeft(unfinished!, now);
            (unfinished, isInPiece) = (null, false);
        }
        else if (gone == longestPiece || (expressHasAsked && gone >= 60 && bytesLeft - gone >= 64))
        {
            (bytesLeft, isInPiece, freeAt) = (bytesLeft - gone, false, now + ((4 + 12) * perByte));
            Cuts++;
        }
    }

    private void Start(long now)
    {
        if (now < freeAt)
            return;
        if (Highest(now, ofExpress: true) is >= 0 and int urgent)
        {
            var frame = Take(urgent);
            (sender, freeAt) = (urgent, now + ((8 + frame.Bytes + 12) * perByte));
            lastBitLeft(frame, now + ((8 + frame.Bytes) * perByte));
            return;
        }
        if (unfinished is null && Highest(now, ofExpress: false) is >= 0 and int other)
            bytesLeft = (unfinished = Take(other)).Bytes;
        if (unfinished is null)
            return;
        int clear = 0;
        while (clear < (bytesLeft + 20) * perByte && !IsHeld(now + clear))
            clear++;
        bool gapMayOverrun = bytesLeft == unfinished.Bytes && !(settings.Gates ?? []).Any(entry => entry.Hold);
        bool fitsWhole = clear >= (8 + bytesLeft + (gapMayOverrun ? 0 : 12)) * perByte;
        longestPiece = fitsWhole ? bytesLeft : Math.Min(bytesLeft - 64, (clear / perByte) - 8 - 4 - 12);
        if (longestPiece >= 60)
        {
            (sender, pieceStart, freeAt) = (unfinished.Priority, now, now + ((8 + bytesLeft + 12) * perByte));
            (isInPiece, expressHasAsked) = (true, false);
        }
    }

    private PlainFrame Take(int p)
    {
        var frame = queues[p][0];
        queues[p].RemoveAt(0);
        return frame;
    }
}
