using System.CommandLine;
using System.Globalization;

namespace TrainNetLab.Host;

/// <summary>Options that give the fields of a frame: numbers in decimal or hexadecimal, and bytes.</summary>
internal static class FieldOptions
{
    public static Option<string> Required(string name, string shape, string description) =>
        new(name) { Required = true, HelpName = shape, Description = description };

    /// <summary>The option's number; zero if it was not given.</summary>
    public static uint Number(ParseResult parsed, Option<string> option, uint largest = uint.MaxValue)
    {
        string text = parsed.GetValue(option) ?? "0";
        bool isHex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        var style = isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        return uint.TryParse(text.AsSpan(isHex ? 2 : 0), style, CultureInfo.InvariantCulture, out uint number) && number <= largest
            ? number
            : throw new InputException($"{option.Name} is \"{text}\". Give a whole number from 0 to {largest}.");
    }

    public static byte[] Bytes(ParseResult parsed, Option<string> option)
    {
        // Hex dumps, Wireshark and BitConverter each put something of their own between the bytes.
        string[] groups = parsed.GetValue(option)!.Split([' ', '\t', '\r', '\n', ':', '-', ','], StringSplitOptions.RemoveEmptyEntries);
        return [.. groups.SelectMany(group => Group(group.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? group[2..] : group))];

        byte[] Group(string hex) => hex.Length % 2 == 0 && hex.All(char.IsAsciiHexDigit)
            ? Convert.FromHexString(hex)
            : throw new InputException($"{option.Name} is not bytes in hexadecimal. Write two digits for each byte, as in 68656c6c6f.");
    }
}
