using System.Buffers.Binary;
using System.IO.Hashing;

namespace TrainNetLab;

/// <summary>What a backbone node tells all others.</summary>
/// <param name="Sender">Its place in the line.</param>
/// <param name="Seen">The consists that it hears, and its own; none while it has only just started.</param>
/// <param name="Directory">The consists of its last inauguration.</param>
/// <param name="CanServe">Whether it could route for its consist.</param>
internal sealed record TopologyFrame(int Sender, ulong Seen, ulong Directory, bool CanServe);

/// <summary>
/// A backbone node's inauguration. When the consists that it hears differ from its directory, it stops routing. It routes again, under
/// a new topology counter, once all nodes that it hears have agreed with it for the time of a configuration.
/// </summary>
internal sealed class BackboneNode
{
    private readonly BackboneRun run;
    private readonly Dictionary<int, TopologyFrame> heard = [];
    private readonly SimTimer[] silences;
    private readonly SimTimer listening, configuring;
    private ulong agreed;

    public BackboneNode(BackboneRun run, BackbonePlace place)
    {
        (this.run, Place, IsUp) = (run, place, !run.Context.Faults.OfNode(place.Node).IsDownAt(0));
        Line = new BackboneLine(run, this);
        silences = [.. run.Layout.Places.Select(other => run.NewTimer(() => Forget(other.Index)))];
        (listening, configuring) = (run.NewTimer(Review), run.NewTimer(Inaugurate));
        run.Ports.Guard(place.Uplink);
    }

    /// <summary>It has begun or ceased to serve its consist.</summary>
    public event Action? ServiceChanged;

    /// <summary>It has a new directory.</summary>
    public event Action? Inaugurated;

    public BackbonePlace Place { get; }

    public BackboneLine Line { get; }

    public bool IsUp { get; private set; }

    /// <summary>The consists of its last inauguration; none if it has had none since it started.</summary>
    public ulong Directory { get; private set; }

    /// <summary>Whether its directory holds.</summary>
    public bool Routes { get; private set; }

    /// <summary>Whether it is the one that joins its consist to the backbone. Each of two planes has its own.</summary>
    public bool Serves { get; private set; }

    public uint Counter => CounterOf(Directory);

    private bool IsListening => listening.Due != Calendar.Never;

    private bool CanServe => Directory != 0 && run.Links.IsUp(Place.Uplink);

    private ulong Seen => IsListening ? 0 : heard.Keys.Aggregate(Place.Zone, (zones, other) => zones | run.Layout.Places[other].Zone);

    /// <summary>A checksum of the directory, so that nodes which agree on the one arrive at the same.</summary>
    public static uint CounterOf(ulong directory)
    {
        Span<byte> bytes = stackalloc byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64BigEndian(bytes, directory);
        return Crc32.HashToUInt32(bytes);
    }

    public void Settle(IReadOnlyList<BackboneNode> others)
    {
        (Directory, Routes) = (others.Aggregate(Place.Zone, (zones, other) => zones | other.Place.Zone), true);
        foreach (var other in others)
            heard[other.Place.Index] = new(other.Place.Index, Directory, Directory, run.Links.IsUp(other.Place.Uplink));
    }

    public void Start(ScenarioRun scenario)
    {
        Line.Start(scenario);
        foreach (int other in heard.Keys)
            silences[other].Set(run.Settings.TopologyTimeout.Picoseconds);
        if (Place.TopologyRoute is not { } route)
            return;
        var nodes = run.Nodes.ToDictionary(node => node.Place.Node);
        _ = new BackboneChannel(scenario, route, (node, frame) => nodes[node].Hear((TopologyFrame)frame))
        {
            Periodic = channel => channel.Named(new TopologyFrame(Place.Index, Seen, Directory, CanServe)),
        };
    }

    /// <summary>A node that starts knows nothing, and listens before it takes part.</summary>
    public void Power(bool isUp)
    {
        (IsUp, Directory, Routes, agreed) = (isUp, 0, false, 0);
        run.Log.Add(this, isUp ? BackboneEventKind.PowerOn : BackboneEventKind.PowerOff);
        heard.Clear();
        configuring.Cancel();
        listening.Set(isUp ? run.Now + run.Settings.TopologyTimeout.Picoseconds : Calendar.Never);
        run.Invalidate(Place.Node);
        Line.Power();
        Elect();
    }

    public void Review()
    {
        if (!IsUp || IsListening)
            return;
        ulong seen = Seen, wanted = run.IsInhibited ? Kept() ?? seen : seen;
        if (Routes && wanted != Directory)
        {
            Routes = false;
            run.Log.Add(this, BackboneEventKind.StopsRouting, wanted);
            run.Invalidate(Place.Node);
        }
        ulong next = !Routes && (wanted != seen || heard.Values.All(other => other.Seen is 0 || other.Seen == seen)) ? wanted : 0;
        if (next != agreed)
            configuring.Set(next == 0 ? Calendar.Never : run.Now + run.Settings.Configuration.Picoseconds);
        agreed = next;
        Elect();
    }

    /// <summary>The first node of a consist that can serve it does. A node that hears no other has nothing to join it to.</summary>
    public void Elect()
    {
        bool yields = run.Layout.Formation.Network != ConsistNetwork.Planes && heard.Values.Any(other =>
            other.CanServe && other.Sender < Place.Index && run.Layout.Places[other.Sender].Consist == Place.Consist);
        bool served = Serves;
        Serves = CanServe && heard.Count > 0 && !yields;
        run.Ports.Set(Place.Uplink, !run.Links.IsUp(Place.Uplink) ? PortStatus.Down : Serves ? PortStatus.Forwarding : PortStatus.Blocked);
        if (served == Serves)
            return;
        if (!run.Context.Faults.OfNode(Place.Node).IsDownAt(run.Now))
            run.Log.Add(this, Serves ? BackboneEventKind.Serves : BackboneEventKind.StandsBy);
        run.Flush(Place.Zone);
        ServiceChanged?.Invoke();
    }

    /// <summary>
    /// The directory that an inhibition keeps: its own or, if it has just started, the one that others have for its consist.
    /// </summary>
    private ulong? Kept() => Routes ? Directory
        : Directory != 0 ? null
        : heard.Values.OrderBy(other => other.Sender).FirstOrDefault(other => (other.Directory & Place.Zone) != 0)?.Directory;

    private void Hear(TopologyFrame frame)
    {
        if (run.Now >= run.Context.Engine.Duration)
            return;
        silences[frame.Sender].Set(run.Now + run.Settings.TopologyTimeout.Picoseconds);
        if (heard.GetValueOrDefault(frame.Sender) == frame)
            return;
        heard[frame.Sender] = frame;
        Review();
    }

    private void Forget(int other)
    {
        heard.Remove(other);
        Review();
    }

    private void Inaugurate()
    {
        (Directory, Routes, agreed) = (agreed, true, 0);
        run.Log.Add(this, BackboneEventKind.Inaugurated, Directory);
        run.Invalidate(Place.Node);
        Elect();
        Inaugurated?.Invoke();
    }
}
