namespace TrainNetLab;

/// <summary>What one replication measures in each step of time, for each of some names.</summary>
internal abstract class StepTap(TimeSteps steps, int names)
{
    protected TimeSteps Steps => steps;

    protected double[,] Sums { get; } = new double[names, steps.Count];

    public abstract ScenarioRun Start(Plan plan, int replication);

    /// <summary>The measure once the run is over, and its largest value, if it has one.</summary>
    public abstract (double Value, double? Max) Read(int name, int step);
}

/// <summary>The data of some series that arrived, or how many of their messages were lost.</summary>
internal sealed class FlowTap(TimeSteps steps, List<int> chosen, bool countsLosses) : StepTap(steps, chosen.Count), IMessageTap
{
    private readonly Dictionary<int, int> places = chosen.Index().ToDictionary(series => series.Item, series => series.Index);

    public override ScenarioRun Start(Plan plan, int replication) => new(plan, replication, messages: this);

    public override (double, double?) Read(int name, int step) =>
        (Sums[name, step] * (countsLosses ? 1 : 8e6 / Steps.LengthOf(step)), null);

    public void Received(int series, long born, long arrival, long data) => Add(series, arrival, countsLosses ? 0 : data);

    public void Lost(int series, long born, DropCause? cause) => NotSent(series, born, 1);

    public void NotSent(int series, long due, int count) => Add(series, due, countsLosses ? count : 0);

    private void Add(int series, long time, long amount)
    {
        if (places.TryGetValue(series, out int name) && Steps.Of(time) is { } step)
            Sums[name, step] += amount;
    }
}

/// <summary>The bytes that wait at some ports. Each frame adds its own wait, so the mean is exact, whatever the discipline.</summary>
internal sealed class QueueTap(TimeSteps steps, List<int> chosen) : StepTap(steps, chosen.Count), IQueueTap
{
    private readonly Dictionary<int, int> places = chosen.Index().ToDictionary(port => port.Item, port => port.Index);
    private readonly long[,] peaks = new long[chosen.Count, steps.Count];

    // The bytes that wait as each step starts: during the run as changes from the step before, and added up at the first reading.
    private readonly long[,] levels = new long[chosen.Count, steps.Count + 1];
    private ScenarioRun? run;

    public override ScenarioRun Start(Plan plan, int replication) => run = new(plan, replication, this);

    public override (double, double?) Read(int name, int step)
    {
        if (run is not null)
            AddUpLevels();
        return (levels[name, step] + (Sums[name, step] / Steps.LengthOf(step)), Math.Max(levels[name, step], peaks[name, step]));
    }

    public void Sent(in Transmission transmission) =>
        Waited(run!.Datapath.InfoOf(transmission.Frame.Hop).Port, transmission.Frame.Bytes, transmission.Ready, transmission.Start);

    public void Discarded(int port, in PortFrame frame, long time) => Waited(port, frame.Frame.Bytes, frame.Ready, time);

    public void Queued(int port, long time, long bytes)
    {
        if (places.TryGetValue(port, out int name) && Steps.Of(time) is { } step)
            peaks[name, step] = Math.Max(peaks[name, step], bytes);
    }

    private void Waited(int port, int bytes, long from, long until)
    {
        if (until <= from || !places.TryGetValue(port, out int name))
            return;
        Change(name, from, bytes);
        Change(name, until, -bytes);
    }

    private void Change(int name, long time, int bytes)
    {
        if (Steps.Of(Math.Max(time, Steps.From)) is not { } step)
            return;
        bool isInside = time > Steps.Start(step);
        levels[name, isInside ? step + 1 : step] += bytes;
        Sums[name, step] += isInside ? (double)bytes * (Steps.Start(step + 1) - time) : 0;
    }

    private void AddUpLevels()
    {
        for (int name = 0; name < places.Count; name++)
        {
            for (int step = 1; step < Steps.Count; step++)
                levels[name, step] += levels[name, step - 1];
        }
        run = null;
    }
}

/// <summary>The mean of what processes recorded under one name, or the total of what they counted.</summary>
internal sealed class OwnTap(TimeSteps steps, string measure, bool isCounter) : StepTap(steps, 1), IMessageTap
{
    private readonly (long Count, double Max)[] values = new (long, double)[steps.Count];

    public override ScenarioRun Start(Plan plan, int replication) => new(plan, replication, messages: this);

    public override (double, double?) Read(int name, int step) => isCounter
        ? (Sums[0, step], null)
        : (Sums[0, step] / values[step].Count, values[step].Count == 0 ? null : values[step].Max);

    public void Measured(string name, long time, double value)
    {
        if (name != measure || Steps.Of(time) is not { } step)
            return;
        Sums[0, step] += value;
        values[step] = (values[step].Count + 1, values[step].Count == 0 ? value : Math.Max(values[step].Max, value));
    }
}
