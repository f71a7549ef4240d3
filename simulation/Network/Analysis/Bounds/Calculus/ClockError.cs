namespace TrainNetLab;

/// <summary>
/// How far a node's clock can be ahead of true time. It follows a line, its grandmaster's or its own, and keeps within a band around it.
/// The default is a true clock. Times are picoseconds.
/// </summary>
/// <param name="Offset">The line at time zero.</param>
/// <param name="Drift">The line's slope.</param>
/// <param name="Below">How far below the line it can be.</param>
/// <param name="Above">How far above the line it can be.</param>
/// <param name="OwnDrift">The slope between two corrections.</param>
internal readonly record struct ClockError(double Offset, double Drift, double Below, double Above, double OwnDrift)
{
    /// <summary>How long after the sources have stopped frames are taken to be on their way, while clocks drift on.</summary>
    public const double Drain = 10e9;

    public double Speed => 1 + Drift;

    /// <summary>The width of the band: the most that corrections move one reading against another.</summary>
    public double Band => Below + Above;

    /// <summary>The fastest that it gains or loses, corrections aside.</summary>
    public double Wander => Math.Max(Math.Abs(Drift), Math.Abs(OwnDrift));

    /// <summary>How much closer two births can come. A clock that starts ahead owes its first messages at once.</summary>
    public double Bunching => Math.Ceiling((Band + Math.Max(0, Offset + Above)) / Speed);

    public static ClockError Of(Plan plan, int node)
    {
        if (!plan.Clocks.TryGetValue(node, out var own))
            return default;
        var line = own.Grandmaster is { } master ? plan.Clocks.GetValueOrDefault(master, ClockConfig.True) : own;
        // Any fault may cut the way to the grandmaster.
        bool mayRunFree = plan.Faults.Count > 0 || plan.Scenario.Faults.Any(fault => fault.SyncLoss is not null);
        double duration = plan.Scenario.Duration.Picoseconds, free = mayRunFree
            ? duration
            : Math.Min(duration, own.SyncInterval.Picoseconds);
        double start = (own.Offset - line.Offset).Picoseconds, gained = (Slope(own) - Slope(line)) * (free + Drain);
        return new(line.Offset.Picoseconds, Slope(line),
            Math.Max(0, -start) + Math.Max(0, -gained), Math.Max(0, start) + Math.Max(0, gained), Slope(own));

        static double Slope(ClockConfig clock) => (double)clock.Drift.PartsPerBillion / ClockDrift.Billion;
    }
}

/// <summary>The most by which some clocks can differ from each other, for frames that are no older than a lifetime.</summary>
internal readonly record struct ClockSpread(long Error, double Lifetime)
{
    public static ClockSpread Of(Plan plan, IEnumerable<int> nodes)
    {
        var clocks = plan.Clocks.Count == 0 ? [] : nodes.Distinct().Select(node => ClockError.Of(plan, node)).ToList();
        if (clocks.TrueForAll(clock => clock == default))
            return new(0, double.PositiveInfinity);
        // The lines are straight, so they are farthest apart at one end of the run. A message that is owed at the start counts from zero.
        double end = plan.Scenario.Duration.Picoseconds + ClockError.Drain;
        double apart = Math.Max(Highest(0) - Math.Min(0, Lowest(0)), Highest(end) - Lowest(end));
        double wander = clocks.Max(clock => clock.Wander);
        // A picosecond for each of two clocks covers the rounding of their readings.
        return new((long)Math.Ceiling((apart + (clocks.Max(clock => Math.Abs(clock.Drift)) * ClockError.Drain)) / (1 - wander)) + 2,
            wander == 0 ? double.PositiveInfinity : ClockError.Drain);

        double Highest(double time) => clocks.Max(clock => clock.Offset + (clock.Drift * time) + clock.Above);

        double Lowest(double time) => clocks.Min(clock => clock.Offset + (clock.Drift * time) - clock.Below);
    }
}
