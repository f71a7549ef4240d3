namespace TrainNetLab;

/// <summary>A token bucket that regulates or polices one stream. Its rate is in bytes a picosecond, and its depth in bytes.</summary>
internal sealed class StreamMeter(string stream, double rate, double depth)
{
    public string Stream => stream;

    public double Rate => rate;

    public double Depth => depth;

    /// <summary>Copies of the stream may pass buckets apart and join again, or drain one together. So it caps nothing.</summary>
    public bool IsReplicated { get; init; }

    /// <summary>For a policer, the visits to the link at whose end it stands.</summary>
    public List<Visit> Lines { get; } = [];

    /// <summary>
    /// Whether frames can come faster than their tokens: the bucket is a server whose backlog must stay within its depth.
    /// </summary>
    public bool MayRunDry() => Lines.GroupBy(line => IsReplicated ? null : line.Server).Any(link =>
        link.Any(line => line.IsUnlimited || double.IsInfinity(line.LatestEnd))
        || ArrivalCurve.Of([.. link.SelectMany(Arrivals)]).Backlog(0) > (depth / rate) + 0.5);

    private IEnumerable<ArrivalCurve.Change> Arrivals(Visit line) =>
        line.Staircase(line.Traffic.Bytes / rate, Math.Max(0, line.LatestEnd - line.EarliestEnd) + line.Traffic.Jitter);
}

/// <summary>A bucket that some frames kept to, and the least and most time since they passed it, in which they may bunch again.</summary>
internal readonly record struct Metered(StreamMeter Meter, double Least, double Most);
