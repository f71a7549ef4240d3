namespace TrainNetLab.Wayside;

/// <summary>One replication of a <see cref="RedundancyTrial"/>.</summary>
internal sealed class TrialRun(RedundancyTrial trial, ModuleNetwork network, int replication)
{
    private readonly bool heals = trial.Healing is not null;

    public RedundancyRun Run(CancellationToken cancellation)
    {
        DeliveryMeter outward = NewMeter("outward"), homeward = NewMeter("homeward");
        foreach (var module in network.Modules)
        {
            if (module.Number == 1)
                Talk(module, trial.FarModule, sent: outward, received: homeward);
            else if (module.Number == trial.FarModule)
                Talk(module, 1, sent: homeward, received: outward);
            else if (trial.Protocol == RedundancyProtocol.Hsr)
                StartNode(module, partner: 0, received: null);
        }
        network.Run(replication, cancellation);
        var run = DeliveryMeter.Sum([outward, homeward], network.CableBytes, keepSpans: replication == 0);
        return run with { Duplicates = run.Duplicates + network.Duplicates };
    }

    // The phases depend on no protocol, so that all protocols meet the same traffic.
    private Time Phase(string owner, Time period) => new RandomSource(trial.Seed, replication, owner).Uniform(period);

    private DeliveryMeter NewMeter(string direction) => new(Phase(direction, trial.Period), trial.Period, trial.Payload);

    private void Talk(WaysideModule module, int partner, DeliveryMeter sent, DeliveryMeter received)
    {
        var send = heals ? StartPlain(module, partner, received) : StartNode(module, partner, received);
        module.Every(sent.First, trial.Period, () => send(sent.NextMessage()));
    }

    /// <summary>A module that sends each message once, and leaves its way to the network.</summary>
    private Action<byte[]> StartPlain(WaysideModule module, int partner, DeliveryMeter received)
    {
        module.Received = (frame, _, _) => received.Arrived(frame.AsSpan(Framing.TypeOffset(frame) + 2), module.Now);
        return data => module.Send(
            Lan.A, partner, Framing.Ethernet(module.Address, MacAddress.OfNode(partner), Framing.ExperimentalType, data, trial.Priority));
    }

    /// <summary>A module of PRP, HSR or UniPRP, which sends every frame on both ports.</summary>
    private Action<byte[]> StartNode(WaysideModule module, int partner, DeliveryMeter? received)
    {
        RedundantNode node = trial.Protocol switch
        {
            RedundancyProtocol.Prp => new PrpNode(module.Address) { Priority = trial.Priority },
            RedundancyProtocol.Hsr => new HsrNode(module.Address) { Priority = trial.Priority },
            _ => new UniPrpNode(module.Address, trial.Window) { Priority = trial.Priority },
        };
        module.Received = (frame, port, _) =>
        {
            var reception = node.Receive(frame, port, module.Now);
            if (reception.Forward)
                Transmit(port == Lan.A ? Lan.B : Lan.A, frame);
            if (reception.Disposal == Disposal.Delivered)
                received?.Arrived(reception.Frame!.Data.Span, module.Now);
        };
        if (node is SupervisedNode supervised)
        {
            var interval = SupervisedNode.SupervisionInterval;
            module.Every(Phase($"M{module.Number} timer", interval), interval, () => SendBoth(supervised.Supervise()));
        }
        return data => SendBoth(node.Send(MacAddress.OfNode(partner), data, module.Now));

        void SendBoth((byte[] A, byte[] B) copies)
        {
            Transmit(Lan.A, copies.A);
            Transmit(Lan.B, copies.B);
        }

        void Transmit(Lan port, byte[] frame) =>
            module.Send(port, trial.IsRing ? ModuleLayout.Neighbour(module.Number, port, trial.Modules) : partner, frame);
    }
}
