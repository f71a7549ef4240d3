using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>
/// The train of Ibrahim, Daoud and Amer, "Reliable Train Network with Active Supervisor". Wagon n has a main switch MSn, a
/// controller Kn and an entertainment server En. The intermediate switch IS joins the wagons and the supervisor S.
/// </summary>
public sealed partial record Train : IWritten
{
    /// <summary>The paper's train, with the active supervisor.</summary>
    public static Train TwoWagon { get; } = new();

    /// <summary>How many wagons there are. In the passive design, wagons 1 and 2 are partners, then 3 and 4, and so on.</summary>
    public int Wagons { get; init; } = 2;

    /// <summary>The failover design.</summary>
    public Supervisor Supervisor { get; init; }

    /// <summary>The servers that failed before the run, such as K1 and E2, in the order in which they did.</summary>
    public ImmutableArray<string> Failed { get; init; } = [];

    /// <summary>When control loops sample.</summary>
    public Phases Phases { get; init; }

    /// <summary>What each wagon holds.</summary>
    public Wagon Wagon { get; init; } = new();

    /// <summary>For a train of unlike wagons, what each holds, from the first on. The rest follow <see cref="Wagon"/>.</summary>
    public ImmutableArray<Wagon> MakeUp { get; init; } = [];

    /// <summary>The priority of samples, commands and watchdogs; null for plain Ethernet.</summary>
    public int? ControlPriority { get; init; }

    /// <summary>A server's time from a loop's last sample to its command.</summary>
    public Time ProcessingTime { get; init; }

    /// <summary>How servers watch each other.</summary>
    public Watchdog Watchdog { get; init; } = new();

    /// <summary>The forwarding rate of each switch; null for no limit.</summary>
    public FrameRate? ForwardingRate { get; init; } = 6.6.Mpps();

    /// <summary>The latency of each switch.</summary>
    public Time SwitchLatency { get; init; }

    /// <summary>The room at each output port of a switch; null for no limit.</summary>
    public Size? Buffer { get; init; }

    /// <summary>The room at each server's output port; null for no limit. The default holds a thousand full frames.</summary>
    public Size? ServerBuffer { get; init; } = 1.5.Megabytes();

    /// <summary>The rate between a main switch and each device or server in its wagon.</summary>
    public BitRate LinkRate { get; init; } = 1.Gbps();

    /// <summary>The rate between a main switch and the intermediate switch.</summary>
    public BitRate TrunkRate { get; init; } = 1.Gbps();

    /// <summary>The rate between the intermediate switch and the supervisor.</summary>
    public BitRate SupervisorRate { get; init; } = 10.Gbps();

    /// <summary>The cable between a main switch and each device or server in its wagon.</summary>
    public Length LinkLength { get; init; } = 25.Metres();

    /// <summary>The cable between a main switch and the intermediate switch.</summary>
    public Length TrunkLength { get; init; } = 15.Metres();

    /// <summary>The cable between the intermediate switch and the supervisor.</summary>
    public Length SupervisorLength { get; init; } = 10.Metres();

    Origin IWritten.Origin { get; init; }

    /// <summary>What a wagon holds, counted from 0.</summary>
    internal Wagon WagonAt(int index) => index < MakeUp.Length ? MakeUp[index] : Wagon;
}

/// <summary>Who replaces a failed controller.</summary>
public enum Supervisor
{
    /// <summary>The supervisor hears every sensor, and replaces any failed controller.</summary>
    Active,

    /// <summary>Entertainment servers replace failed controllers. The supervisor steps in after three failures.</summary>
    Passive,
}

/// <summary>When control loops sample.</summary>
public enum Phases
{
    /// <summary>Each loop draws its own instant in each replication.</summary>
    Random,

    /// <summary>All loops sample at the same instant: a far harsher case.</summary>
    Aligned,
}

/// <summary>The frames by which servers know that the others live.</summary>
public sealed record Watchdog : IWritten
{
    /// <summary>The time between watchdogs.</summary>
    public Time Period { get; init; } = 1.Milliseconds();

    /// <summary>The UDP data of each.</summary>
    public Size Payload { get; init; } = 32.Bytes();

    /// <summary>How many in a row must be missed before a server counts as failed.</summary>
    public int Misses { get; init; } = 3;

    Origin IWritten.Origin { get; init; }

    internal Time Silence => Service.SilenceOf(Period, Misses);
}
