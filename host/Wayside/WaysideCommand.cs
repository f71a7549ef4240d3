using System.CommandLine;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab wayside</c>: the wayside protocols without a notebook.</summary>
internal static class WaysideCommand
{
    public static Command Create() => new("wayside", "Encode, test and inspect the wayside safety protocols.")
    {
        new Command("rssp1", "Work with RSSP-1 frames.") { Rssp1EncodeCommand.Create() },
        new Command("rssp2", "Work with RSSP-2, as a research model.") { Rssp2MacCommand.Create() },
        CampaignCommand.Create(),
        InspectCommand.Create(),
    };
}
