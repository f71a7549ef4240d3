using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>One control loop in a run. It is the actuator, which takes the commands; its branches take the samples.</summary>
internal sealed class LoopRun : IReceiver
{
    private readonly FlowCounters counters;
    private readonly long phase, period, warmup, duration, data;
    private readonly int loopSeries, commandSeries, sampleSeries, spareSeries;
    private readonly MissedCycles? missed;
    private long latestCycle, obeyedCycle = -1, lastCommand;

    /// <summary>Closes a loop. <paramref name="duties"/> holds each server's duty to its wagon.</summary>
    public LoopRun(ScenarioRun run, TrainLoop loop, Time processing, IReadOnlyDictionary<string, int> series, Duty[] duties)
    {
        var scenario = run.Plan.Scenario;
        string group = loop.Group.Name;
        (counters, period, data) = (run.Datapath.Counters, loop.Group.Period.Picoseconds, loop.Group.Payload.Bytes);
        (loopSeries, commandSeries) = (series[group], series[TrainLayout.Commands(group)]);
        (sampleSeries, spareSeries) = (series[TrainLayout.Samples(group)], series[TrainLayout.SpareSamples(group)]);
        (warmup, duration, lastCommand) = (scenario.Warmup.Picoseconds, scenario.Duration.Picoseconds, scenario.Warmup.Picoseconds);
        phase = loop.Branches.Count == 0 ? 0 : run.Sources.Offsets[loop.Branches[0].Flows.Samples[0]];
        missed = counters.Tap is { } tap ? new(tap, loopSeries, loop.Actuator, phase, period) : null;
        foreach (var (server, branch) in loop.Branches)
        {
            if (branch.Command is not { } command)
                continue;
            run.Datapath.Attach(command, this);
            var controller = new Branch(this, run.Datapath, branch, processing, duties[server]);
            foreach (int sample in branch.Samples)
                run.Datapath.Attach(sample, controller);
        }
    }

    /// <summary>The longest part of the counted time in which the actuator got no command for a new cycle.</summary>
    public long LongestGap { get; private set; }

    /// <summary>Commands for a cycle that the actuator had already been commanded for.</summary>
    public long Duplicates { get; private set; }

    public bool Reacts => false;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Receive(in Frame frame, int destination, long arrival)
    {
        counters.Received(commandSeries, frame.Born, arrival, data);
        // A tag holds the low 32 bits of a cycle's number.
        latestCycle += frame.Tag - (int)latestCycle;
        long cycle = latestCycle, sampled = phase + (cycle * period);
        if (cycle <= obeyedCycle)
        {
            Duplicates += sampled >= warmup ? 1 : 0;
            return;
        }
        obeyedCycle = cycle;
        missed?.Reached(cycle);
        counters.Received(loopSeries, sampled, arrival, 0);
        EndGap(arrival);
    }

    public void Lose(in Frame frame, int destination, DropCause cause) => Lose(commandSeries, frame, cause);

    /// <summary>Counts the cycles, whether or not anything came of them.</summary>
    public void Finish()
    {
        counters.Sent(loopSeries, warmup, CyclesBefore(duration) - CyclesBefore(warmup));
        EndGap(duration);
        missed?.Reached(CyclesBefore(duration));
    }

    private void Lose(int series, in Frame frame, DropCause cause)
    {
        counters.Dropped(series, frame.Born, cause);
        missed?.Lost(frame.Tag, cause);
    }

    private long CyclesBefore(long time) => (time - phase + period - 1) / period;

    private void EndGap(long time)
    {
        long end = Math.Clamp(time, warmup, duration);
        (LongestGap, lastCommand) = (Math.Max(LongestGap, end - lastCommand), end);
    }

    /// <summary>A server's part in the loop: when the last sample of a cycle arrives, it sends the command, if it is in charge.</summary>
    private sealed class Branch : IReceiver, ITimerHandler
    {
        /// <summary>How many cycles a sensor may fall behind the others. It bounds the memory that a failed sensor costs.</summary>
        private const int MostCyclesApart = 1 << 14;

        private readonly LoopRun loop;
        private readonly Engine engine;
        private readonly Datapath datapath;
        private readonly Duty duty;
        private readonly int sensors, command, commandBytes, handler;
        private readonly long processing;

        // A sensor with a backlog of its own can fall cycles behind the others, so the unfinished ones are kept apart.
        private (int Cycle, int Samples)[] gathering = new (int, int)[8];
        private int finished = -1;

        public Branch(LoopRun loop, Datapath datapath, LoopBranch branch, Time processing, Duty duty)
        {
            (this.loop, engine, this.datapath, this.duty) = (loop, datapath.Engine, datapath, duty);
            (sensors, command) = (branch.Samples.Count, branch.Command!.Value);
            commandBytes = datapath.Plan.Routes[command].FrameBytes;
            (this.processing, handler) = (processing.Picoseconds, engine.Register(this));
            duty.Changed += drives => datapath.CountIn(branch.Samples, drives ? loop.sampleSeries : loop.spareSeries);
        }

        public bool Reacts => true;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Receive(in Frame frame, int destination, long arrival)
        {
            loop.counters.Received(SeriesOf(frame), frame.Born, arrival, loop.data);
            if (sensors > 1)
            {
                ref var cycle = ref gathering[frame.Tag & (gathering.Length - 1)];
                if (cycle.Cycle != frame.Tag && IsOpen(cycle))
                    cycle = ref MakeRoom(frame.Tag);
                cycle = (frame.Tag, cycle.Cycle == frame.Tag ? cycle.Samples + 1 : 1);
                if (cycle.Samples < sensors)
                    return;
                finished = frame.Tag;
            }
            if (processing == 0)
                OnTimer(frame.Tag);
            else
                engine.ScheduleCall(handler, arrival + processing, frame.Tag);
        }

        public void Lose(in Frame frame, int destination, DropCause cause) => loop.Lose(SeriesOf(frame), frame, cause);

        /// <summary>A cycle's command is ready.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void OnTimer(int tag)
        {
            if (!duty.Drives)
                return;
            loop.counters.Sent(loop.commandSeries, engine.Clock, 1);
            datapath.Send(command, tag, commandBytes);
        }

        /// <summary>Each sensor's samples come in order, so no cycle before the last finished one can still be finished.</summary>
        private bool IsOpen((int Cycle, int Samples) cycle) => cycle.Cycle - finished > 0 && cycle.Samples > 0;

        private ref (int Cycle, int Samples) MakeRoom(int tag)
        {
            while (gathering.Length < MostCyclesApart && IsOpen(gathering[tag & (gathering.Length - 1)]))
            {
                var wider = new (int Cycle, int Samples)[2 * gathering.Length];
                foreach (var cycle in gathering.Where(IsOpen))
                    wider[cycle.Cycle & (wider.Length - 1)] = cycle;
                gathering = wider;
            }
            return ref gathering[tag & (gathering.Length - 1)];
        }

        /// <summary>A sample is spare if this server was not in charge at its birth.</summary>
        private int SeriesOf(in Frame sample) => duty.DroveAt(sample.Born) ? loop.sampleSeries : loop.spareSeries;
    }
}
