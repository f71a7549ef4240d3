namespace TrainNetLab.Dependability;

/// <summary>
/// Any number of like computers of which some must work: Lewiński and Perzyński's two models, extended. Its chain has the labels
/// <c>working</c>, <c>failed</c> (either way), <c>safe-stop</c> and <c>catastrophic</c>.
/// </summary>
/// <param name="Needed">The k of k-out-of-n: with fewer sound computers the system stops safely.</param>
/// <param name="OutOf">The n: how many computers there are.</param>
public sealed record RedundantComputers(int Needed, int OutOf)
{
    private const int MostComputers = 1_000;

    /// <summary>The rate at which one running computer fails.</summary>
    public Rate FailureRate { get; init; } = 1e-5.PerHour();

    /// <summary>The mean time to repair one computer, one at a time, or to recover from a catastrophe; null for no repair.</summary>
    public Duration? RepairTime { get; init; }

    /// <summary>The mean time to isolate a detected fault. A second fault before then is catastrophic. Zero by default.</summary>
    public Duration ReactionTime { get; init; }

    /// <summary>The share of single faults that are detected. One that is not is catastrophic.</summary>
    public double Coverage { get; init; } = 1;

    /// <summary>The probability that the sound computers fail to take over from a faulty one, which is catastrophic.</summary>
    public double SwitchFailure { get; init; }

    /// <summary>The beta factor: the share of the failure rate that strikes all computers at once, which is catastrophic.</summary>
    public double CommonCause { get; init; }

    /// <summary>Whether spares wait idle and cannot fail. By default all computers run.</summary>
    public bool IdleSpares { get; init; }

    /// <summary>The name of the structure, such as <c>2oo3</c>.</summary>
    public string Name => $"{Needed}oo{OutOf}";

    /// <summary>A row for each of several designs: its mean time to failure, and its hazard rate and SIL band over a mission.</summary>
    public static Findings Compare(Duration mission, params IEnumerable<RedundantComputers> designs)
    {
        var rows = designs.Select(design => (Design: design, Chain: design.Chain()))
            .Select(row => (row.Design, row.Chain, Hazard: row.Chain.HazardRate("catastrophic", mission).Value.PerHour()))
            .Select(row =>
                (row.Design, row.Chain, row.Hazard, Down: row.Chain.RewardOver("failed", mission).Value / mission.TotalHours))
            .ToList();
        List<string> notes =
            ["Unavailability and hazard rate are means over the mission. A band is a range of rates, not a certificate."];
        if (rows.Exists(row => !HasHazard(row.Chain)))
            notes.Add("Where the band is blank, the model has no catastrophe. Set Coverage, CommonCause or ReactionTime.");
        if (rows.Exists(row => row.Down > 0.1))
            notes.Add("A design that is stopped for much of the mission has a lower mean hazard rate than while it runs.");
        return new Findings(Table.Of(
            $"Redundant computers over {mission}",
            rows,
            ("Structure", row => row.Design.Name),
            ("Coverage", row => Percent(row.Design.Coverage)),
            ("Common cause", row => Percent(row.Design.CommonCause)),
            ("Mean time to failure (h)", row => row.Chain.MeanTimeTo("failed").Value),
            ("Unavailability", row => row.Down),
            ("Hazard rate (/h)", row => row.Hazard.EventsPerHour),
            ("SIL band", row => !HasHazard(row.Chain) ? null : row.Hazard.Sil > 0 ? $"SIL {row.Hazard.Sil}" : "none")) with
        {
            Notes = notes,
        });

        static bool HasHazard(MarkovChain chain) => chain.Parts.Pick("catastrophic").Contains(true);
    }

    /// <summary>The Markov chain.</summary>
    public MarkovChain Chain()
    {
        Check();
        var failure = FailureRate.Setting("failure");
        var repair = RepairTime is { } time ? Rate.Every(time).Setting("repair") : Rate.Zero;
        var reaction = ReactionTime.Checked() > 0 ? Rate.Every(ReactionTime).Setting("reaction") : Rate.Zero;
        return MarkovChain.Generate(new State(OutOf), state => Next(state, failure, repair, reaction), NameOf)
            .Named(Name + (RepairTime is null ? " without repair" : " with repair"))
            .WithLabel("working", state => !HasFailed(state))
            .WithLabel("failed", HasFailed)
            .WithLabel("safe-stop", state => HasFailed(state) && state != State.Catastrophe)
            .WithLabel("catastrophic", state => state == State.Catastrophe);
    }

    private IEnumerable<(State, Rate)> Next(State state, Rate failure, Rate repair, Rate reaction)
    {
        if (HasFailed(state))
        {
            yield return (new State(state == State.Catastrophe ? OutOf : Needed), repair);
            yield break;
        }
        int running = state.Reacting ? Running(state.Sound + 1) - 1 : Running(state.Sound);
        var single = running * (1 - CommonCause) * failure;
        yield return (State.Catastrophe, (CommonCause * failure).Named("common cause"));
        if (state.Reacting)
        {
            yield return (State.Catastrophe, single);
            yield return (new State(state.Sound), reaction);
            yield break;
        }
        double switchFailure = state.Sound > Needed ? SwitchFailure : 0;
        yield return (new State(state.Sound - 1, Reacting: reaction.EventsPerHour > 0), Coverage * (1 - switchFailure) * single);
        yield return (State.Catastrophe, (1 - Coverage + (Coverage * switchFailure)) * single);
        if (state.Sound < OutOf)
            yield return (new State(state.Sound + 1), repair);
    }

    private static string Percent(double share) => FormattableString.Invariant($"{share:0.##########%}");

    private int Running(int sound) => IdleSpares ? Needed : sound;

    private bool HasFailed(State state) => state.Sound < Needed && !state.Reacting;

    private string NameOf(State state) => state == State.Catastrophe ? "catastrophe"
        : HasFailed(state) ? "stopped"
        : $"{state.Sound} sound{(state.Reacting ? ", reacting" : "")}";

    private void Check()
    {
        if (Needed < 1 || Needed > OutOf || OutOf > MostComputers)
            throw new InputException($"{Needed} out of {OutOf} computers cannot be built. Give 1 ≤ k ≤ n ≤ {MostComputers:N0}.");
        foreach (var (name, value) in new[] { ("Coverage", Coverage), ("SwitchFailure", SwitchFailure), ("CommonCause", CommonCause) })
        {
            if (value is not (>= 0 and <= 1))
                throw new InputException($"{name} is {value}, which is not a probability. Give 0 to 1, such as 0.99 for 99%.");
        }
    }

    private readonly record struct State(int Sound, bool Reacting = false)
    {
        public static State Catastrophe => new(-1);
    }
}
