namespace TrainNetLab;

/// <summary>
/// States are merged or skipped only under settings whose whole effect is known here. Each record is compared with a copy that has only
/// those, so a setting that is added to the lab turns the shortcuts off until it is listed.
/// </summary>
internal static class KnownSettings
{
    /// <summary>Whether a run depends on nothing but the ways that are left to the scenario's flows.</summary>
    public static bool Cover(Scenario scenario) => scenario == Known(scenario)
        && scenario.Nodes.All(node => node is AccessPoint radio ? radio == Known(radio) : node == Known(node))
        && scenario.Links.All(link => link == Known(link))
        && scenario.Flows.All(flow => flow == Known(flow))
        && scenario.Recovery.All(entry => entry.Nodes.IsEmpty
            && entry == new Recovery(RecoveryProtocol.Reroute) { Nodes = entry.Nodes, After = entry.After })
        && scenario.Faults.All(fault => fault == new Outage { Node = fault.Node, Link = fault.Link });

    private static Scenario Known(Scenario scenario) => new(scenario.Name)
    {
        Seed = scenario.Seed,
        Duration = scenario.Duration,
        Warmup = scenario.Warmup,
        Nodes = scenario.Nodes,
        Links = scenario.Links,
        Flows = scenario.Flows,
        Faults = scenario.Faults,
        Ports = scenario.Ports,
        // Two empty lists need not be equal.
        Clocks = scenario.Clocks.IsEmpty ? scenario.Clocks : [],
        Telegrams = scenario.Telegrams.IsEmpty ? scenario.Telegrams : [],
        Safety = scenario.Safety.IsEmpty ? scenario.Safety : [],
        Recovery = scenario.Recovery,
        Services = scenario.Services,
        Failures = scenario.Failures,
        Positions = scenario.Positions,
        ImportWarnings = scenario.ImportWarnings,
    };

    private static Node Known(Node node) => node is Switch device
        ? new Switch(node.Name) { Buffer = node.Buffer, ForwardingRate = device.ForwardingRate, Latency = device.Latency }
        : new Node(node.Name) { Buffer = node.Buffer, Wifi = node.Wifi };

    private static AccessPoint Known(AccessPoint radio) => new(radio.Name)
    {
        Buffer = radio.Buffer,
        Standard = radio.Standard,
        Rate = radio.Rate,
        FrameErrorRate = radio.FrameErrorRate,
        Attempts = radio.Attempts,
        Eifs = radio.Eifs,
    };

    private static Link Known(Link link) =>
        new(link.From, link.To, link.Rate) { Length = link.Length, Delay = link.Delay, LossRate = link.LossRate, Name = link.Name };

    private static Flow Known(Flow flow) => new(flow.Name, flow.From, flow.To)
    {
        Payload = flow.Payload,
        Frame = flow.Frame,
        Period = flow.Period,
        Offset = flow.Offset,
        RandomOffset = flow.RandomOffset,
        Arrivals = flow.Arrivals,
        Payloads = flow.Payloads,
        Frames = flow.Frames,
        Gaps = flow.Gaps,
        Jitter = flow.Jitter,
        Bursts = flow.Bursts,
        Video = flow.Video,
        Trace = flow.Trace,
        Priority = flow.Priority,
        Deadline = flow.Deadline,
        Path = flow.Path,
        Transport = flow.Transport,
        Size = flow.Size,
        Window = flow.Window,
        ReplyTo = flow.ReplyTo,
        Processing = flow.Processing,
        LoopDeadline = flow.LoopDeadline,
    };
}
