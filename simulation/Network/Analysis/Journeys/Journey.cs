namespace TrainNetLab;

/// <summary>One message's way through the network, step by step. The steps add up to its delay exactly.</summary>
public sealed class Journey : IResult
{
    private const int MostNamed = 4;

    internal Journey(string scenario, FlowResult flow, int replication, Time born, IReadOnlyList<JourneyStep> steps) =>
        (ScenarioName, Flow, Deadline, Replication, Born, Steps) = (scenario, flow.Name, flow.Deadline, replication, born, steps);

    /// <summary>The flow, or the group of control loops, that it belongs to.</summary>
    public string Flow { get; }

    /// <summary>The replication in which it was sent, counted from 0.</summary>
    public int Replication { get; }

    /// <summary>When the message was born, or the loop sampled.</summary>
    public Time Born { get; }

    /// <summary>The time from then to its arrival.</summary>
    public Time Delay => Steps[^1].Start + Steps[^1].Duration;

    /// <summary>Each step that took any time, in order.</summary>
    public IReadOnlyList<JourneyStep> Steps { get; }

    /// <inheritdoc/>
    public string Fingerprint => Steps.Aggregate(
        new Fingerprinter().Add(Born.Picoseconds), (hash, step) => hash.Add(step.Place).Add(step.Duration.Picoseconds)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        Table.Of(
            Title,
            Steps,
            ("Place", step => step.Place),
            ("Step", step => Keys.Of(step.Kind.ToString())),
            ("Start (µs)", step => step.Start.TotalMicroseconds),
            ("Duration (µs)", step => step.Duration.TotalMicroseconds),
            ("Waited behind", step => Summary(step.Behind, MostNamed))) with
        {
            ThreeDecimals = [2, 3],
            Notes = [$"Born at {Born} in replication {Replication}." + (Delay > Deadline ? $" It missed its deadline of {Deadline}." : "")],
        },
        Table.Of(
            "What it waited behind",
            Steps.SelectMany(step => step.Behind, (step, blocker) => (step.Place, Blocker: blocker)),
            ("Place", row => row.Place),
            ("Flow", row => row.Blocker.Flow),
            ("Frames", row => row.Blocker.Frames),
            ("Wait (µs)", row => row.Blocker.Wait.TotalMicroseconds)),
    ];

    internal string ScenarioName { get; }

    internal Time? Deadline { get; }

    internal string Title => $"Slowest of {Flow} in {ScenarioName}: {Figures.Text(Delay.TotalMicroseconds)} µs";

    /// <summary>The steps as plain text.</summary>
    public override string ToString() => Tables[0].ToString();

    internal static string Summary(IReadOnlyList<Blocker> behind, int most) =>
        string.Join(", ", behind.Take(most).Select(blocker => blocker.Frames == 0 ? blocker.Flow : $"{blocker.Frames:N0} × {blocker.Flow}"))
        + (behind.Count > most ? $" and {behind.Count - most} more" : "");
}

/// <summary>One step of a <see cref="Journey"/>.</summary>
public sealed record JourneyStep
{
    internal JourneyStep(string place, StepKind kind, Time start, Time duration, IReadOnlyList<Blocker> behind) =>
        (Place, Kind, Start, Duration, Behind) = (place, kind, start, duration, behind);

    /// <summary>A port such as <c>MS1→K1</c>, or a switch or server.</summary>
    public string Place { get; }

    /// <summary>What the time was spent on.</summary>
    public StepKind Kind { get; }

    /// <summary>When it began, counted from the birth.</summary>
    public Time Start { get; }

    /// <summary>How long it took.</summary>
    public Time Duration { get; }

    /// <summary>For queueing, what was served meanwhile, the longest first. The waits add up to the duration.</summary>
    public IReadOnlyList<Blocker> Behind { get; }
}

/// <summary>One flow's share of a wait.</summary>
public sealed record Blocker
{
    internal Blocker(string flow, int frames, Time wait) => (Flow, Frames, Wait) = (flow, frames, wait);

    /// <summary>The flow; or, with no frames, another cause in brackets, such as Wi-Fi's backoff.</summary>
    public string Flow { get; }

    /// <summary>How many of its frames went first, one that had already begun included.</summary>
    public int Frames { get; }

    /// <summary>How much of the wait they took.</summary>
    public Time Wait { get; }
}

/// <summary>What a frame spends time on.</summary>
public enum StepKind
{
    /// <summary>Waiting for a port, a forwarding engine or a Wi-Fi channel.</summary>
    Queueing,

    /// <summary>A switch's forwarding engine and its latency.</summary>
    Forwarding,

    /// <summary>From the first bit of the preamble to the last of the frame.</summary>
    Transmission,

    /// <summary>The signal's way along the cable.</summary>
    Cable,

    /// <summary>A server's time from a loop's last sample to its command.</summary>
    Processing,

    /// <summary>Waiting for a gate: it is shut, or shuts too soon for the frame, or preemptable frames are held.</summary>
    Gate,

    /// <summary>Waiting for a credit-based shaper's credit.</summary>
    Credit,

    /// <summary>Waiting for an asynchronous shaper's tokens.</summary>
    Regulation,

    /// <summary>Waiting in vain for a reply, until the request is sent again.</summary>
    TimeOut,
}
