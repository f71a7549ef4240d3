namespace TrainNetLab;

/// <summary>
/// Who drives which wagon, given the failures and repairs so far. Wagons count from 0. Wagon w's controller is server 2w and its
/// entertainment server 2w + 1; the supervisor comes last. In the passive design, wagons 2p and 2p + 1 are partners, and
/// each such pair fails over by itself. An odd last wagon has no partner.
/// </summary>
internal sealed class Failover
{
    private readonly Supervisor design;
    private readonly bool[] live;
    private readonly int?[] drivers;

    /// <summary>Starts from a train's failed servers, taken in their order.</summary>
    public Failover(Train train)
    {
        (design, Wagons) = (train.Supervisor, train.Wagons);
        live = [.. Enumerable.Repeat(true, Servers)];
        drivers = new int?[Wagons];
        Assign();
        foreach (string server in train.Failed)
            Fail(Enumerable.Range(0, Servers).First(index => NameOf(index) == server));
    }

    public int Wagons { get; }

    public int Servers => (2 * Wagons) + 1;

    public int S => 2 * Wagons;

    public static int K(int wagon) => 2 * wagon;

    public static int E(int wagon) => (2 * wagon) + 1;

    public string NameOf(int server) => server == S ? "S" : $"{(server % 2 == 0 ? 'K' : 'E')}{(server / 2) + 1}";

    public bool IsLive(int server) => live[server];

    public int? DriverOf(int wagon) => drivers[wagon];

    public bool Entertains(int wagon) => live[E(wagon)] && !drivers.Contains(E(wagon));

    /// <summary>Whether two servers belong to one pair of wagons. The supervisor belongs to all.</summary>
    public bool SharePair(int one, int other) => one == S || other == S || one / 4 == other / 4;

    /// <summary>Who may drive a wagon, the first choice first.</summary>
    public int[] Choices(int wagon) => design == Supervisor.Active ? [K(wagon), S]
        : HasPartner(wagon) ? [K(wagon), E(wagon), E(wagon ^ 1), S]
        : [K(wagon), E(wagon), S];

    /// <summary>Who may be sent a wagon's samples, the nearest first.</summary>
    public int[] Listeners(int wagon) => design == Supervisor.Passive && HasPartner(wagon)
        ? [K(wagon), E(wagon), S, K(wagon ^ 1), E(wagon ^ 1)]
        : Choices(wagon);

    /// <summary>
    /// Whether a wagon's sensors send to one of their listeners now. A passive supervisor is sent to only once a pair has fewer servers
    /// than wagons, which for two wagons is after three failures.
    /// </summary>
    public bool Listens(int wagon, int server) => live[server] && (server != S || design == Supervisor.Active
        || Listeners(wagon).Count(other => other != S && live[other]) < (HasPartner(wagon) ? 2 : 1));

    /// <summary>
    /// Whether two servers exchange watchdogs. All do with the supervisor, and with those of their own wagon. In the active design they
    /// also watch neighbouring wagons, and in the passive one the partner.
    /// </summary>
    public bool Watches(int one, int other) => one != other
        && (SharePair(one, other) || (design == Supervisor.Active && Math.Abs((one / 2) - (other / 2)) <= 1));

    /// <summary>A failed driver's wagon goes to its first free choice. Every other driver keeps its wagon.</summary>
    public void Fail(int server)
    {
        live[server] = false;
        drivers.AsSpan().Replace(server, null, EqualityComparer<int?>.Default);
        Assign();
    }

    /// <summary>After a repair, each wagon of the server's pair returns to its first live choice.</summary>
    public void Repair(int server)
    {
        live[server] = true;
        for (int wagon = 0; wagon < Wagons; wagon++)
            drivers[wagon] = SharePair(server, K(wagon)) ? null : drivers[wagon];
        Assign();
    }

    private bool HasPartner(int wagon) => (wagon ^ 1) < Wagons;

    /// <summary>All first choices are served before any second, and only the supervisor drives more than one wagon.</summary>
    private void Assign()
    {
        for (int rank = 0; rank < Choices(0).Length; rank++)
        {
            for (int wagon = 0; wagon < Wagons; wagon++)
            {
                if (drivers[wagon] is not null)
                    continue;
                int server = Choices(wagon).Skip(rank).FirstOrDefault(S);
                if (live[server] && (server == S || !drivers.Contains(server)))
                    drivers[wagon] = server;
            }
        }
    }
}
