namespace TrainNetLab;

/// <summary>
/// A port's rule for which frames get in and which goes next. Derive from it, and put it on ports with
/// <see cref="Scenario.WithDiscipline"/>. Each port has one of its own, and gets a new one when its node crashes.
/// </summary>
public abstract class QueueDiscipline
{
    /// <summary>The port's name, such as <c>sw→b</c>.</summary>
    protected string Port => Attached.Name;

    /// <summary>The rate of the port's link.</summary>
    protected BitRate Rate => Attached.Rate;

    /// <summary>The port's own random draws, which repeat with the seed and the replication.</summary>
    protected RandomSource Random => Attached.Random;

    internal IDisciplinedPort? Owner { get; set; }

    private IDisciplinedPort Attached => Owner ?? throw new InputException(
        $"The queue discipline {GetType().Name} has no port while it is being made. Use Port, Rate and Random in Enqueue or Dequeue.");

    /// <summary>Takes a frame that has found room in the port's buffer. Return false to drop it.</summary>
    public abstract bool Enqueue(QueuedFrame frame);

    /// <summary>The frame to send now, or null for none yet. It is asked whenever the port is free and frames wait.</summary>
    public abstract QueuedFrame? Dequeue(Time now);

    /// <summary>After <see cref="Dequeue"/> gave null: when to ask again. With null, the port asks when the next frame arrives.</summary>
    public virtual Time? WakeAt(Time now) => null;

    /// <summary>Drops a frame that was taken earlier, such as one that can no longer meet its deadline.</summary>
    protected void Drop(QueuedFrame frame) => Attached.Drop(frame);
}

/// <summary>A frame that waits at a port.</summary>
public readonly record struct QueuedFrame
{
    private readonly int bytes;
    private readonly long deadline;

    internal QueuedFrame(string flow, int priority, int bytes, long born, long arrived, long deadline)
    {
        (Flow, Priority, this.bytes, this.deadline) = (flow, priority, bytes, deadline);
        (Born, Arrived) = (new Time(born), new Time(arrived));
    }

    /// <summary>Its flow, as the results name it.</summary>
    public string Flow { get; }

    /// <summary>Its priority, from 0 to 7.</summary>
    public int Priority { get; }

    /// <summary>Its size, checksum included.</summary>
    public Size Size => new(bytes);

    /// <summary>When its message was born.</summary>
    public Time Born { get; }

    /// <summary>When it reached this port.</summary>
    public Time Arrived { get; }

    /// <summary>The instant by which it is due at its destination; null if its flow has no deadline.</summary>
    public Time? Deadline => deadline == 0 ? null : new Time(Born.Picoseconds + deadline);

    /// <summary>Counts the frames that reach the port. Use it to break ties in the order of arrival.</summary>
    public long Number { get; internal init; }

    internal int Slot { get; init; }
}

/// <summary>What a user's discipline can ask of its port.</summary>
internal interface IDisciplinedPort
{
    string Name { get; }

    BitRate Rate { get; }

    RandomSource Random { get; }

    void Drop(in QueuedFrame frame);
}
