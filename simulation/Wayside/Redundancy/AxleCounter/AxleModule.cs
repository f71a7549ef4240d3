namespace TrainNetLab.Wayside;

/// <summary>One module of a running axle counter: a counting head, an evaluator for each neighbour, and a UniPRP node.</summary>
internal sealed class AxleModule
{
    private readonly AxleCounter counter;
    private readonly WaysideModule module;
    private readonly TraceRecorder trace;
    private readonly UniPrpNode node;
    private readonly List<Neighbour> neighbours;

    public AxleModule(AxleCounter counter, WaysideModule module, IReadOnlyList<AxleStream> streams, TraceRecorder trace)
    {
        (this.counter, this.module, this.trace) = (counter, module, trace);
        node = new UniPrpNode(module.Address, counter.Window) { Priority = counter.Priority };
        neighbours =
        [
            .. streams.Where(stream => stream.From == module.Number).Select(outgoing => new Neighbour(
                new AxleEvaluator((ushort)outgoing.From, (ushort)outgoing.To, counter.Timeout, counter.Defences),
                outgoing,
                streams.Single(stream => stream.From == outgoing.To && stream.To == outgoing.From))),
        ];
        Section = module.Number == 1 ? null : new SectionLog(counter, module.Number - 1, trace);
        module.Received = (frame, port, tag) => Receive(frame, port, (Carried)tag!);
    }

    /// <summary>The section between the module before and this one.</summary>
    public SectionLog? Section { get; }

    private int Count => counter.Trains.Sum(train => train.CountAt(module.Number, counter.Modules, module.Now));

    /// <summary>Checks each connection, sends the count on it, and reads the section.</summary>
    public void Cycle()
    {
        var (now, count) = (module.Now, Count);
        foreach (var neighbour in neighbours)
        {
            if (neighbour.Evaluator.IsInContact(now))
                neighbour.Incoming.Observer.Used(now);
            else
                neighbour.Incoming.Observer.Alarm(now);
            neighbour.Outgoing.Observer.Sent(now, AxleStream.Reading(count, now));
            foreach (var packet in neighbour.Outgoing.BlackChannel.Pass(now, neighbour.Evaluator.Send(count, now)))
                module.After(packet.Hold, () => Send(neighbour.Outgoing, packet));
        }
        ReadSection();
    }

    /// <summary>Sends the node table to the diagnostic module.</summary>
    public void Report(int diagnosticModule)
    {
        var partners = node.PartnersAt(module.Now).OrderByDescending(entry => entry.FramesOnA + entry.FramesOnB)
            .Take(DiagnosticReport.MostPartners);
        byte[] report = new DiagnosticReport(module.Number, module.Now, [.. partners.OrderBy(entry => entry.Address.Value)]).ToBytes();
        var (a, b) = node.Send(MacAddress.OfNode(diagnosticModule), report, module.Now);
        module.Send(Lan.A, diagnosticModule, a);
        module.Send(Lan.B, diagnosticModule, b);
    }

    private void Send(AxleStream stream, Packet message)
    {
        var (a, b) = node.Send(MacAddress.OfNode(stream.To), message.Bytes, module.Now);
        foreach (var (lan, frame) in new[] { (Lan.A, a), (Lan.B, b) })
        {
            foreach (var packet in stream.Networks[(int)lan].Pass(module.Now, frame))
            {
                var carried = new Carried(stream, packet.Cause ?? message.Cause, packet.TraceId);
                module.After(packet.Hold, () => module.Send(lan, stream.To, packet.Bytes, carried));
            }
        }
    }

    private void Receive(byte[] frame, Lan port, Carried carried)
    {
        var reception = node.Receive(frame, port, module.Now);
        string? rejection = reception.Disposal switch
        {
            Disposal.Delivered => Deliver(reception.Frame!.Data.Span, carried),
            Disposal.Duplicate => "duplicate",
            Disposal.SenderRestarted => "taken for a restart",
            _ => "not a UniPRP frame for this module",
        };
        if (rejection is not null && reception.Disposal != Disposal.Duplicate)
            carried.Stream.Observer.Alarm(module.Now, carried.Cause);
        trace.Arrived(carried.TraceId, module.Now, rejection);
    }

    private string? Deliver(ReadOnlySpan<byte> message, Carried carried)
    {
        var evaluator = neighbours.Find(neighbour => neighbour.Incoming == carried.Stream)!.Evaluator;
        long missed = evaluator.Missed;
        var decoded = evaluator.Receive(message, module.Now);
        if (evaluator.Missed > missed)
            carried.Stream.Observer.Alarm(module.Now);
        if (decoded.Frame is { } accepted)
        {
            carried.Stream.Observer.Accepted(module.Now, AxleStream.Reading(accepted.Count, accepted.Clock), carried.Cause);
            ReadSection();
        }
        return decoded.Reason;
    }

    // The first neighbour is the one before, if there is one.
    private void ReadSection() => Section?.Set(neighbours[0].Evaluator.SectionAt(Count, module.Now), module.Now);

    private sealed record Neighbour(AxleEvaluator Evaluator, AxleStream Outgoing, AxleStream Incoming);

    /// <summary>What travels beside a frame, for the observer and the trace.</summary>
    private sealed record Carried(AxleStream Stream, Injection? Cause, int TraceId);
}
