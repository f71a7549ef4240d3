namespace TrainNetLab;

/// <summary>
/// A run's results are whole numbers, each in as few bytes as it needs. What every run has comes first. Named sections follow, each only
/// if it has something to say, so that a scenario which uses nothing new keeps its fingerprint.
/// </summary>
internal static class RunBytes
{
    private const int LargestSpare = 1 << 20;

    /// <summary>Growing a new stream takes longer than the rest of a short run.</summary>
    [ThreadStatic]
    private static MemoryStream? spare;

    /// <summary>The bytes that some code writes.</summary>
    public static byte[] Of(Action<BinaryWriter> write)
    {
        var stream = spare ?? new MemoryStream();
        spare = null;
        stream.SetLength(0);
        write(new BinaryWriter(stream));
        spare = stream.Capacity <= LargestSpare ? stream : null;
        return stream.ToArray();
    }

    public static BinaryReader Reader(ArraySegment<byte> bytes) => new(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count));

    public static void WriteAll(this BinaryWriter writer, params ReadOnlySpan<long> numbers)
    {
        var buffered = new NumberWriter(writer, stackalloc byte[128]);
        buffered.WriteAll(numbers);
        buffered.Flush();
    }

    /// <summary>Writes the cells of a table that are not zero, with their places. If all are, it writes nothing.</summary>
    public static void WriteSection(this BinaryWriter writer, string name, ReadOnlySpan<long> cells, int columns = 1)
    {
        if (!cells.ContainsAnyExcept(0))
            return;
        writer.Write(name);
        writer.WriteAll(cells.Length - cells.Count(0));
        for (int place = 0; place < cells.Length; place++)
        {
            if (cells[place] != 0)
                writer.WriteAll(place / columns, place % columns, cells[place]);
        }
    }

    /// <summary>Writes a section from its cells, unless there are none.</summary>
    public static void WriteCells(this BinaryWriter writer, string name, IReadOnlyList<SectionCell> cells)
    {
        if (cells.Count == 0)
            return;
        writer.Write(name);
        writer.WriteAll(cells.Count);
        foreach (var (row, column, value) in cells)
            writer.WriteAll(row, column, value);
    }

    /// <summary>Reads the sections that are left, to the end of the run's bytes.</summary>
    public static RunSections ReadSections(this BinaryReader reader)
    {
        Dictionary<string, SectionCell[]> sections = [];
        while (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            var cells = sections[reader.ReadString()] = new SectionCell[reader.Next()];
            foreach (ref var cell in cells.AsSpan())
                cell = new SectionCell((int)reader.Next(), (int)reader.Next(), reader.Next());
        }
        return new RunSections(sections);
    }

    public static long Next(this BinaryReader reader) => reader.Read7BitEncodedInt64();
}

internal readonly record struct SectionCell(int Row, int Column, long Value);

/// <summary>The named sections of one run.</summary>
internal sealed class RunSections(Dictionary<string, SectionCell[]> sections)
{
    public IEnumerable<string> Names => sections.Keys;

    /// <summary>A section's cells that are not zero.</summary>
    public IReadOnlyList<SectionCell> this[string name] => sections.GetValueOrDefault(name, []);
}
