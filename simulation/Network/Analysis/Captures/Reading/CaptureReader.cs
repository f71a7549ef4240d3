namespace TrainNetLab;

/// <summary>Reads pcap and pcapng files of Ethernet frames, plain or in gzip, as Wireshark does.</summary>
internal static class CaptureReader
{
    public const int LargestFile = 500_000_000;

    private const string Convert = "If Wireshark opens it, convert it with \"editcap -F pcapng FILE NEW-FILE\".";

    public static Capture Read(byte[] bytes, string path)
    {
        var file = new CaptureFile(bytes is [0x1F, 0x8B, ..] ? Gzip.Unpack(bytes, LargestFile, path) : bytes, path);
        var frames = new FrameCollector(file);
        if (PcapngReader.Recognises(file))
            new PcapngReader(file, frames).Read();
        else if (PcapReader.Recognises(file))
            new PcapReader(file, frames).Read();
        else
            throw file.Refusal(WhatElse(file.Bytes));
        return frames.ToCapture();
    }

    private static string WhatElse(byte[] bytes) => bytes switch
    {
        [0x1F, 0x8B, ..] => "this file is packed with gzip twice. Unpack it with gunzip first.",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Packed("Zstandard", "unzstd"),
        [0x04, 0x22, 0x4D, 0x18, ..] => Packed("LZ4", "unlz4"),
        [0xFD, 0x37, 0x7A, 0x58, ..] => Packed("xz", "unxz"),
        [0x42, 0x5A, 0x68, ..] => Packed("bzip2", "bunzip2"),
        [0x50, 0x4B, 0x03, 0x04, ..] => Packed("zip", "unzip"),
        // Wireshark's versions disagree on the unit of its times.
        [0xAB or 0xAC, 0x01, 0x00, 0x1C, ..] or [0x1C, 0x00, 0x01, 0xAB or 0xAC, ..] =>
            $"this is Ixia's lcap, not pcap. {Convert}",
        _ => $"this is not a pcap or pcapng file. {Convert}",
    };

    private static string Packed(string format, string tool) =>
        $"this file is compressed with {format}, and the lab unpacks only gzip. Unpack it with {tool} first.";
}
