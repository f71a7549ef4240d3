namespace TrainNetLab.Wayside;

/// <summary>What became of one sender's frames in one protocol, or of all the frames that have no such protocol's mark.</summary>
internal sealed class SenderCounts(string protocol, MacAddress? sender)
{
    private readonly long[] byMark = new long[2], byInterface = new long[2];
    private readonly CopyFinder copies = new(), numbers = new();

    public string Protocol => protocol;

    public MacAddress? Sender => sender;

    public long Frames { get; set; }

    public long Duplicates { get; private set; }

    /// <summary>The duplicates that came a way which an earlier copy took.</summary>
    public long Repeats { get; private set; }

    /// <summary>The duplicates that UniPRP took for a restart of the sender.</summary>
    public long Restarts { get; private set; }

    /// <summary>The delivered frames that had the number of an earlier one that came another way, but not its content.</summary>
    public long Unlike { get; private set; }

    /// <summary>Whether both copies bear one mark, as they do behind a RedBox.</summary>
    public bool MarkNamesNoPort { get; private set; }

    /// <summary>The frames on each port: by their marks, or else by the two interfaces of a capture that has two.</summary>
    public long On(Lan port, bool hasTwoInterfaces) => (MarkNamesNoPort && hasTwoInterfaces ? byInterface : byMark)[(int)port];

    /// <summary>Counts a frame with a mark. UniPRP's own rule has judged it already; for PRP and HSR that is null.</summary>
    public void Count(RedundantFrame frame, ulong content, int link, Time at, Disposal? byUniPrp)
    {
        var way = new Way(link, frame.Lan, (frame as HsrFrame)?.Net ?? 0);
        var copy = copies.Add((ushort)frame.Sequence, content, way, at);
        bool numberIsTaken = numbers.Add((ushort)frame.Sequence, content: 0, way, at) is Copy.Twin or Copy.TwinWithSameMark;
        bool isDuplicate = byUniPrp is null ? copy != Copy.First : byUniPrp is Disposal.Duplicate or Disposal.SenderRestarted;
        byMark[(int)frame.Lan]++;
        byInterface[Math.Min(link, 1)]++;
        Duplicates += isDuplicate ? 1 : 0;
        Repeats += isDuplicate && copy == Copy.Repeat ? 1 : 0;
        Restarts += byUniPrp == Disposal.SenderRestarted ? 1 : 0;
        Unlike += byUniPrp is null && !isDuplicate && numberIsTaken ? 1 : 0;
        MarkNamesNoPort |= way.Net != 0 || (isDuplicate && copy == Copy.TwinWithSameMark);
    }
}
