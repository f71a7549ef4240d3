using System.Globalization;
using System.Text;
using CsvHelper;
using Parquet;
using Parquet.Schema;

namespace TrainNetLab;

/// <summary>Writes samples as they come, in memory that does not grow with their number.</summary>
internal abstract class SampleWriter : IDisposable
{
    protected static readonly string[] Columns = ["replication", "flow", "destination", "born_us", "delay_us", "fate"];

    public abstract void Add(MessageSample sample);

    /// <summary>Writes what is left, and ends the file.</summary>
    public abstract void Dispose();
}

internal sealed class CsvSampleWriter : SampleWriter
{
    private readonly StreamWriter text;
    private readonly CsvWriter csv;
    private readonly Dictionary<string, string> harmless = new(ReferenceEqualityComparer.Instance);

    /// <summary>As for tables, a byte-order mark is written only where Excel needs one.</summary>
    public CsvSampleWriter(Stream stream, bool isAscii)
    {
        text = new StreamWriter(stream, new UTF8Encoding(!isAscii), 1 << 16, leaveOpen: true);
        csv = CsvWriter.Create(text, new CsvWriterOptions { NewLine = "\n" });
        Array.ForEach(Columns, column => csv.WriteField(column));
        csv.EndRecord();
    }

    public override void Add(MessageSample sample)
    {
        Write(sample.Replication);
        Write(sample.Flow);
        Write(sample.Destination);
        Write(sample.Born);
        Write(sample.Delay);
        csv.WriteField(sample.Fate);
        csv.EndRecord();
    }

    public override void Dispose()
    {
        csv.Dispose();
        text.Dispose();
    }

    private void Write(string name) => csv.WriteField(harmless.GetValueOrDefault(name) ?? (harmless[name] = TidyTable.Field(name)));

    private void Write(int number)
    {
        Span<char> digits = stackalloc char[12];
        number.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        csv.WriteField(digits[..length]);
    }

    /// <summary>Microseconds, exact to the picosecond, which a double is not after two hours.</summary>
    private void Write(Time? time)
    {
        Span<char> digits = stackalloc char[24];
        int length = 0;
        if (time is { Picoseconds: var picoseconds })
            digits.TryWrite(CultureInfo.InvariantCulture, $"{picoseconds / 1_000_000}.{picoseconds % 1_000_000:D6}", out length);
        csv.WriteField(digits[..length].TrimEnd('0').TrimEnd('.'));
    }
}

internal sealed class ParquetSampleWriter : SampleWriter
{
    private const int RowsInGroup = 1 << 17;

    private readonly DataField[] fields =
    [
        new DataField<int>(Columns[0]),
        new DataField<string>(Columns[1], nullable: false),
        new DataField<string>(Columns[2], nullable: false),
        new DataField<double>(Columns[3]), new DataField<double?>(Columns[4]), new DataField<string>(Columns[5], nullable: false),
    ];

    private readonly ParquetWriter writer;
    private readonly int[] replications = new int[RowsInGroup];
    private readonly string[] flows = new string[RowsInGroup], destinations = new string[RowsInGroup], fates = new string[RowsInGroup];
    private readonly double[] births = new double[RowsInGroup];
    private readonly double?[] delays = new double?[RowsInGroup];
    private int count;

    // The library is asynchronous, and a run is not.
    public ParquetSampleWriter(Stream stream) =>
        writer = ParquetWriter.CreateAsync(new ParquetSchema(fields), stream).GetAwaiter().GetResult();

    public override void Add(MessageSample sample)
    {
        (replications[count], flows[count], destinations[count]) = (sample.Replication, sample.Flow, sample.Destination);
        (births[count], delays[count], fates[count]) = (sample.Born.TotalMicroseconds, sample.Delay?.TotalMicroseconds, sample.Fate);
        if (++count == RowsInGroup)
            WriteGroupAsync().GetAwaiter().GetResult();
    }

    public override void Dispose()
    {
        if (count > 0)
            WriteGroupAsync().GetAwaiter().GetResult();
        writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private async Task WriteGroupAsync()
    {
        using var group = writer.CreateRowGroup();
        await group.WriteAsync<int>(fields[0], replications.AsMemory(0, count)).ConfigureAwait(false);
        await group.WriteAsync(fields[1], new ArraySegment<string>(flows, 0, count)).ConfigureAwait(false);
        await group.WriteAsync(fields[2], new ArraySegment<string>(destinations, 0, count)).ConfigureAwait(false);
        await group.WriteAsync<double>(fields[3], births.AsMemory(0, count)).ConfigureAwait(false);
        await group.WriteAsync<double>(fields[4], delays.AsMemory(0, count)).ConfigureAwait(false);
        await group.WriteAsync(fields[5], new ArraySegment<string>(fates, 0, count)).ConfigureAwait(false);
        count = 0;
    }
}
