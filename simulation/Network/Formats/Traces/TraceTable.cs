using System.Collections.Immutable;
using Field = TrainNetLab.SheetHeader.Field;

namespace TrainNetLab;

/// <summary>Reads a trace from a table, row by row, since it may have millions.</summary>
internal sealed class TraceTable
{
    private const string Times = "time", Gaps = "gap", Payloads = "payload", Frames = "frame", Lengths = "length";
    private const int RowsSampled = 1_000;

    private static readonly UnitSystem TimeUnits = ScalarType.Of(typeof(Time))!.Units!, SizeUnits = ScalarType.Of(typeof(Size))!.Units!;

    private static readonly SheetColumn[] Columns =
    [
        new(Times, "timestamp", "born", "t", "arrival time", "send time", "frame.time_relative", "frame.time_epoch") { Units = TimeUnits },
        new(Gaps, "interval", "interarrival", "interarrival time", "iat", "delta") { Units = TimeUnits },
        new(Payloads, "payload size", "payload length", "size", "bytes", "message size") { Units = SizeUnits, DefaultUnit = "B" },
        new(Frames, "frame size", "frame length") { Units = SizeUnits, DefaultUnit = "B" },
        new(Lengths, "frame.len") { Units = SizeUnits, DefaultUnit = "B" },
        new("source", "src", "ip.src", "eth.src"),
        new("destination", "dst", "ip.dst", "eth.dst"),
    ];

    private readonly TraceFile file;
    private readonly SheetHeader header;
    private readonly IEnumerable<Grid.Row> rows;
    private readonly List<Problem> warnings;
    private readonly CellReader cells;
    private readonly Field time;
    private readonly Field? size;

    public TraceTable(TraceFile file, List<Problem> warnings)
    {
        (this.file, this.warnings, header) = (file, warnings, file.Header("messages", Columns));
        rows = header.Grid.Rows.SkipWhile(row => row.Line <= header.Row.Line).Where(row => !header.Grid.IsComment(row));
        if (rows.FirstOrDefault() is { } first && Sheet.UnitsIn(first, [.. header.Fields]) is { } withUnits)
            (header, rows) = (header with { Fields = withUnits }, rows.Skip(1));
        time = Find(Times) ?? Find(Gaps)
            ?? throw file.Refusal("a trace needs the column \"time\" or \"gap\", with its unit, as in \"time (us)\". Add it.");
        // Wireshark's and tshark's times are seconds, though their headers do not say so.
        if (header.Row[0].Text == "No." || header.Row[time.Index].Text.StartsWith("frame.", StringComparison.Ordinal))
            time = time with { Unit = time.Unit ?? "s" };
        size = Find(Frames) ?? Find(Lengths) ?? Find(Payloads);
        cells = new CellReader(header.Grid.Separator, [.. rows.Take(RowsSampled)], size is null ? [time] : [time, size]);
    }

    public TrafficTrace Read()
    {
        (Field Field, string Wanted)[] filters = [.. Filter("source", file.Source), .. Filter("destination", file.Destination)];
        List<(decimal Time, Size Size)> messages = [];
        decimal clock = 0, earliest = decimal.MaxValue;
        foreach (var row in rows)
        {
            if (header.Overflow(row) is { } overflow)
                throw file.Refusal(overflow, row.Line, header.Row.Cells.Length + 1);
            decimal previous = clock;
            clock = time.Column.Key == Gaps ? clock + Picoseconds(row) : Picoseconds(row);
            if (clock < previous && time.Column.Key == Gaps)
                throw file.Refusal("the gap is negative. Give the time since the message before.", row.Line, time.Index + 1);
            earliest = Math.Min(earliest, clock);
            if (filters.All(filter => string.Equals(row[filter.Field.Index].Text, filter.Wanted, StringComparison.OrdinalIgnoreCase)))
                messages.Add((clock, SizeIn(row)));
            if (messages.Count > TrafficTrace.MostMessages)
                throw file.TooLong();
        }
        return ToTrace(messages, earliest);
    }

    private Field? Find(string key) => header.Fields.Where(field => field.Column.Key == key).MinBy(field => field.Rank);

    private (Field, string)[] Filter(string key, string? wanted) => wanted is null
        ? []
        : [(Find(key) ?? throw file.Refusal($"there is no column \"{key}\" to choose by. Add it, or remove the {key}."), wanted)];

    /// <summary>Calendar times are beyond a run's clock, so they are read as decimals, and made times once the first is known.</summary>
    private decimal Picoseconds(Grid.Row row)
    {
        if (time.Column.Key == Times && row[time.Index] is { Fault: null } cell && CalendarTime.Picoseconds(cell.Text) is { } instant)
            return instant;
        string text = Text(row, time);
        if (Numerals.Split(text) is var (number, unit) && Numerals.Read(number, '.') is { } value
            && TimeUnits.SizeOf(unit) is > 0 and var scale
            && Math.Abs(value) < 1e22m / scale)
        {
            return value * scale;
        }
        string? fault = TimeUnits.TryParse(text, out long count);
        return fault is null ? count : throw Unreadable(row, time, text, Numerals.Split(text) is (_, "")
            ? $"which has no unit. Name the column as in \"{time.Column.Key} (us)\"."
            : fault);
    }

    private Size SizeIn(Grid.Row row)
    {
        if (size is null)
            return default;
        string text = Text(row, size);
        if (SizeUnits.TryParse(text, out long bytes) is { } fault)
            throw Unreadable(row, size, text, fault);
        bytes = size.Column.Key == Lengths && bytes >= 0 ? TraceCaptures.FrameOf(bytes) : bytes;
        var (least, most) = size.Column.Key == Payloads ? (0, Limits.Message) : (Wire.SmallestFrame, Wire.LargestFrame);
        return bytes >= least && bytes <= most ? new Size(bytes) : throw Unreadable(row, size, text,
            $"which is not from {new Size(least)} to {new Size(most)}. A \"frame\" includes its checksum, a \"length\" is a frame as "
            + "captured, and a \"payload\" is UDP data. Name the column so, or mend the row.");
    }

    private string Text(Grid.Row row, Field field) => cells.Read(row[field.Index], field) switch
    {
        (_, { } fault) => throw file.Refusal(fault, row.Line, field.Index + 1),
        var (text, _) => text,
    };

    private InputException Unreadable(Grid.Row row, Field field, string text, string fault) =>
        file.Refusal($"the message has {field.Column.Key} \"{text}\", {fault}", row.Line, field.Index + 1);

    private TrafficTrace ToTrace(List<(decimal Time, Size Size)> messages, decimal earliest)
    {
        if (messages.Count == 0)
            return new([]);
        if (messages.Zip(messages.Skip(1)).Any(pair => pair.Second.Time < pair.First.Time))
        {
            warnings.Add(new Problem("the messages are not in order of time, and were sorted.", file.Parts.Path));
            messages = [.. messages.OrderBy(message => message.Time)];
        }
        decimal origin = earliest < 0 || messages[^1].Time > Time.Horizon ? earliest : 0;
        if (messages[^1].Time - origin > Time.Horizon)
            throw file.Refusal("the messages span more than the limit of 36 days. Check the unit of their times.");
        var trace = new TrafficTrace([.. messages.Select(message => new Time((long)Math.Round(message.Time - origin)))]);
        ImmutableArray<Size> sizes = size is null ? [] : [.. messages.Select(message => message.Size)];
        return size?.Column.Key == Payloads ? trace with { Payloads = sizes } : trace with { Frames = sizes };
    }
}
