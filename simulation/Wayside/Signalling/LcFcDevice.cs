using System.Buffers.Binary;
using SimSharp;

namespace TrainNetLab.Wayside;

/// <summary>One field controller in a run: its four channels, its time slots, and an observer for each direction.</summary>
internal sealed class LcFcDevice
{
    public const int LeastData = 1 + sizeof(ushort) + sizeof(long);

    private const ushort Terminal = 0x9000, OtherLc = LogicController.Id + 1;

    private readonly LcFcRun run;
    private readonly FieldController fc;
    private readonly DriftingClock clock;
    private readonly Observer commands, reports;
    private readonly Way[] ways;
    private readonly TraceRecorder trace;
    private readonly OutputMeter meter;
    private byte[] command = [];
    private long messages, flags;
    private int maintainers;
    private bool startedLate;
    private Time longestDown, longestUp;

    public LcFcDevice(LcFcRun run, int id, TraceRecorder trace)
    {
        (this.run, Id, this.trace) = (run, id, trace);
        var system = run.System;
        fc = new FieldController((ushort)id, system.Settings);
        clock = new DriftingClock(system.DriftPpm * ((2 * run.Random($"FC{id} clock").Uniform()) - 1));
        commands = new Observer(run.Tally, clock.Expiry(system.Settings.Timeout));
        reports = new Observer(run.Tally, commands.Timeout);
        meter = new OutputMeter(system.Settings.Cycle, system.Duration);
        ways =
        [
            .. LcFcNetwork.Paths.Select(path => new Way(
                Channel(LcFcNetwork.Channel(id, path, "down"), commands, ("LC", $"FC{id}")),
                Channel(LcFcNetwork.Channel(id, path, "up"), reports, ($"FC{id}", "LC")),
                LcFcNetwork.Commands(path),
                LcFcNetwork.CommandsFor(id, path),
                LcFcNetwork.Feedback(id, path),
                new TimeSlot(system.Pon, (id - 1) % Pon.Ways, run.Random($"PON {path}").Uniform(system.Pon.Round)))),
        ];
        NoteFlags(Time.Zero);
        Look(Time.Zero);
    }

    public int Id { get; }

    public IEnumerable<Target> Targets =>
        [new(commands, [.. ways.Select(way => way.Down)]), new(reports, [.. ways.Select(way => way.Up)])];

    /// <summary>Whether both ends hold both paths to be regular.</summary>
    public bool IsRegular(Time now) => LcFcNetwork.Paths.All(path => fc.IsRegular(path, clock.At(now)) && !run.Lc.IsFlagged(Id, path));

    /// <summary>The interlocking reads the device's report, and decides its next command.</summary>
    public void BeginCycle(Time now)
    {
        if (run.Lc.ReportOf(Id) is not null)
            reports.Used(now);
        NoteFlags(now);
        if (now == run.System.Settings.Cycle * OutputMeter.StartUpCycles)
            EndStartUp(now);
        commands.Sent(now, command = NewData(SignalAspect.Proceed));
    }

    public void SendCommand(NodeContext lc, LcFcPath path)
    {
        var way = ways[(int)path];
        foreach (var packet in way.Down.Pass(lc.Now, run.Lc.Command(Id, path, command)))
        {
            // A fault may have changed the address, and an FC without the identity check heeds any.
            bool othersIgnoreIt = packet.Cause is null && run.System.Settings.Defences.Identity;
            lc.SendAfter(packet.Hold, othersIgnoreIt ? way.Addressed : way.Broadcast, packet, slot: null);
        }
    }

    /// <summary>A frame of the broadcast, which may be for any device, reaches one half of the FC.</summary>
    public void ReachFc(NodeContext node, LcFcPath path, Packet packet)
    {
        if (packet.Device == Id || !fc.Ignores(packet.Bytes))
            Judge(node, path, packet);
    }

    /// <summary>A frame from this device's time slot reaches one half of the LC.</summary>
    public void ReachLc(Time now, LcFcPath path, Packet packet)
    {
        var reception = run.Lc.Receive(packet.Bytes, Id, path);
        trace.Arrived(packet.TraceId, now, reception.Rejection);
        longestUp = Longer(longestUp, now, packet);
        if (reception.Error is not null)
            reports.Alarm(now, packet.Cause);
        if (reception.Data is { } data)
            reports.Accepted(now, data, packet.Cause);
    }

    /// <summary>A maintainer switches the mode on the spot, and then orders an aspect from the terminal once a cycle.</summary>
    public IEnumerable<Event> Maintain(NodeContext terminal, Maintenance work)
    {
        var (cycle, end) = (run.System.Settings.Cycle, work.End < run.System.Duration ? work.End : run.System.Duration);
        if (work.Start >= end)
            yield break;
        yield return terminal.Wait(work.Start);
        SwitchMode(terminal.Now, +1);
        foreach (var wait in terminal.Every(work.Start + (cycle / 2), cycle, end, () => SendOrders(terminal, work.Aspect)))
            yield return wait;
        yield return terminal.Wait(end - terminal.Now);
        SwitchMode(terminal.Now, -1);
    }

    public DeviceOutcome Finish() => new(meter.Finish(), longestDown, longestUp, flags) { StartedLate = startedLate };

    /// <summary>Delays are the network's: frames that a fault struck do not count.</summary>
    private static Time Longer(Time longest, Time now, Packet packet) =>
        packet is { Cause: null, IsMaintenance: false } && now - packet.Sent > longest ? now - packet.Sent : longest;

    /// <summary>A sound frame with other data, next in sequence, from or for a stranger.</summary>
    private static byte[] Stranger(byte[] genuine, RandomSource random)
    {
        var frame = LcFcFrame.Decode(genuine).Frame!;
        frame = frame with
        {
            Sequence = frame.Sequence + (frame.Kind == LcFcFrameKind.Command ? 1u : 0),
            Data = FaultyChannel.Noise(frame.Data.Length, random),
        };
        return (random.Chance(0.5) ? frame with { Source = OtherLc } : frame with { Destination = OtherLc }).Encode();
    }

    private void Judge(NodeContext node, LcFcPath path, Packet packet)
    {
        var (now, way) = (node.Now, ways[(int)path]);
        var reception = fc.Receive(packet.Bytes, path, clock.At(now));
        if (packet.Device == Id)
        {
            trace.Arrived(packet.TraceId, now, reception.Rejection);
            longestDown = Longer(longestDown, now, packet);
        }
        if (reception.Error is not null)
            commands.Alarm(now, packet.Cause);
        if (reception.Data is { } data && !fc.InMaintenance)
            commands.Accepted(now, data, packet.Cause);
        Look(now);
        node.After(commands.Timeout + new Time(1), () => Look(node.Now));
        byte[] report = NewData(fc.AspectAt(clock.At(now)));
        if (fc.Feedback(path, report) is not { } feedback)
            return;
        reports.Sent(now, report);
        node.Send(way.Up, way.Unicast, feedback, way.Slot);
    }

    private FaultyChannel Channel(string name, Observer observer, (string, string) ends) =>
        new(name, run.System.Faults, run.Random(name), observer)
        {
            Device = Id,
            Ends = ends,
            Trace = trace,
            Label = frame => $"{LcFcFrame.Decode(frame).Frame}",
            Stranger = Stranger,
        };

    /// <summary>An aspect, and then what makes the message unlike any other, for the observers.</summary>
    private byte[] NewData(SignalAspect aspect)
    {
        byte[] data = new byte[run.System.Payload.Bytes - LcFcFrame.Overhead];
        data[0] = (byte)aspect;
        BinaryPrimitives.WriteUInt16BigEndian(data.AsSpan(1), (ushort)Id);
        BinaryPrimitives.WriteInt64BigEndian(data.AsSpan(1 + sizeof(ushort)), messages++);
        return data;
    }

    private void SwitchMode(Time now, int arrivals)
    {
        fc.InMaintenance = (maintainers += arrivals) > 0;
        Look(now);
    }

    private void SendOrders(NodeContext terminal, SignalAspect aspect)
    {
        foreach (var path in LcFcNetwork.Paths)
        {
            var order = new LcFcFrame(LcFcFrameKind.Maintenance, Terminal, (ushort)Id, 0, path, new[] { (byte)aspect });
            byte[] bytes = order.Encode();
            string channel = ways[(int)path].Down.Name;
            bool isLost = run.System.Faults.Any(fault => fault.Severs(channel, terminal.Now, terminal.Now));
            var message = new TracedMessage("terminal", $"FC{Id}", $"maintenance {path}", terminal.Now, bytes)
            {
                Channel = channel,
                Fault = isLost ? Threat.Deletion : null,
            };
            var packet = new Packet(bytes, terminal.Now) { Device = Id, IsMaintenance = true, TraceId = trace.Sent(message) };
            if (!isLost)
                terminal.Send(LcFcNetwork.Orders(Id, path), packet);
        }
    }

    /// <summary>
    /// Every path starts flagged and irregular. One that has stayed so is reported, as if it had failed just now.
    /// </summary>
    private void EndStartUp(Time now)
    {
        int late = ways.Count(way => !way.HasComeUp);
        if (late == 0)
            return;
        (flags, startedLate) = (flags + late, true);
        reports.Alarm(now);
        commands.Alarm(now);
    }

    private void NoteFlags(Time now)
    {
        foreach (var path in LcFcNetwork.Paths)
        {
            bool isFlagged = run.Lc.IsFlagged(Id, path);
            if (isFlagged && !ways[(int)path].WasFlagged)
            {
                flags++;
                reports.Alarm(now);
            }
            ways[(int)path].WasFlagged = isFlagged;
            ways[(int)path].HasComeUp |= !isFlagged;
            if (trace.IsRecording)
                trace.State($"FC{Id} flag {path}", now, isFlagged ? "set" : "clear", isFlagged ? Health.Degraded : Health.Working);
        }
    }

    /// <summary>Reads the signal and the paths, as a driver and a maintainer would.</summary>
    private void Look(Time now)
    {
        var local = clock.At(now);
        if (!fc.InMaintenance && fc.OutputAt(local) is not null)
            commands.Used(now);
        foreach (var path in LcFcNetwork.Paths)
        {
            bool isRegular = fc.IsRegular(path, local);
            if (ways[(int)path].WasRegular && !isRegular)
                commands.Alarm(now);
            ways[(int)path].WasRegular = isRegular;
            if (trace.IsRecording)
                trace.State($"FC{Id} path {path}", now, isRegular ? "regular" : "irregular", isRegular ? Health.Working : Health.Degraded);
        }
        var aspect = fc.AspectAt(local);
        meter.Note(now, isSafe: aspect == SignalAspect.Stop);
        if (!trace.IsRecording)
            return;
        var health = fc.InMaintenance ? Health.Neutral : Health.Working;
        trace.State($"FC{Id} signal", now, aspect.Word(), aspect == SignalAspect.Stop ? Health.Stopped : health);
        if (run.System.Maintenance.Any(work => work.Device == Id))
            trace.State($"FC{Id} mode", now, fc.InMaintenance ? "maintenance" : "normal", health);
    }

    private sealed record Way(FaultyChannel Down, FaultyChannel Up, string Broadcast, string Addressed, string Unicast, TimeSlot Slot)
    {
        public bool WasFlagged { get; set; } = true;

        public bool WasRegular { get; set; }

        public bool HasComeUp { get; set; }
    }
}
