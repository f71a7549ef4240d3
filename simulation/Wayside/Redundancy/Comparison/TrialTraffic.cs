using System.Buffers.Binary;

namespace TrainNetLab.Wayside;

/// <summary>A trial's messages and supervision frames, as the periodic flows of a scenario.</summary>
internal sealed class TrialTraffic
{
    /// <summary>A message starts with its number.</summary>
    public const int SmallestPayload = sizeof(int);

    private readonly RedundancyTrial trial;
    private readonly int replication;

    public TrialTraffic(RedundancyTrial trial, int replication)
    {
        (this.trial, this.replication) = (trial, replication);
        Messages = [MessageFlow("outward", 1, trial.FarModule), MessageFlow("homeward", trial.FarModule, 1)];
        Flow[] supervision = trial.Protocol.Replication switch
        {
            RedundancyMode.Prp => [Supervision(1, trial.FarModule), Supervision(trial.FarModule, 1)],
            RedundancyMode.Hsr => [.. Enumerable.Range(1, trial.Modules).Select(RingSupervision)],
            _ => [],
        };
        var layout = ModuleLayout.Of(trial);
        Scenario = layout with { Flows = [.. layout.Flows, .. Messages, .. supervision] };
        Routes = [.. Enumerable.Range(layout.Flows.Length, Messages.Count + supervision.Length)];
    }

    /// <summary>The flow of each direction.</summary>
    public IReadOnlyList<Flow> Messages { get; }

    public Scenario Scenario { get; }

    /// <summary>The routes of the messages, and then those of the supervision frames.</summary>
    public IReadOnlyList<int> Routes { get; }

    /// <summary>The run outlasts the trial, so that the load and the protocols go on until the last message has arrived.</summary>
    public void EndWithTrial(ScenarioRun run)
    {
        int pause = run.Engine.Register(route => run.Datapath.Pause(route, paused: true));
        foreach (int route in Routes)
            run.Engine.ScheduleCall(pause, trial.Duration.Picoseconds, route);
    }

    /// <summary>A frame of these flows as a capture shows it; null for any other.</summary>
    public byte[]? BytesOf(Datapath datapath, int index, Frame frame)
    {
        if (index < Routes[0] || index > Routes[^1])
            return null;
        var route = datapath.Plan.Routes[index];
        var (from, to) = (MacAddress.OfNode(route.Source + 1), MacAddress.OfNode(route.Destinations[0] + 1));
        var (number, type, data) = (datapath.AsSent(frame).Tag, Framing.ExperimentalType, new byte[trial.Payload.Bytes]);
        BinaryPrimitives.WriteInt32BigEndian(data, number);
        if (route.Paths is null)
            return Framing.Ethernet(from, to, type, data, trial.Priority);
        if (index >= Routes[0] + Messages.Count)
        {
            (to, type) = (SupervisionFrame.Group, SupervisionFrame.EtherType);
            data = SupervisionFrame.Data(from, (ushort)number, trial.IsRing);
        }
        var (sequence, isOnA) = datapath.NumberOf(frame);
        var lan = isOnA ? Lan.A : Lan.B;
        RedundantFrame copy = route.Flow.Redundancy switch
        {
            RedundancyMode.Prp => new PrpFrame(from, to, (ushort)sequence, lan, data),
            RedundancyMode.Hsr => new HsrFrame(from, to, (ushort)sequence, lan, data),
            _ => new UniPrpFrame(from, to, (ulong)sequence + 1, lan, data) { SentAtNanoseconds = (ulong)(frame.Born / 1_000) },
        };
        return (copy with { EtherType = type, Priority = trial.Priority }).Encode();
    }

    private Flow MessageFlow(string direction, int from, int to) =>
        Periodic(from, to, direction, trial.Period, (int)trial.Payload.Bytes) with
        {
            History = trial.Protocol == RedundancyProtocol.UniPrp ? trial.Window : null,
        };

    private Flow Supervision(int from, int to) => Periodic(from, to, $"M{from} timer", SupervisedNode.SupervisionInterval, data: 0) with
    {
        Name = $"M{from} supervision (own)",
    };

    private Flow RingSupervision(int from)
    {
        int[] others = [.. Enumerable.Range(1, trial.Modules).Where(module => module != from)];
        return Supervision(from, others[0]) with
        {
            To = [.. others.Select(ModuleLayout.NameOf)],
            Paths = [.. others.SelectMany(to => ModuleLayout.Paths(trial, from, to))],
            CirclesRing = true,
        };
    }

    private Flow Periodic(int from, int to, string phaseOwner, Time period, int data)
    {
        var mode = trial.Protocol.Replication;
        int frame = Framing.EthernetHeader + data + Framing.Checksum, vlan = trial.Priority is null ? 0 : Wire.VlanTag;
        return ModuleLayout.Between(trial, from, to, mode ?? default) with
        {
            // The nodes pad a frame before it gets its VLAN tag.
            Frame = (mode is null ? Math.Max(Wire.SmallestFrame, frame + vlan) : Wire.Tagged(mode.Value, frame) + vlan).Bytes(),
            Period = period,
            // The phases depend on no protocol, so that all protocols meet the same traffic.
            Offset = new RandomSource(trial.Seed, replication, phaseOwner).Uniform(period),
        };
    }
}
