using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Within one picosecond, frames and timers come first, then processes, then new messages.</summary>
internal static class EventLoop
{
    /// <summary>Cancellation and the size of the backlog are looked at once in this many events.</summary>
    private const int Batch = 1 << 12;

    /// <summary>Runs until nothing is left to happen.</summary>
    public static void Run(Datapath datapath, Sources sources, CancellationToken cancellation)
    {
        var engine = datapath.Engine;
        while (RunBatch(engine, datapath, sources))
        {
            cancellation.ThrowIfCancellationRequested();
            if (engine.Calendar.PeakCount >= Limits.Backlog)
                throw datapath.Backlog.TooLarge();
            if (engine.PendingProcessEvents > Limits.Backlog)
                throw new InputException($"At {new Time(engine.Clock)}, processes wait for over {Limits.Backlog:N0} events. Start fewer.");
        }
        if (engine.IsAbandoned)
            return;
        foreach (var port in datapath.Ports)
            port.Finish();
    }

    // Optimised at once: a short run would otherwise end before tiered compilation reached its hot loop.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool RunBatch(Engine engine, Datapath datapath, Sources sources)
    {
        var calendar = engine.Calendar;
        for (int i = 0; i < Batch; i++)
        {
            long frame = calendar.NextTime, message = sources.NextTime, process = engine.NextProcessTime;
            if (frame <= message && frame <= process)
            {
                if (frame == Calendar.Never)
                    return false;
                engine.Clock = frame;
                ref readonly var due = ref calendar.Take();
                if (due.Rank > Ranks.Timer)
                    datapath.Forward(frame, due.Hop, due.Born, due.Tag, due.Bytes);
                else if (due.Rank == Ranks.Delivery)
                    datapath.Deliver(frame, due.Hop, due.Born, due.Tag, due.Bytes);
                else if (due.Rank == Ranks.Port)
                    datapath.Wake(due.Hop, due.Tag);
                else
                    engine.Call(due.Hop, due.Tag);
            }
            else if (message < process)
            {
                engine.Clock = message;
                datapath.Generate(message, sources.Take(out int cycle), cycle);
            }
            else
            {
                engine.ProcessNextEvent();
                if (engine.IsAbandoned)
                    return false;
            }
        }
        return true;
    }
}
