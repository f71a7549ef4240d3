namespace TrainNetLab;

/// <summary>
/// Control devices of one kind. In each cycle they get one command by multicast, and each sends its status to its consist's control
/// units. A setting that is null takes the kind's default.
/// </summary>
public sealed record CarDevices : IWritten
{
    /// <summary>How many each car has.</summary>
    public int? PerCar { get; init; }

    /// <summary>The cycle of the command and of each status.</summary>
    public Time? Cycle { get; init; }

    /// <summary>The size of the command's data set.</summary>
    public Size? Command { get; init; }

    /// <summary>The size of each status's data set.</summary>
    public Size? Status { get; init; }

    /// <summary>The priority of both.</summary>
    public int? Priority { get; init; }

    /// <summary>The deadline of both. By default half a cycle for brakes, traction and doors, and else none.</summary>
    public Time? Deadline { get; init; }

    /// <summary>The time-out of both; by default three and a half cycles, so that the third loss in a row trips it.</summary>
    public Time? Timeout { get; init; }

    /// <summary>Whether the leading consist commands the whole train's, over the backbone. If not, each consist commands its own.</summary>
    public bool? TrainWide { get; init; }

    /// <summary>The ComId of the command. The statuses have the next.</summary>
    public long? ComId { get; init; }

    Origin IWritten.Origin { get; init; }
}

/// <summary>A consist's redundant control units, which act as one service. Each other consist reports to the leading one.</summary>
public sealed record ControlUnits : IWritten
{
    /// <summary>How many each consist has. They are spread from its first car to its last.</summary>
    public int Count { get; init; } = 2;

    /// <summary>The time between the watchdogs by which they know of each other.</summary>
    public Time Watchdog { get; init; } = 10.Milliseconds();

    /// <summary>How many in a row must be missed before the next unit takes over.</summary>
    public int Misses { get; init; } = 3;

    /// <summary>The priority of the watchdogs.</summary>
    public int WatchdogPriority { get; init; } = 7;

    /// <summary>The cycle of a consist's report, whose deadline and time-out follow as for brakes.</summary>
    public Time Cycle { get; init; } = 50.Milliseconds();

    /// <summary>The size of the report's data set.</summary>
    public Size Report { get; init; } = 512.Bytes();

    /// <summary>The priority of the report.</summary>
    public int Priority { get; init; } = 5;

    /// <summary>The ComId of the report.</summary>
    public long ComId { get; init; } = 1001;

    Origin IWritten.Origin { get; init; }
}

/// <summary>Cameras, which stream to their consist's recorder.</summary>
public sealed record CarCameras : IWritten
{
    /// <summary>How many each car has.</summary>
    public int PerCar { get; init; } = 2;

    /// <summary>What each sends.</summary>
    public VideoSource Video { get; init; } = new(4.Mbps());

    /// <summary>How many of each consist's also go to the display in the leading cab.</summary>
    public int Watched { get; init; } = 1;

    /// <summary>The priority of their pictures.</summary>
    public int Priority { get; init; } = 2;

    /// <summary>The deadline of a picture; null for none.</summary>
    public Time? Deadline { get; init; }

    Origin IWritten.Origin { get; init; }
}

/// <summary>An 802.11g access point in each car, whose passengers download from their consist's gateway.</summary>
public sealed record CarWifi : IWritten
{
    /// <summary>How many passengers download in each car. With none, there is no access point.</summary>
    public int PerCar { get; init; } = 4;

    /// <summary>The mean rate of each download.</summary>
    public BitRate Rate { get; init; } = 2.Mbps();

    /// <summary>How much of a download comes at once.</summary>
    public Size Burst { get; init; } = 25.Kilobytes();

    /// <summary>The priority of the downloads.</summary>
    public int Priority { get; init; }

    Origin IWritten.Origin { get; init; }
}
