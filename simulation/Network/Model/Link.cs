namespace TrainNetLab;

/// <summary>A full-duplex Ethernet link.</summary>
/// <param name="From">The node at one end.</param>
/// <param name="To">The node at the other end.</param>
/// <param name="Rate">The rate in each direction.</param>
public sealed partial record Link(string From, string To, BitRate Rate) : IWritten
{
    /// <summary>The cable's length, which delays a frame by 5 ns a metre. Give this or <see cref="Delay"/>.</summary>
    public Length? Length { get; init; }

    /// <summary>The cable's delay. Give this or <see cref="Length"/>.</summary>
    public Time? Delay { get; init; }

    /// <summary>The chance that a frame is lost on the way, in either direction.</summary>
    public double LossRate { get; init; }

    /// <summary>The name by which paths and faults can refer to it; by default its two ends, such as <c>s1-s2</c>.</summary>
    public string? Name { get; init; }

    Origin IWritten.Origin { get; init; }

    internal string Label => $"{From}–{To}";

    internal Time CableDelay => Delay ?? Length?.CableDelay() ?? Time.Zero;
}
