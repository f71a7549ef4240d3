namespace TrainNetLab;

/// <summary>A trace that a scenario names, and which of its messages are wanted.</summary>
/// <param name="File">A CSV file, a workbook, or a pcap or pcapng capture.</param>
internal sealed record TraceFile(string File) : TableFile(File)
{
    /// <summary>Only the messages from this MAC or IP address; in a table, with this in the column "source".</summary>
    public string? Source { get; init; }

    /// <summary>Only the messages to this MAC or IP address; in a table, with this in the column "destination".</summary>
    public string? Destination { get; init; }

    /// <summary>In a capture, only the frames from or to this UDP or TCP port.</summary>
    public int? Port { get; init; }

    /// <summary>In a capture, only the frames of this interface.</summary>
    public string? Link { get; init; }

    /// <summary>The time after which the trace starts again; null for once only.</summary>
    public Time? Repeat { get; init; }

    public TrafficTrace Read()
    {
        List<Problem> warnings = [];
        string name = Path.GetFileName(File).ToUpperInvariant();
        bool isCapture = name.Contains(".PCAP", StringComparison.Ordinal) || name.EndsWith(".CAP", StringComparison.Ordinal);
        if (isCapture ? !Columns.IsEmpty || Skip != 0 : Port is not null || Link is not null)
        {
            throw Refusal(isCapture
                ? "a capture has no columns or lines. Remove \"columns\" and \"skip\"."
                : "only a capture has ports and links. Remove \"port\" and \"link\".");
        }
        var trace = isCapture ? TraceCaptures.Read(this, warnings) : new TraceTable(this, warnings).Read();
        return trace.Times.IsEmpty
            ? throw Refusal((Source ?? Destination ?? Link) is null && Port is null
                ? "the trace has no messages. Name another file."
                : "no message has that source, destination, port and link. Check them against the file.")
            : trace with { Repeat = Repeat, Warnings = [.. warnings] };
    }

    public InputException Refusal(string message, int? line = null, int? column = null) =>
        new([new Problem(message, Parts.Path, line, column)]);

    public InputException TooLong() =>
        Refusal($"the trace has more than the limit of {TrafficTrace.MostMessages:N0} messages. Cut it, or choose a source.");
}

/// <summary>Reads the traces of one scenario, each once, however many flows replay it.</summary>
internal sealed class TraceFiles
{
    private readonly Dictionary<(TraceFile File, string Columns), TrafficTrace> known = [];

    public TrafficTrace Read(TraceFile written, Place at)
    {
        var file = (TraceFile)written.In(Path.GetDirectoryName(at.File) ?? "");
        if (!file.Exists)
            throw new InputException([at.Problem($"there is no trace \"{file.File}\". Name a CSV file, a workbook or a capture.")]);
        var key = (file with { Columns = default }, string.Join('\n', file.Columns));
        var trace = known.GetValueOrDefault(key) ?? (known[key] = file.Read());
        return trace with { WrittenAt = new Origin(at.File, at.Line, at.Column) };
    }
}

public sealed partial record TrafficTrace
{
    /// <summary>Reads a CSV file, a workbook, or a pcap or pcapng capture.</summary>
    /// <param name="path">The file. A table has the column <c>time</c> or <c>gap</c>, with its unit, and <c>payload</c> or
    /// <c>frame</c>.</param>
    /// <param name="columns">For a table with no header, its columns in order, such as <c>time (us)</c>.</param>
    /// <param name="source">Only the messages from this address.</param>
    /// <param name="destination">Only the messages to this address.</param>
    /// <param name="port">In a capture, only the frames from or to this UDP or TCP port.</param>
    /// <param name="link">In a capture, only the frames of this interface.</param>
    /// <exception cref="InputException">What is wrong, with its place and cure.</exception>
    public static TrafficTrace Load(
        string path, IEnumerable<string>? columns = null, string? source = null, string? destination = null, int? port = null,
        string? link = null) =>
        new TraceFile(path) { Columns = [.. columns ?? []], Source = source, Destination = destination, Port = port, Link = link }.Read();
}
