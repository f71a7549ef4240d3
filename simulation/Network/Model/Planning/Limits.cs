namespace TrainNetLab;

/// <summary>The largest scenario that the lab accepts.</summary>
internal static class Limits
{
    public const int Nodes = 100_000, Bridges = 2_000, Links = 200_000, Flows = 200_000, Faults = 10_000, PortSettings = 10_000;

    /// <summary>The characters of a name.</summary>
    public const int Name = 200;

    /// <summary>The links of all routes together.</summary>
    public const int RouteHops = 5_000_000;

    /// <summary>The frame-hops of one run: about an hour's work.</summary>
    public const double FrameHops = 1e11;

    /// <summary>How often one fault is expected to strike in a run.</summary>
    public const int Failures = 100_000;

    /// <summary>Frames that wait or travel at one time.</summary>
    public const int Backlog = 1 << 22;

    public const long Message = 100_000_000, Transfer = 1_000_000_000_000, Window = 1 << 30;

    public static BitRate Rate => 10_000.Gbps();

    /// <summary>The longest cable delay, switch latency or processing time.</summary>
    public static Time Latency => 1.Hours();
}
