using System.CommandLine;
using TrainNetLab.Wayside;
using static TrainNetLab.Host.FieldOptions;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab trdp secure</c>: prints some data with its SDTv2 trailer.</summary>
internal static class SdtSecureCommand
{
    public static Command Create()
    {
        var smi = Required("--smi", "N", "The safe message identifier, 0 to 4294967295.");
        var consist = Required("--consist", "HEX", "The consist's identifier, 16 bytes.");
        var topology = Required("--topology", "N", "The safe topology counter, 0 to 4294967295.");
        var counter = Required("--counter", "N", "The safe sequence counter, 0 to 4294967295.");
        var version = Required("--version", "N", "The version of the user's data, up to 255.");
        var data = Required("--data", "HEX", $"The user's data, up to {SdtFrame.LargestData} bytes.");
        var fields = new Option<bool>("--fields") { Description = "Print the packet field by field." };
        var command = new Command("secure", "Print some data with its SDTv2 trailer, in hexadecimal.")
        {
            smi, consist, topology, counter, version, data, fields,
        };
        command.SetAction(parsed =>
        {
            uint sid = SdtFrame.Sid(Number(parsed, smi), Bytes(parsed, consist), Number(parsed, topology));
            byte[] packet = SdtFrame.Secure(Bytes(parsed, data), sid, Number(parsed, counter),
                (byte)Number(parsed, version, byte.MaxValue));
            if (parsed.GetValue(fields))
                Output.Print(SdtFrame.Show(packet).Tables[0]);
            else
                Console.WriteLine(Convert.ToHexStringLower(packet));
            return CommandLine.Success;
        });
        return command;
    }
}
