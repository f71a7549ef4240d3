using System.Collections.Immutable;
using static TrainNetLab.FormationNames;

namespace TrainNetLab;

/// <summary>Puts a formation's devices on its network, with their services, telegrams and flows.</summary>
internal sealed class FormationTraffic
{
    private readonly Formation formation;
    private readonly FormationNetwork network;

    public FormationTraffic(Formation formation, FormationNetwork network)
    {
        (this.formation, this.network) = (formation, network);
        foreach (int consist in Consists)
            AddControl(consist, formation.Control);
        foreach (var kind in DeviceKind.AllOf(formation).Where(kind => kind.PerCar > 0))
            AddDevices(kind);
        if (formation.Cameras is { PerCar: > 0, Watched: > 0 })
            network.AddDevice(new Node(Cab), 0, 0);
        foreach (int consist in Consists.Where(_ => formation.Cameras.PerCar > 0))
            AddCameras(consist, formation.Cameras);
        foreach (int consist in Consists.Where(_ => formation.Wifi.PerCar > 0))
            AddWifi(consist, formation.Wifi);
    }

    public List<Service> Services { get; } = [];

    public List<Telegram> Telegrams { get; } = [];

    public List<Flow> Flows { get; } = [];

    private IEnumerable<int> Consists => Enumerable.Range(0, formation.Consists);

    private void AddControl(int consist, ControlUnits control)
    {
        var units = Enumerable.Range(0, control.Count).Select(unit => network.AddControlDevice(
            new Node(In(consist, $"ccu{unit + 1}")), consist, unit * (formation.CarsOf(consist) - 1) / Math.Max(1, control.Count - 1)));
        Services.Add(new Service(Control(consist), [.. units])
        {
            Watchdog = control.Watchdog,
            Misses = control.Misses,
            Priority = control.WatchdogPriority,
            Replication = formation.ReplicationInForce,
        });
        if (consist > 0)
        {
            Telegrams.Add(Cyclic(new($"{Consist(consist)} report", control.ComId, Control(consist), Control(0)),
                control.Report, control.Cycle, control.Priority));
        }
    }

    private void AddDevices(DeviceKind kind)
    {
        var devices = Consists.Select(consist => Places(consist, kind.PerCar).Select(place => network.AddControlDevice(
            new Node(Device(consist, place.Car, kind.Device, place.Number)) { Plural = "devices" }, consist, place.Car))
            .ToImmutableArray()).ToList();
        if (kind.IsTrainWide)
            Add(new($"{kind.Name} command", kind.ComId, Control(0), [.. devices.SelectMany(own => own)]), kind.Command);
        foreach (var (consist, own) in devices.Index().Where(_ => !kind.IsTrainWide))
            Add(new($"{Consist(consist)} {kind.Name} command", kind.ComId, Control(consist), own), kind.Command);
        foreach (var (consist, own) in devices.Index())
        {
            foreach (string device in own)
                Add(new($"{device} status", kind.ComId + 1, device, Control(consist)), kind.Status);
        }

        void Add(Telegram telegram, Size size) => Telegrams.Add(
            Cyclic(telegram, size, kind.Cycle, kind.Priority, kind.Written.Timeout) with { Deadline = kind.Deadline });
    }

    private Telegram Cyclic(Telegram telegram, Size size, Time cycle, int priority, Time? timeout = null) => telegram with
    {
        Size = size,
        Cycle = cycle,
        RandomOffset = true,
        Priority = priority,
        Deadline = cycle / 2,
        Timeout = timeout ?? (cycle * 7 / 2),
        Paths = formation.ReplicationInForce is null ? null : FlowPaths.Disjoint,
        Redundancy = formation.ReplicationInForce ?? default,
    };

    private void AddCameras(int consist, CarCameras cameras)
    {
        string recorder = network.AddDevice(new Node(In(consist, "recorder")), consist, 0, formation.TrunkRate);
        foreach (var (index, (car, number)) in Places(consist, cameras.PerCar).Index())
        {
            string camera = network.AddDevice(new Node(Device(consist, car, "camera", number)) { Plural = "cameras" }, consist, car);
            Flows.Add(((IWritten)cameras).Origin.Mark(new Flow(camera, camera, index < cameras.Watched ? [recorder, Cab] : [recorder])
            {
                Video = cameras.Video,
                RandomOffset = true,
                Priority = cameras.Priority,
                Series = Cameras,
            }));
        }
    }

    private void AddWifi(int consist, CarWifi wifi)
    {
        int last = formation.CarsOf(consist) - 1;
        string gateway = network.AddDevice(new Node(In(consist, "gateway")), consist, last, formation.TrunkRate);
        foreach (var (car, number) in Places(consist, wifi.PerCar))
        {
            string radio = In(consist, $"car{car + 1}.wifi"), passenger = Device(consist, car, "passenger", number);
            if (number == 0)
                network.AddDevice(new AccessPoint(radio) { Buffer = formation.Buffer }, consist, car);
            network.Nodes.Add(new Node(passenger) { Wifi = radio, Plural = "passengers" });
            Flows.Add(new Flow(passenger, gateway, passenger)
            {
                Payload = wifi.Burst,
                Period = wifi.Rate.TimeFor(wifi.Burst.Bytes),
                RandomOffset = true,
                Priority = wifi.Priority,
                Series = FormationNames.Passengers,
            });
        }
    }

    private IEnumerable<(int Car, int Number)> Places(int consist, int perCar) =>
        Enumerable.Range(0, formation.CarsOf(consist) * perCar).Select(index => Math.DivRem(index, perCar));
}
