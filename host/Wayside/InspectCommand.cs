using System.CommandLine;
using TrainNetLab.Wayside;

namespace TrainNetLab.Host;

/// <summary><c>wayside inspect</c>: duplicate discard on a PRP, HSR or UniPRP capture.</summary>
internal static class InspectCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A pcap or pcapng file with both ports' frames, or its gzip." };
        var window = new Option<int>("--window")
        {
            Description = "UniPRP's window, in frames.",
            DefaultValueFactory = _ => UniPrpNode.DefaultWindow,
        };
        var json = CommandLine.JsonOption();
        var command = new Command("inspect", "Apply duplicate discard to a PRP, HSR or UniPRP capture.") { file, window, json };
        command.SetAction(parsed =>
        {
            var inspection = new Inspection(Capture.Load(parsed.GetRequiredValue(file)), parsed.GetValue(window));
            if (!parsed.GetValue(json))
            {
                Output.Print(inspection);
                return CommandLine.Success;
            }
            foreach (string note in inspection.Tables[0].Notes)
                Output.Warn(note.Replace("Warning: ", "", StringComparison.Ordinal));
            Output.Json(inspection.LeftOut == 0
                ? new { inspection.Frames, inspection.Delivered, inspection.Duplicates }
                : new { inspection.Frames, inspection.Delivered, inspection.Duplicates, inspection.LeftOut });
            return CommandLine.Success;
        });
        return command;
    }
}
