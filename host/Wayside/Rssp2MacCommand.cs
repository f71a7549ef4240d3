using System.CommandLine;
using TrainNetLab.Wayside;
using static TrainNetLab.Host.FieldOptions;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab wayside rssp2 mac</c>: prints the MAC of some bytes.</summary>
internal static class Rssp2MacCommand
{
    public static Command Create()
    {
        var key = Required("--key", "HEX", "The three DES keys that both ends hold, 24 bytes.");
        var randomA = Required("--random-a", "HEX", "The responder's random number, 8 bytes.");
        var randomB = Required("--random-b", "HEX", "The initiator's random number, 8 bytes.");
        var data = Required("--data", "HEX", "What the MAC covers.");
        var command = new Command("mac", "Print a MAC under the session keys, in hexadecimal.") { key, randomA, randomB, data };
        command.SetAction(parsed =>
        {
            byte[] mac = Rssp2Frame.Mac(Bytes(parsed, key), Bytes(parsed, randomA), Bytes(parsed, randomB), Bytes(parsed, data));
            Console.WriteLine(Convert.ToHexStringLower(mac));
            return CommandLine.Success;
        });
        return command;
    }
}
