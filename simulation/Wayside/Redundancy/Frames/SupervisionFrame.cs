using static System.Buffers.Binary.BinaryPrimitives;

namespace TrainNetLab.Wayside;

/// <summary>The data of a PRP or HSR supervision frame: path and version, a count, the node's address, and an empty entry.</summary>
internal static class SupervisionFrame
{
    public const ushort EtherType = 0x88FB;
    public static readonly MacAddress Group = new(0x01_15_4E_00_01_00);

    private const byte Version = 1, PrpEntry = 20, PrpWithoutDiscardEntry = 21, HsrEntry = 23, RedBoxEntry = 30;

    public static byte[] Data(MacAddress node, ushort sequence, bool ring)
    {
        byte[] data = [0, Version, 0, 0, ring ? HsrEntry : PrpEntry, MacAddress.Length, 0, 0, 0, 0, 0, 0, 0, 0];
        WriteUInt16BigEndian(data.AsSpan(2), sequence);
        node.Write(data.AsSpan(6));
        return data;
    }

    /// <summary>The node that a frame announces, and the RedBox that speaks for it, if any; null for any other frame.</summary>
    public static (MacAddress Node, MacAddress? RedBox)? Read(RedundantFrame frame)
    {
        const int Head = 4;
        if (frame is not { EtherType: EtherType, Data.Length: > Head })
            return null;
        MacAddress? node = null, redBox = null;
        var entries = frame.Data.Span[Head..];
        while (entries is [not 0 and var type, var length, .. var rest] && length <= rest.Length)
        {
            if (length >= MacAddress.Length && type is PrpEntry or PrpWithoutDiscardEntry or HsrEntry)
                node ??= MacAddress.Read(rest);
            if (length == MacAddress.Length && type == RedBoxEntry)
                redBox ??= MacAddress.Read(rest);
            entries = rest[length..];
        }
        return node is null ? null : (node.Value, redBox);
    }
}
