namespace TrainNetLab;

/// <summary>Tells a tap of each cycle of a control loop that brought its actuator no command, and of what lost its frames.</summary>
internal sealed class MissedCycles(IMessageTap tap, int series, string actuator, long phase, long period)
{
    private readonly Dictionary<long, DropCause> causes = [];
    private long next;

    /// <summary>A sample or a command is lost. Its tag holds the low 32 bits of its cycle's number.</summary>
    public void Lost(int tag, DropCause cause)
    {
        if (tag - (int)next is >= 0 and var ahead)
            causes[next + ahead] = cause;
    }

    /// <summary>This cycle has brought a command, or is the first after the run. Any before it that is still open never will.</summary>
    public void Reached(long cycle)
    {
        tap.At(actuator);
        for (; next <= cycle; next++)
        {
            bool isKnown = causes.Remove(next, out var cause);
            if (next < cycle)
                tap.Lost(series, phase + (next * period), isKnown ? cause : null);
        }
    }
}
