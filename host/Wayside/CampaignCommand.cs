using System.CommandLine;
using TrainNetLab.Grains;
using TrainNetLab.Wayside;

namespace TrainNetLab.Host;

/// <summary>
/// <c>trainnetlab wayside campaign</c>: injects the threats of EN 50159 into a protocol, and fails if any goes undetected.
/// </summary>
internal static class CampaignCommand
{
    // A creeping delay strikes some twenty times as many frames as another fault.
    private const int UsualFaults = 12_000, UsualCreepingDelays = 600;

    private static readonly OrderedDictionary<string, Campaign> Protocols = new(StringComparer.OrdinalIgnoreCase)
    {
        ["rssp1"] = new Rssp1Campaign(),
        ["rssp2"] = SafetyTrial.Of(SafetyProtocol.Rssp2).Campaign(),
        ["sdt"] = SafetyTrial.Of(SafetyProtocol.Sdt).Campaign(),
        ["lc-fc"] = new LcFcCampaign(),
        ["uniprp"] = new UniPrpCampaign(),
    };

    public static Command Create()
    {
        var protocol = new Argument<string>("protocol") { HelpName = string.Join('|', Protocols.Keys), Description = "What to test." };
        var seed = new Option<long>("--seed") { HelpName = "N", Description = "The seed of the faults.", DefaultValueFactory = _ => 1 };
        var faults = new Option<int?>("--faults")
        {
            HelpName = "N",
            Description = $"The faults in each replication: {UsualFaults}, or {UsualCreepingDelays} creeping delays.",
        };
        var replications = new Option<int>("--replications")
        {
            HelpName = "N",
            Description = "How many independent runs to make.",
            DefaultValueFactory = _ => 10,
        };
        var kind = Choice<CampaignKind>("--kind", "What to inject each time; one fault unless given.");
        var strict = new Option<bool?>("--strict")
        {
            HelpName = "true|false",
            Description = "Whether the receiver checks the age of data. Unless given, rssp1's does not, and sdt's does: "
                + "that check is the lab's own, and false leaves TCNOpen's rules alone.",
        };
        var defence = Choice<DelayDefence>("--delay-defence",
            "For rssp2, how the age of data is judged; by time stamps unless given.");
        var without = new Option<string>("--without") { HelpName = "THREAT", Description = "Switch off the defences against a threat." };
        var bits = new Option<int?>("--code-bits") { HelpName = "N", Description = "Compare only so many bits of the safety code." };
        var noCache = new Option<bool>("--no-cache") { Description = "Compute every run afresh." };
        var json = CommandLine.JsonOption();
        var command = new Command("campaign", "Inject the threats of EN 50159. Exits with 1 if a fault goes undetected.")
        {
            protocol, seed, faults, replications, kind, strict, defence, without, bits, noCache, json,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var campaign = WithReceiver(Named(parsed.GetValue(protocol)!), parsed.GetValue(strict),
                Chosen<DelayDefence>(parsed, defence));
            var defences = Chosen(parsed, without, campaign.ThreatsClaimed) is { } threat
                ? Defences.Without(threat)
                : Defences.All;
            defences = defences with { SafetyCodeBits = parsed.GetValue(bits) ?? defences.SafetyCodeBits };
            var chosenKind = Chosen<CampaignKind>(parsed, kind) ?? default;
            campaign = campaign with
            {
                Name = defences == Defences.All ? campaign.Name : $"{campaign.Name} with {defences}",
                Defences = defences,
                Seed = parsed.GetValue(seed),
                Kind = chosenKind,
                Faults = parsed.GetValue(faults)
                    ?? (chosenKind == CampaignKind.CreepingDelay ? UsualCreepingDelays : UsualFaults),
            };
            var result = await RunAsync(campaign, parsed.GetValue(replications), !parsed.GetValue(noCache), cancellation);
            if (parsed.GetValue(json))
                PrintJson(campaign, result);
            else
                Output.Print(result);
            return result.Undetected + result.Unexplained == 0 ? CommandLine.Success : CommandLine.CheckFailed;
        });
        return command;
    }

    private static Option<string> Choice<T>(string name, string description) where T : struct, Enum =>
        new(name) { HelpName = string.Join('|', Enum.GetNames<T>().Select(Keys.Of)), Description = description };

    /// <summary>The choice that an option names, of those given or else of all; null if the option is left out.</summary>
    private static T? Chosen<T>(ParseResult parsed, Option<string> option, IEnumerable<T>? choices = null) where T : struct, Enum
    {
        if (parsed.GetValue(option) is not { } text)
            return null;
        var named = (choices ?? Enum.GetValues<T>()).ToDictionary(choice => Keys.Of(choice.ToString()));
        string noun = typeof(T) == typeof(Threat) ? "no threat of this protocol's" : "not known";
        return named.Keys.FirstOrDefault(name => Keys.Same(name, text)) is { } known
            ? named[known]
            : throw new InputException($"{option.Name} is \"{text}\", which is {noun}. {Spelling.Suggest(text, named.Keys)}");
    }

    private static Campaign Named(string protocol) => Protocols.GetValueOrDefault(protocol)
        ?? throw new InputException($"There is no campaign \"{protocol}\". {Spelling.Suggest(protocol, Protocols.Keys)}");

    private static Campaign WithReceiver(Campaign usual, bool? strict, DelayDefence? defence) => (usual, strict, defence) switch
    {
        (_, null, null) => usual,
        (SafetyCampaign { Trial.Connection.Protocol: SafetyProtocol.Sdt } sdt, _, null) =>
            With(sdt, sdt.Trial.Connection with { Strict = strict }),
        (SafetyCampaign { Trial.Connection.Protocol: SafetyProtocol.Rssp2 } rssp2, null, _) =>
            With(rssp2, rssp2.Trial.Connection with { DelayDefence = defence }),
        (Rssp1Campaign rssp1, { } isStrict, null) => rssp1 with
        {
            Name = isStrict ? $"Strict {rssp1.Name}" : rssp1.Name,
            Connection = new() { Settings = new() { Strict = isStrict } },
        },
        _ => throw new InputException("--strict is only for rssp1 and sdt, and --delay-defence for rssp2. Leave it out."),
    };

    private static SafetyCampaign With(SafetyCampaign campaign, SafetyConnection connection) =>
        campaign with { Trial = campaign.Trial with { Connection = connection } };

    /// <summary>Null for a protocol that has only one kind of receiver.</summary>
    private static bool? IsStrict(Campaign campaign) => campaign switch
    {
        Rssp1Campaign rssp1 => rssp1.Connection.Settings.Strict,
        SafetyCampaign safety => SafetyReport.IsStrict(safety.Trial.Connection),
        _ => null,
    };

    private static async Task<CampaignResult> RunAsync(Campaign campaign, int replications, bool useCache, CancellationToken cancellation)
    {
        campaign.Check();
        await using var lab = await EmbeddedLab.StartAsync(cancellation);
        var context = new StudyContext(lab.Runner) { UseCache = useCache, Cancellation = cancellation };
        var study = await Output.WithProgressAsync(bar => Study.RunAsync(context with { Progress = bar }, [campaign], replications));
        return study[0];
    }

    private static void PrintJson(Campaign campaign, CampaignResult result)
    {
        foreach (string warning in result.Warnings)
            Output.Warn(warning);
        Output.Json(new
        {
            Threats = result.Threats.Select(count => new
            {
                Threat = count.Threat.Word(),
                count.Injected,
                count.Detected,
                count.Harmless,
                count.Undetected,
                count.UpperLimit,
            }),
            result.Unexplained,
            result.UpperLimit,
            Kind = Keys.Of(campaign.Kind.ToString()),
            Strict = IsStrict(campaign),
            result.Notes,
            result.Fingerprint,
        });
    }
}
