using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab;

/// <summary>The bytes of the recovery protocols' own frames, and the tags of replicated ones.</summary>
internal static class RecoveryFrames
{
    public const ushort UniPrpSuffix = 0x5550;

    private const ushort MrpType = 0x88E3, ArpType = 0x0806, HsrType = 0x892F, PrpSuffix = 0x88FB, FrerType = 0xF1C1;
    private const long PicosecondsPerMillisecond = 1_000_000_000;

    private static readonly MacAddress Bridges = new(0x01_80_C2_00_00_00), Everyone = new(0xFF_FF_FF_FF_FF_FF);
    private static readonly MacAddress MrpTests = new(0x01_15_4E_00_00_01), MrpControl = new(0x01_15_4E_00_00_02);

    public static byte[] Of(Bpdu bpdu, MacAddress from)
    {
        const byte Sap = 0x42, UnnumberedInformation = 3, Rapid = 2;
        int role = bpdu.Role switch { PortRole.Alternate => 1, PortRole.Root => 2, PortRole.Designated => 3, _ => 0 };
        int flags = Bit(bpdu.TopologyChange, 0) | Bit(bpdu.Proposal, 1) | (role << 2) | Bit(bpdu.Learning, 4) | Bit(bpdu.Forwarding, 5)
            | Bit(bpdu.Agreement, 6);
        byte[] data = [Sap, Sap, UnnumberedInformation, 0, 0, Rapid, Rapid, (byte)flags, .. new byte[31]];
        WriteUInt64BigEndian(data.AsSpan(8), bpdu.Vector.Root);
        WriteUInt32BigEndian(data.AsSpan(16), uint.CreateSaturating(bpdu.Vector.Cost));
        WriteUInt64BigEndian(data.AsSpan(20), bpdu.Vector.Bridge);
        WriteUInt16BigEndian(data.AsSpan(28), (ushort)bpdu.Vector.Port);
        // Times are in 256ths of a second, so whole seconds are the first byte of each.
        (data[30], data[32]) = (byte.CreateSaturating(bpdu.MessageAge), (byte)bpdu.Timers.MaxAge);
        (data[34], data[36]) = ((byte)bpdu.Timers.HelloTime, (byte)bpdu.Timers.ForwardDelay);
        return Framing.Ethernet(from, Bridges, (ushort)data.Length, data);

        static int Bit(bool isSet, int place) => isSet ? 1 << place : 0;
    }

    /// <summary>A frame of three entries: its own, the common one with the default domain, and the end.</summary>
    public static byte[] Of(MrpPdu frame)
    {
        const byte Version = 1, Common = 1, CommonLength = 18;
        const ushort ManagerPriority = 0x8000;
        byte[] sender = new byte[MacAddress.Length];
        MacAddress.OfNode(frame.Sender + 1).Write(sender);
        byte[] interval = Word((frame.Interval + PicosecondsPerMillisecond - 1) / PicosecondsPerMillisecond);
        long sent = frame.Sent / PicosecondsPerMillisecond;
        byte[] own = frame.Kind switch
        {
            MrpKind.Test =>
                [.. Word(ManagerPriority), .. sender, .. Word(frame.Port), .. Word(frame.IsClosed ? 1 : 0), 0, 0, .. Word(sent >> 16),
                    .. Word(sent)],
            MrpKind.TopologyChange => [.. Word(ManagerPriority), .. sender, .. interval],
            _ => [.. sender, .. Word(frame.Port), .. interval, .. Word(1), 0, 0],
        };
        byte[] data =
        [
            0, Version, (byte)frame.Kind, (byte)own.Length, .. own,
            Common, CommonLength, .. Word(frame.Sequence), .. Enumerable.Repeat(byte.MaxValue, 16), 0, 0,
        ];
        Array.Resize(ref data, ControlRoutes.MrpBytes - Framing.EthernetHeader - Framing.VlanTag - Framing.Checksum);
        return Framing.Ethernet(MacAddress.Read(sender), frame.Kind == MrpKind.Test
            ? MrpTests
            : MrpControl, MrpType, data, ControlRoutes.Priority);
    }

    /// <summary>A gratuitous ARP request.</summary>
    public static byte[] Announcement(Endpoint from)
    {
        byte[] data = [0, 1, .. Word(Framing.IpType), MacAddress.Length, 4, 0, 1, .. new byte[20]];
        from.Mac.Write(data.AsSpan(8));
        WriteUInt32BigEndian(data.AsSpan(14), from.Ip);
        WriteUInt32BigEndian(data.AsSpan(24), from.Ip);
        return Framing.Ethernet(from.Mac, Everyone, ArpType, data);
    }

    /// <summary>Gives a frame the six bytes that number it. Padding at its end makes room for them if the frame must not grow.</summary>
    public static byte[] Tagged(byte[] frame, RedundancyMode mode, long sequence, bool isFirstLane, int length)
    {
        int type = Framing.TypeOffset(frame), lengthAfterType = length - type - 2;
        byte[] tagged = mode switch
        {
            RedundancyMode.Frer => [.. frame[..type], .. Word(FrerType), 0, 0, .. Word(sequence), .. frame[type..]],
            RedundancyMode.Hsr =>
                [.. frame[..type], .. Word(HsrType), .. Word((isFirstLane ? 0 : 0x1000) | (lengthAfterType & 0xFFF)), .. Word(sequence),
                    .. frame[type..]],
            _ =>
            [
                .. frame[..(length - Wire.RedundancyTag)],
                .. Word(sequence), .. Word((isFirstLane ? 0xA000 : 0xB000) | (lengthAfterType & 0xFFF)), .. Word(PrpSuffix),
            ],
        };
        return tagged[..length];
    }

    /// <summary>Ends a frame with UniPRP's trailer, whose count starts at 1, and its time stamp.</summary>
    public static byte[] WithUniPrpTail(byte[] frame, long sequence, bool isFirstLane, int length, long sent)
    {
        int size = length - Framing.TypeOffset(frame) - 2 - sizeof(long);
        byte[] tail = [.. new byte[8], .. Word((isFirstLane ? 0xA000 : 0xB000) | (size & 0xFFF)), .. Word(UniPrpSuffix), .. new byte[8]];
        WriteInt64BigEndian(tail, sequence + 1);
        WriteInt64BigEndian(tail.AsSpan(^sizeof(long)), sent / 1_000);
        return [.. frame[..(length - tail.Length)], .. tail];
    }

    private static byte[] Word(long value) => [(byte)(value >> 8), (byte)value];
}
