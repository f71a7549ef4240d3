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
        warnings = [.. campaign.Warnings()];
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

    /// <summary>A count for each of the six threats.</summary>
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
    public IReadOnlyList<Table> Tables => [verdicts.ToTable($"{Name}: what came of each fault", warnings)];

    internal IEnumerable<string> Warnings => verdicts.Warnings().Concat(warnings);

    /// <summary>The count of one threat.</summary>
    public ThreatCount this[Threat threat] => Threats[(int)Require.Defined(threat)];

    /// <summary>The counts as a plain table.</summary>
    public override string ToString() => Tables[0].ToString();
}
