using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>
/// Runs a network in which nothing reacts to a frame, and no port feeds one that feeds it. A span of time can then be done for one port
/// after another, downstream, with no calendar and no timers. The ports are those of <see cref="EventLoop"/>, and each meets the same
/// frames in the same order, so the results are the same.
/// </summary>
internal static class StageLoop
{
    /// <summary>A span holds this many messages, or this many a port, whichever is more.</summary>
    private const int Messages = 512, MessagesAPort = 16;

    /// <summary>
    /// Runs until nothing is left to happen. It gives up, and the run is then spoilt, where only the calendar knows which of two frames
    /// comes first, or where frames pile up.
    /// </summary>
    public static bool TryRun(Datapath datapath, Sources sources, int[] ports, CancellationToken cancellation)
    {
        var order = new ArrivalOrder();
        int messages = Math.Max(Messages, MessagesAPort * ports.Length);
        try
        {
            for (long from = sources.NextTime; from < Calendar.Never; from = sources.NextTime)
            {
                cancellation.ThrowIfCancellationRequested();
                Generate(datapath, sources, messages);
                long left = 0;
                foreach (int port in ports)
                {
                    if (datapath.RunStage(port, from, sources.NextTime, order) is not { } later || (left += later) > 4L * messages)
                        return false;
                }
            }
            foreach (var port in datapath.Ports)
                port.Finish();
            return true;
        }
        catch (InputException)
        {
            // The event loop meets the same limit, and says when.
            return false;
        }
    }

    [MethodImpl(Hot.Path)]
    private static void Generate(Datapath datapath, Sources sources, int count)
    {
        for (; count > 0 && sources.NextTime < Calendar.Never; count--)
            datapath.Generate(datapath.Engine.Clock = sources.NextTime, sources.Take(out int cycle), cycle);
    }
}
