using System.Net;
using System.Net.NetworkInformation;
using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab;

/// <summary>Reads a trace from a capture: each chosen frame's time, and its size on the wire.</summary>
internal static class TraceCaptures
{
    private const int MacBytes = 6;

    /// <summary>A capture lacks the checksum, and the padding of the frames that its own node sent.</summary>
    public static long FrameOf(long captured) => Math.Max(Wire.SmallestFrame, captured + Framing.Checksum);

    public static TrafficTrace Read(TraceFile file, List<Problem> warnings)
    {
        var capture = Capture.Load(file.File);
        var (source, destination) = (Address(file, file.Source), Address(file, file.Destination));
        string[] links = [.. capture.Frames.Select(frame => frame.Link).Distinct()];
        if (file.Link is not null && !links.Any(link => IsNamed(link, file.Link)))
            throw file.Refusal($"the capture has no interface \"{file.Link}\". {Spelling.Suggest(file.Link, links)}");
        var frames = capture.Frames
            .Where(frame => file.Link is null || IsNamed(frame.Link, file.Link))
            .Where(frame => Matches(frame.Bytes.Span, source, destination, file.Port))
            .ToList();
        if (frames.Count > TrafficTrace.MostMessages)
            throw file.TooLong();
        if (frames.Find(frame => SizeOf(frame).Bytes > Wire.LargestFrame) is { } huge)
        {
            throw file.Refusal($"the frame at {huge.At} has {SizeOf(huge)}, more than a link carries. "
                + "Capture on the wire, or with the network card's segmentation offload turned off.");
        }
        if (frames.Select(frame => frame.Link).Distinct().ToList() is [_, _, ..] used)
        {
            warnings.Add(new Problem($"the frames of {Figures.List(used, most: 3)} are all replayed, so one that crossed several is sent "
                + "several times. Choose one with \"link\".", file.File));
        }
        const string Missed = "Warning: the capturing tool says";
        warnings.AddRange(capture.Notes.Where(note => note.StartsWith(Missed, StringComparison.Ordinal))
            .Select(note => new Problem(note["Warning: ".Length..], file.File)));
        return new TrafficTrace([.. frames.Select(frame => frame.At)]) { Frames = [.. frames.Select(SizeOf)] };
    }

    private static Size SizeOf(CapturedFrame frame) => new(FrameOf(frame.Bytes.Length + (long)frame.MissingBytes));

    private static bool IsNamed(string link, string name) =>
        link.Replace(" ", "") == name.Replace(" ", "").Replace("->", "→") || link == name;

    private static byte[]? Address(TraceFile file, string? text) => text is null ? null
        : text.Length == 17 && PhysicalAddress.TryParse(text, out var mac) ? mac.GetAddressBytes()
        : (text.Count('.') == 3 || text.Contains(':', StringComparison.Ordinal)) && IPAddress.TryParse(text, out var ip)
            ? ip.GetAddressBytes()
        : throw file.Refusal($"\"{text}\" is no address. Write it like 10.0.0.1 or 02:00:00:00:00:01.");

    private static bool Matches(ReadOnlySpan<byte> frame, byte[]? source, byte[]? destination, int? port)
    {
        int at = 2 * MacBytes;
        // VLAN tags take four bytes, and the tags of HSR and FRER six.
        while (Word(frame, at) is 0x8100 or 0x88A8 or 0x892F or 0xF1C1)
            at += Word(frame, at) is 0x8100 or 0x88A8 ? Wire.VlanTag : Wire.RedundancyTag;
        var packet = frame[Math.Min(at + 2, frame.Length)..];
        (int from, int length, int protocol, int ports) = Word(frame, at) switch
        {
            // A fragment after the first has no ports.
            0x0800 when packet.Length >= 20 => (12, 4, (Word(packet, 6) & 0x1FFF) == 0 ? packet[9] : 0, (packet[0] & 15) * 4),
            0x86DD when packet.Length >= 40 => (8, 16, packet[6], 40),
            _ => default,
        };
        return Has(source, frame, MacBytes, packet.Slice(from, length)) && Has(destination, frame, 0, packet.Slice(from + length, length))
            && (port is null || (protocol is 6 or 17 && (Word(packet, ports) == port || Word(packet, ports + 2) == port)));
    }

    private static bool Has(byte[]? address, ReadOnlySpan<byte> frame, int macAt, ReadOnlySpan<byte> ip) =>
        address is null
            || (address.Length == MacBytes ? frame[Math.Min(macAt, frame.Length)..].StartsWith(address) : ip.SequenceEqual(address));

    private static int Word(ReadOnlySpan<byte> bytes, int at) => at + 2 <= bytes.Length ? ReadUInt16BigEndian(bytes[at..]) : -1;
}
