namespace TrainNetLab.Wayside;

/// <summary>A module's node table, as the diagnostic module last heard it.</summary>
/// <param name="Module">The module's number.</param>
/// <param name="At">When it made the report.</param>
/// <param name="Partners">Its node table.</param>
internal sealed record DiagnosticReport(int Module, Time At, IReadOnlyList<NodeTableEntry> Partners)
{
    /// <summary>Corrupted addresses can swell a node table, and the report must fit one frame.</summary>
    public const int MostPartners = 20;

    private const long Never = -1;

    public static DiagnosticReport Read(ReadOnlyMemory<byte> data)
    {
        using var reader = new BinaryReader(new MemoryStream(data.ToArray()));
        return new DiagnosticReport(reader.ReadInt32(), new Time(reader.ReadInt64()),
        [
            .. Enumerable.Range(0, reader.ReadInt32()).Select(_ => new NodeTableEntry(new MacAddress(reader.ReadInt64()))
            {
                FramesOnA = reader.ReadInt64(),
                FramesOnB = reader.ReadInt64(),
                LastSeenOnA = Seen(reader.ReadInt64()),
                LastSeenOnB = Seen(reader.ReadInt64()),
                WrongNetwork = reader.ReadInt64(),
                Duplicates = reader.ReadInt64(),
                Restarts = reader.ReadInt64(),
            }),
        ]);

        static Time? Seen(long picoseconds) => picoseconds == Never ? null : new Time(picoseconds);
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Module);
        writer.Write(At.Picoseconds);
        writer.Write(Partners.Count);
        foreach (long value in Partners.SelectMany(p => new[]
        {
            p.Address.Value, p.FramesOnA, p.FramesOnB, p.LastSeenOnA?.Picoseconds ?? Never, p.LastSeenOnB?.Picoseconds ?? Never,
            p.WrongNetwork, p.Duplicates, p.Restarts,
        }))
        {
            writer.Write(value);
        }
        return bytes.ToArray();
    }
}
