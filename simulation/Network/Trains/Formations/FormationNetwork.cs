using static TrainNetLab.FormationNames;

namespace TrainNetLab;

/// <summary>Lays out a formation's switches and backbone with their recovery protocols, and plugs devices in.</summary>
internal sealed class FormationNetwork
{
    /// <summary>A backbone node and its ports on the line are one device, so the link between them is to cost next to nothing.</summary>
    private static readonly BitRate InnerRate = 100.Gbps();

    private readonly Formation formation;

    public FormationNetwork(Formation formation)
    {
        this.formation = formation;
        for (int consist = 0; consist < formation.Consists; consist++)
            AddConsist(consist, formation.CarsOf(consist));
        AddBackbone(formation.Backbone, formation.Consists * formation.Backbone.Nodes);
        Recovery.Add(new Recovery(RecoveryProtocol.Learning));
    }

    public List<Node> Nodes { get; } = [];

    public List<Link> Links { get; } = [];

    public List<Recovery> Recovery { get; } = [];

    /// <summary>The cables over a coupler are cut while it is open.</summary>
    public IEnumerable<Outage> Uncouplings =>
        from consist in Enumerable.Range(1, formation.Consists - 1)
        let place = consist * formation.Backbone.Nodes
        from span in formation.Uncoupled(consist).Spans
        select Outage.OfLink(formation.Relay(place - 1), formation.Relay(place), new Time(span.From),
            span.Until == Calendar.Never ? null : new Time(span.Until - span.From));

    /// <summary>Adds a control device, which has a link to each of its car's switches.</summary>
    public string AddControlDevice(Node node, int consist, int car) => Plug(node, formation.Switches(consist, car), formation.LinkRate);

    /// <summary>Adds any other device, which has a link to the first.</summary>
    public string AddDevice(Node node, int consist, int car, BitRate? rate = null) =>
        Plug(node, formation.Switches(consist, car)[..1], rate ?? formation.LinkRate);

    private string Plug(Node node, string[] switches, BitRate rate)
    {
        Nodes.Add(node);
        Links.AddRange(switches.Select(device => new Link(node.Name, device, rate) { Length = formation.LinkLength }));
        return node.Name;
    }

    private void AddConsist(int consist, int cars)
    {
        string[][] switches = [.. Enumerable.Range(0, cars).Select(car => formation.Switches(consist, car))];
        Nodes.AddRange(switches.SelectMany(car => car).Select(NewSwitch));
        foreach (var (from, to) in switches.Zip(switches.Skip(1)).SelectMany(next => next.First.Zip(next.Second)))
            Links.Add(new Link(from, to, formation.TrunkRate) { Length = formation.CarLength });
        if (formation.Network == ConsistNetwork.Ladder)
            Links.AddRange(switches.Select(car => new Link(car[0], car[1], formation.TrunkRate) { Length = formation.LinkLength }));
        if (formation.Network == ConsistNetwork.Ring && cars > 1)
            Links.Add(new Link(switches[^1][0], switches[0][0], formation.TrunkRate) { Length = Across(cars - 1) });
        if (formation.Network != ConsistNetwork.Planes && cars > 1)
            Recovery.Add(new(formation.ProtocolInForce) { Nodes = [.. switches.SelectMany(car => car)], Promise = formation.Promise });
    }

    private void AddBackbone(Backbone backbone, int count)
    {
        for (int place = 0; place < count; place++)
        {
            var (consist, number) = Math.DivRem(place, backbone.Nodes);
            string node = formation.BackboneNode(place), relay = formation.Relay(place);
            Nodes.AddRange(NewSwitch(node), new Switch(relay) { Buffer = formation.Buffer, NeverFails = true });
            int cars = formation.CarsOf(consist);
            string uplink = number == 0 ? formation.Switches(consist, 0)[0] : formation.Switches(consist, cars - 1)[^1];
            Links.Add(new Link(node, uplink, formation.TrunkRate) { Length = formation.LinkLength, IsGuardedByItsPart = number > 0 });
            Links.Add(new Link(node, relay, InnerRate) { NeverFails = true });
            var length = Across(backbone.Nodes == 1 ? cars : number == 0 ? cars - 1 : 1);
            for (int cable = 0; cable < backbone.Cables && place < count - 1; cable++)
                Links.Add(new Link(relay, formation.Relay(place + 1), backbone.Rate) { Name = Cable(place, cable), Length = length });
        }
        if (backbone.Cables > 1 && count > 1)
        {
            // HELLOs notice a silent fault. This time is their slowest, and stands in for them at a node that is bypassed.
            Recovery.Add(new Recovery(RecoveryProtocol.Aggregation)
            {
                Nodes = [.. Enumerable.Range(0, count).Select(formation.Relay)],
                After = backbone.HelloTimeout + backbone.FastTimeout,
            });
        }
    }

    private Switch NewSwitch(string name) => new(name) { Latency = formation.SwitchLatency, Buffer = formation.Buffer };

    private Length Across(int cars) => new(formation.CarLength.Millimetres * cars);
}
