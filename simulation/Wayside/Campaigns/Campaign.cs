namespace TrainNetLab.Wayside;

/// <summary>Injects random faults into a running protocol, one at a time, and counts what came of each.</summary>
public abstract record Campaign : Experiment<CampaignResult>
{
    private const int MostFaults = 200_000;
    private const double MostOtherFrameHops = 1e10;

    private static readonly Time Month = 24.Hours() * 30;

    private static readonly Threat[] NotGiven = [default];

    private static readonly Correction OwnDefences =
        new(1, "A check that a protocol's own settings switch off stays off in a campaign that switches off others.");

    internal Campaign(string name) : base(name)
    {
    }

    /// <summary>How many faults each replication injects, up to 200,000. The threats share them equally.</summary>
    public int Faults { get; init; } = 6_000;

    /// <summary>The threats to inject; unless given, the six of a closed network, and for RSSP-2 also masquerade.</summary>
    public IReadOnlyList<Threat> Threats { get => ReferenceEquals(field, NotGiven) ? ThreatsClaimed : field; init; } = NotGiven;

    /// <summary>Whether faults come one at a time, in pairs, or as a delay that creeps up.</summary>
    public CampaignKind Kind { get; init; }

    /// <summary>The checks that the receivers make, less any that the protocol's own settings switch off.</summary>
    public Defences Defences { get; init; } = Defences.All;

    /// <summary>The threats that the protocol claims to stop.</summary>
    internal virtual IReadOnlyList<Threat> ThreatsClaimed => ThreatNames.OfClosedNetworks;

    internal IReadOnlyList<Threat> ThreatsInjected =>
        [.. Threats.Where(threat =>
            Kind == CampaignKind.CreepingDelay ? threat == Threat.Delay : ThreatsClaimed.Contains(threat))];

    /// <summary>
    /// The connection, system or counter as the user gave it, and those of its settings that every protocol has.
    /// </summary>
    private protected abstract (Experiment Subject, Time Cycle, Time Timeout, Defences Defences) Given { get; }

    private protected Defences JointDefences => Defences.And(Given.Defences);

    /// <summary>A time by which the injector is done, unless the protocol stops delivering data.</summary>
    private protected Time LongestRun => AtMostAMonth(Given.Timeout, (Faults + 1L) * TimeoutsForEachFault);

    /// <summary>The longest single fault lasts four time-outs, and the injector waits eight more for a recovery.</summary>
    private int TimeoutsForEachFault => Kind switch { CampaignKind.TwoFaults => 20, CampaignKind.CreepingDelay => 54, _ => 14 };

    internal sealed override void Check()
    {
        Require.Complete(this);
        List<Problem> problems = [.. ProtocolProblems()];
        if (problems.Count == 0)
            problems.AddRange(LengthProblems());
        if (Faults is < 1 or > MostFaults)
            problems.Add(new Problem($"A campaign of {Faults} faults cannot run. Give 1 to {MostFaults:N0}, and add replications."));
        if (ThreatsInjected.Count == 0)
        {
            problems.Add(new Problem(Kind == CampaignKind.CreepingDelay
                ? "A campaign of creeping delay needs Delay among its threats. Add it, or leave Threats out."
                : $"The campaign needs threats that its protocol claims to stop. "
                    + $"Give some of {string.Join(", ", ThreatsClaimed)}."));
        }
        Require.None(problems);
        NoteCorrections();
    }

    internal sealed override RunOutput Run(int replication, CancellationToken cancellation) => JsonRuns.Measure(() =>
    {
        var injector = new Injector(this, Given.Cycle, new RandomSource(Seed, replication, "injector"));
        return Inject(injector, replication, cancellation) with { HasStalled = injector.HasStalled };
    });

    internal sealed override IResultBuilder<CampaignResult> NewResult() =>
        JsonRuns.Merge<Verdicts, CampaignResult>((runs, totals) => new CampaignResult(this, Verdicts.Sum(runs), totals));

    internal sealed override Table Compare(IReadOnlyList<CampaignResult> results) => Table.Of(
        "Undetected faults of each campaign",
        results,
        [
            ("Campaign", result => result.Name),
            ("Injected", result => result.Injected),
            .. results.MaxBy(result => result.Threats.Count)!.Threats.Select(count => count.Threat).Select(threat =>
                ($"{threat}", (Func<CampaignResult, object?>)(r => r[threat].Injected == 0 ? null : r[threat].Undetected))),
            ("95% upper limit", result => result.UpperLimit),
        ]) with
    {
        Notes = [.. TableNotes.Warnings(results, result => result.Name, result => result.Warnings)],
    };

    /// <summary>So many spans, or thirty days if that is less, which leaves the clock room for frames in flight.</summary>
    internal static Time AtMostAMonth(Time span, long count) => Month / span > count ? span * count : Month;

    /// <summary>
    /// What the campaign leaves out of its subject, and what makes its faults a weaker test than their number says.
    /// </summary>
    internal IEnumerable<string> Warnings()
    {
        var network = NetworkFor(LongestRun);
        if (string.Join(", ", SettingsLeftOut()) is not "" and var settings)
            yield return $"A campaign sets its own duration and faults, so these settings were not used: {settings}.";
        if (Threats.Except(ThreatsClaimed).Any())
            yield return "No masquerade was injected, since a protocol for closed networks does not claim to stop it.";
        foreach (string warning in Fault.WarningsOn(network).Concat(network.Plan.Warnings))
            yield return warning;
    }

    /// <summary>What a reader of the counts must know of the model.</summary>
    internal virtual IEnumerable<string> Notes() => Kind == CampaignKind.TwoFaults
        ? ["Each fault struck together with a second of any threat. The pair counts once, under the first."]
        : [];

    private protected abstract IEnumerable<Problem> ProtocolProblems();

    /// <summary>The names of the subject's settings that the user has changed, and that the campaign replaces.</summary>
    private protected abstract IEnumerable<string> SettingsLeftOut();

    /// <summary>The subject's network, given a duration.</summary>
    private protected abstract Scenario NetworkFor(Time duration);

    /// <summary>Runs the protocol under an injector until that is done.</summary>
    private protected abstract Verdicts Inject(Injector injector, int replication, CancellationToken cancellation);

    private protected virtual void NoteCorrections()
    {
        Seeds.NoteCorrection(Given.Subject, this);
        if (Defences != Defences.All && JointDefences != Defences)
            OwnDefences.Note();
    }

    /// <summary>Refuses a run that might outlast the clock, or carry hours' worth of other traffic.</summary>
    private IEnumerable<Problem> LengthProblems()
    {
        var each = Given.Timeout * TimeoutsForEachFault;
        long byClock = (long)(Month / each) - 1;
        long most = (long)Math.Min(byClock, MostOtherFrameHops / Load.FrameHops(NetworkFor(each).Plan.Routes, each));
        string reason = most == byClock ? $"a time-out of {Given.Timeout}" : "a network with so much other traffic";
        if (Faults > most && Faults <= MostFaults)
            yield return new Problem($"{Faults:N0} faults are too many for {reason}. Give at most {most:N0}, and add replications.");
    }
}
