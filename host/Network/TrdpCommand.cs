using System.CommandLine;
using static TrainNetLab.Host.FieldOptions;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab trdp</c>: TRDP's telegrams without a notebook.</summary>
internal static class TrdpCommand
{
    public static Command Create() => new("trdp", "Work with TRDP telegrams.")
    {
        Encode(),
        Read(),
        SdtSecureCommand.Create(),
    };

    private static Command Read()
    {
        var files = new Argument<string[]>("FILE") { Description = "TCNOpen device configurations.", Arity = ArgumentArity.OneOrMore };
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command("read", "List the telegrams of device configurations, with their sizes and times.") { files, json };
        command.SetAction(parsed =>
        {
            var telegrams = parsed.GetRequiredValue(files).SelectMany(DeviceFile.Read).ToList();
            if (parsed.GetValue(json))
                Output.Json(TrdpReport.Of(telegrams));
            else
                Output.Print(TrdpReport.TableOf(telegrams));
            return CommandLine.Success;
        });
        return command;
    }

    private static Command Encode()
    {
        var comId = Required("--com-id", "N", "The telegram's ComId, 0 to 4294967295.");
        var sequence = Required("--sequence", "N", "The sequence counter, 0 to 4294967295.");
        var data = Required("--data", "HEX", $"The data set, up to {TrdpFrame.LargestProcessData} bytes.");
        var topology = new Option<string>("--topology") { HelpName = "N", Description = "The backbone's topology counter; 0 if left out." };
        var operational =
            new Option<string>("--operational-topology") { HelpName = "N", Description = "The operational one; 0 if left out." };
        var command = new Command("encode", "Print one process-data telegram in hexadecimal.")
        {
            comId, sequence, data, topology, operational,
        };
        command.SetAction(parsed =>
        {
            var header = new TrdpHeader(
                TrdpType.Pd, Number(parsed, comId), Number(parsed, sequence), Number(parsed, topology), Number(parsed, operational));
            Console.WriteLine(Convert.ToHexStringLower(TrdpFrame.ProcessData(header, Bytes(parsed, data))));
            return CommandLine.Success;
        });
        return command;
    }
}
