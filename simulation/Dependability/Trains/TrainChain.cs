using System.Collections.Immutable;

namespace TrainNetLab.Dependability;

/// <summary>
/// The train's Markov chain. The simulator's <see cref="Failover"/> says what each failure and repair leads to, and states that
/// the simulator calls by one name are one state here.
/// </summary>
internal sealed class TrainChain
{
    public const string ControlLost = "control-lost", AllEntertained = "all-entertained";
    public const string Entertainment = "entertained-share", NoEntertainment = "unentertained-share";

    private readonly TrainDependability model;
    private readonly WagonSymmetry symmetry;
    private readonly Dictionary<string, Train> trains = [];

    /// <summary>Makes the chain. With less symmetry than the train's own, it keeps more mirror states apart.</summary>
    public TrainChain(TrainDependability model, WagonSymmetry? symmetry = null)
    {
        model.Check();
        (this.model, this.symmetry) = (model, symmetry ?? WagonSymmetry.Of(model.Train));
        int wagons = model.Train.Wagons;
        var chain = MarkovChain.Generate(NameOf(model.Train), Next).Named(model.Name);
        var states = trains.ToDictionary(named => named.Key, named => new Failover(named.Value));
        Chain = chain
            .WithLabel("controlled", name => IsControlled(states[name]))
            .WithLabel(ControlLost, name => !IsControlled(states[name]))
            .WithLabel(AllEntertained, name => Entertained(states[name]) == wagons)
            .WithLabel("none-entertained", name => Entertained(states[name]) == 0)
            .WithReward(Entertainment, name => (double)Entertained(states[name]) / wagons)
            .WithReward(NoEntertainment, name => (double)(wagons - Entertained(states[name])) / wagons);
    }

    public MarkovChain Chain { get; }

    /// <summary>A train in each state where every wagon has a driver.</summary>
    public IEnumerable<Train> Controlled => Chain.States.Select(name => trains[name]).Where(train => IsControlled(new Failover(train)));

    public static bool IsControlled(Failover state) => Enumerable.Range(0, state.Wagons).All(wagon => state.DriverOf(wagon) is not null);

    public static int Entertained(Failover state) => Enumerable.Range(0, state.Wagons).Count(state.Entertains);

    private IEnumerable<(string, Rate)> Next(string name)
    {
        var train = trains[name];
        var state = new Failover(train);
        return Enumerable.Range(0, state.Servers)
            .Select(server => (Server: server, Rate: state.IsLive(server) ? model.FailureOf(server) : model.Repair))
            .Where(change => change.Rate.EventsPerHour > 0)
            .GroupBy(change => (To: NameOf(After(train, state, change.Server)), change.Rate))
            .Select(alike => (alike.Key.To, alike.Count() * alike.Key.Rate));
    }

    /// <summary>The train once a live server has failed, or a failed one has been repaired.</summary>
    private static Train After(Train train, Failover before, int server)
    {
        string name = before.NameOf(server);
        if (before.IsLive(server))
            return train with { Failed = train.Failed.Add(name) };
        var repaired = new Failover(train);
        repaired.Repair(server);
        // A train is described by failures alone, so find an order of the remaining ones that leaves the drivers as the repair did.
        var rest = train.Failed.Remove(name);
        var controllers = Enumerable.Range(0, before.Wagons).Select(Failover.K).Where(k => before.SharePair(server, k))
            .Select(before.NameOf);
        return new ImmutableArray<string>[] { rest, [.. rest.OrderByDescending(controllers.Contains)] }
            .Select(order => train with { Failed = order })
            .First(candidate => Drivers(new Failover(candidate)).SequenceEqual(Drivers(repaired)));
    }

    private static IEnumerable<int?> Drivers(Failover state) => Enumerable.Range(0, state.Wagons).Select(state.DriverOf);

    private string NameOf(Train train)
    {
        string name = TrainStates.Current(train, symmetry).Name;
        trains.TryAdd(name, train);
        return name;
    }
}
