namespace TrainNetLab.Wayside;

/// <summary>What came of a campaign's faults, summed over its replications.</summary>
public sealed class CampaignResult : IResult
{
    private static readonly Correction NoDataNoFaults =
        new(1, "A campaign injects no faults while its protocol delivers no data.");

    private readonly Verdicts verdicts;
    private readonly List<string> warnings;

    internal CampaignResult(Campaign campaign, Verdicts verdicts, RunTotals totals)
    {
        (Name, this.verdicts, Fingerprint) = (campaign.Name, verdicts, totals.Fingerprint);
        (warnings, Notes) = ([.. campaign.Warnings()], [.. campaign.Notes()]);
        if (verdicts.HasStalled)
        {
            NoDataNoFaults.Note();
            warnings.Add("The protocol stopped delivering data, and no faults were injected for as long as that lasted.");
        }
        if ((long)campaign.Faults * totals.Replications is var planned && Injected < planned)
            warnings.Add($"Only {Injected:N0} of the {planned:N0} faults could be injected.");
    }

    /// <summary>The campaign's name.</summary>
    public string Name { get; }

    /// <summary>A count for each threat that the protocol claims to stop.</summary>
    public IReadOnlyList<ThreatCount> Threats => verdicts.Threats;

    /// <summary>How many faults were injected.</summary>
    public long Injected => verdicts.Injected;

    /// <summary>How many of them went undetected.</summary>
    public long Undetected => Threats.Sum(count => count.Undetected);

    /// <summary>How often the application used wrong or late data with no injected fault to blame.</summary>
    public long Unexplained => verdicts.Unexplained;

    /// <summary>The one-sided 95% Clopper–Pearson limit on the share of such faults that go undetected.</summary>
    public double UpperLimit => ThreatCount.LimitOf(Undetected, Injected);

    /// <inheritdoc/>
    public string Fingerprint { get; }

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables
    {
        get
        {
            var table = verdicts.ToTable($"{Name}: what came of each fault", warnings);
            return [table with { Notes = [.. table.Notes, .. Notes] }];
        }
    }

    /// <summary>What a reader of the counts must know of the model.</summary>
    internal IReadOnlyList<string> Notes { get; }

    internal IEnumerable<string> Warnings => verdicts.Warnings().Concat(warnings);

    /// <summary>The count of one threat.</summary>
    public ThreatCount this[Threat threat] => Threats.ElementAtOrDefault((int)Require.Defined(threat)) ?? new(threat, 0, 0, 0);

    /// <summary>
    /// How often the application is misled, if faults like the campaign's strike at some rate. Its interval is the share's
    /// two-sided 95% Clopper–Pearson interval. It says nothing of faults of another kind.
    /// </summary>
    public MeasuredRate UndetectedRate(FailureRate faults)
    {
        if (faults.PerHour is not (> 0 and < double.PositiveInfinity))
            throw new InputException($"Faults strike at {faults}. Give a rate above zero, such as 0.1.PerHour().");
        var (low, high) = ThreatCount.IntervalOf(Undetected, Injected);
        return new($"undetected faults of {Name}", faults.PerHour * Undetected / Injected, faults.PerHour * low,
            faults.PerHour * high);
    }

    /// <summary>The counts as a plain table.</summary>
    public override string ToString() => Tables[0].ToString();
}
