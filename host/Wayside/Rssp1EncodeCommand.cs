using System.CommandLine;
using TrainNetLab.Wayside;
using static TrainNetLab.Host.FieldOptions;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab wayside rssp1 encode</c>: prints one RSD frame.</summary>
internal static class Rssp1EncodeCommand
{
    public static Command Create()
    {
        var source = Required("--source", "N", "The sender's address, 0 to 65535.");
        var destination = Required("--destination", "N", "The receiver's address, 0 to 65535.");
        var sid = Required("--sid", "HEX,HEX", "The sender's SID for each of the two check channels.");
        var cycle = Required("--cycle", "N", "The sender's cycle, 0 to 4294967295.");
        var data = Required("--data", "HEX", $"The user's data, up to {Rssp1Frame.LargestData} bytes.");
        var fields = new Option<bool>("--fields") { Description = "Print the frame field by field." };
        var command = new Command("encode", "Print one RSD frame in hexadecimal.") { source, destination, sid, cycle, data, fields };
        command.SetAction(parsed =>
        {
            var station = new Rssp1Station((ushort)Number(parsed, source, ushort.MaxValue), Rssp1Words.Parse(parsed.GetValue(sid)!));
            ushort to = (ushort)Number(parsed, destination, ushort.MaxValue);
            var sender = new Rssp1Sender(station, to, Number(parsed, cycle, uint.MaxValue));
            byte[] frame = sender.Send(Bytes(parsed, data));
            if (parsed.GetValue(fields))
                Output.Print(Rssp1Frame.Show(frame).Tables[0]);
            else
                Console.WriteLine(Convert.ToHexStringLower(frame));
            return CommandLine.Success;
        });
        return command;
    }
}
