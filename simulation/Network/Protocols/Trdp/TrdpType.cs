namespace TrainNetLab;

/// <summary>The type of a TRDP telegram. Its value is its name's two letters, as they go on the wire.</summary>
internal enum TrdpType : ushort
{
    /// <summary>Process data, pushed.</summary>
    Pd = 0x5064,

    /// <summary>A request for process data.</summary>
    Pr = 0x5072,

    /// <summary>Process data, as requested.</summary>
    Pp = 0x5070,

    /// <summary>A notification, which needs no reply.</summary>
    Mn = 0x4D6E,

    /// <summary>A request.</summary>
    Mr = 0x4D72,

    /// <summary>A reply.</summary>
    Mp = 0x4D70,

    /// <summary>A reply that is to be confirmed.</summary>
    Mq = 0x4D71,

    /// <summary>A confirmation.</summary>
    Mc = 0x4D63,
}
