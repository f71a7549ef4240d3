namespace TrainNetLab;

/// <summary>What a run says of a service. A server drives it while it is up and hears none of those listed before it.</summary>
public sealed class ServiceResult
{
    internal ServiceResult()
    {
    }

    /// <summary>The service's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>How often a server took over after a silence, in all replications.</summary>
    public long Takeovers { get; internal init; }

    /// <summary>How many of those takeovers no outage caused.</summary>
    public long FalseTakeovers { get; internal init; }

    /// <summary>Each replication's longest time from an outage to the takeover that it caused, in ms; NaN if there was none.</summary>
    public Estimate DetectionTime { get; internal init; } = null!;

    /// <summary>Each replication's time in which no server acted, in ms.</summary>
    public Estimate UndrivenTime { get; internal init; } = null!;

    /// <summary>Each replication's time in which two servers or more acted, in ms.</summary>
    public Estimate DoublyDrivenTime { get; internal init; } = null!;

    /// <summary>How many of its messages reached a destination from a second server, in all replications.</summary>
    public long Duplicates { get; internal init; }

    internal IEnumerable<Table> Tables => new ServiceSection([this]).Tables;

    /// <summary>The service as a table of one row.</summary>
    public override string ToString() => Tables.Single().ToString();
}

public sealed partial class ScenarioResult
{
    /// <summary>The takeovers of each service.</summary>
    public IReadOnlyList<ServiceResult> Services => Sections.OfType<ServiceSection>().FirstOrDefault()?.Services ?? [];

    /// <summary>The takeovers of the service with this name.</summary>
    public ServiceResult Service(string name) => Services.FirstOrDefault(service => service.Name == name)
        ?? throw new InputException($"{Name} has no service \"{name}\". {Spelling.Suggest(name, Services.Select(one => one.Name))}");
}

internal sealed record ServiceSection(IReadOnlyList<ServiceResult> Services) : IResultSection
{
    public IEnumerable<Table> Tables => Services.Count == 0 ? [] :
    [
        Table.Of("Services", Services,
            ("Service", service => service.Name),
            ("Takeovers", service => service.Takeovers),
            ("Detection (ms)", service => service.DetectionTime),
            ("No server (ms)", service => service.UndrivenTime),
            ("Two servers (ms)", service => service.DoublyDrivenTime),
            ("Duplicates", service => service.Duplicates)),
    ];

    public IEnumerable<string> Warnings => Services.Where(service => service.FalseTakeovers > 0).Select(service =>
        FormattableString.Invariant($"Lost or late watchdogs caused {service.FalseTakeovers:N0} false ")
        + $"{Figures.Noun(service.FalseTakeovers, "takeover")} of {service.Name}. Give the service a priority, or more misses.");
}
