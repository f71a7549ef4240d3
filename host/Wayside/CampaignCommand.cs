using System.CommandLine;
using TrainNetLab.Grains;
using TrainNetLab.Wayside;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab wayside campaign</c>: injects the six threats into a protocol, and fails if any goes undetected.</summary>
internal static class CampaignCommand
{
    private static readonly OrderedDictionary<string, Campaign> Protocols = new(StringComparer.OrdinalIgnoreCase)
    {
        ["rssp1"] = new Rssp1Campaign(),
        ["lc-fc"] = new LcFcCampaign(),
        ["uniprp"] = new UniPrpCampaign(),
    };

    public static Command Create()
    {
        var protocol = new Argument<string>("protocol") { HelpName = string.Join('|', Protocols.Keys), Description = "What to test." };
        var seed = new Option<long>("--seed") { HelpName = "N", Description = "The seed of the faults.", DefaultValueFactory = _ => 1 };
        var faults = Number("--faults", "The faults in each replication.", 12_000);
        var replications = Number("--replications", "How many independent runs to make.", 10);
        var without = new Option<string>("--without") { HelpName = "THREAT", Description = "Switch off the defences against a threat." };
        var bits = new Option<int?>("--code-bits") { HelpName = "N", Description = "Compare only so many bits of the safety code." };
        var noCache = new Option<bool>("--no-cache") { Description = "Compute every run afresh." };
        var json = CommandLine.JsonOption();
        var command = new Command("campaign", "Inject the six threats of a closed network. Exits with 1 if a fault goes undetected.")
        {
            protocol, seed, faults, replications, without, bits, noCache, json,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var defences = parsed.GetValue(without) is { } threat ? Defences.Without(ThreatNamed(threat)) : Defences.All;
            defences = defences with { SafetyCodeBits = parsed.GetValue(bits) ?? defences.SafetyCodeBits };
            var campaign = Named(parsed.GetValue(protocol)!, defences);
            campaign = campaign with { Seed = parsed.GetValue(seed), Faults = parsed.GetValue(faults) };
            var result = await RunAsync(campaign, parsed.GetValue(replications), !parsed.GetValue(noCache), cancellation);
            if (parsed.GetValue(json))
                PrintJson(result);
            else
                Output.Print(result);
            return result.Undetected + result.Unexplained == 0 ? CommandLine.Success : CommandLine.CheckFailed;
        });
        return command;
    }

    private static Option<int> Number(string name, string description, int usual) =>
        new(name) { HelpName = "N", Description = description, DefaultValueFactory = _ => usual };

    private static Campaign Named(string protocol, Defences defences)
    {
        if (!Protocols.TryGetValue(protocol, out var campaign))
            throw new InputException($"There is no campaign \"{protocol}\". {Spelling.Suggest(protocol, Protocols.Keys)}");
        return defences == Defences.All ? campaign : campaign with { Name = $"{campaign.Name} with {defences}", Defences = defences };
    }

    private static Threat ThreatNamed(string name)
    {
        var threats = Enum.GetValues<Threat>().ToDictionary(ThreatNames.Word, StringComparer.OrdinalIgnoreCase);
        return threats.TryGetValue(name.Replace("-", ""), out var threat)
            ? threat
            : throw new InputException($"--without is \"{name}\", which is no threat. {Spelling.Suggest(name, threats.Keys)}");
    }

    private static async Task<CampaignResult> RunAsync(Campaign campaign, int replications, bool useCache, CancellationToken cancellation)
    {
        campaign.Check();
        await using var lab = await EmbeddedLab.StartAsync(cancellation);
        var context = new StudyContext(lab.Runner) { UseCache = useCache, Cancellation = cancellation };
        var study = await Output.WithProgressAsync(bar => Study.RunAsync(context with { Progress = bar }, [campaign], replications));
        return study[0];
    }

    private static void PrintJson(CampaignResult result)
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
            result.Fingerprint,
        });
    }
}
