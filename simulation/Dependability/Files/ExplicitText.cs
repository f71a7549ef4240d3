using System.Globalization;

namespace TrainNetLab.Dependability;

/// <summary>One of PRISM's or Storm's explicit files, or a section of one, line by line without its comments.</summary>
/// <param name="path">The file, for messages.</param>
/// <param name="text">What it holds.</param>
/// <param name="comment">What starts a comment.</param>
/// <param name="linesBefore">How many of the file's lines stand before the text.</param>
internal sealed class ExplicitText(string path, string text, string comment = "#", int linesBefore = 0)
{
    public const long LargestBytes = 256_000_000;

    private int position, linesRead;

    /// <summary>The comments before the first line of data.</summary>
    public string Heading { get; private set; } = "";

    /// <summary>The line last read.</summary>
    public string Line { get; private set; } = "";

    /// <summary>The same, with the spaces around it.</summary>
    public string Untrimmed { get; private set; } = "";

    public string Content => text;

    public string[] Words => Line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    public static ExplicitText Open(string path) => new(path, InputFile.ReadText(path, LargestBytes));

    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(60).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 60 ? "…" : "")}\"";

    /// <summary>The same text from its start, with comments marked in another way if so asked.</summary>
    public ExplicitText Restarted(string? newComment = null) => new(path, text, newComment ?? comment, linesBefore);

    /// <summary>The parts of the text before, between and after some places at the start of a line.</summary>
    public IEnumerable<ExplicitText> Split(IEnumerable<int> places)
    {
        int start = 0, lines = linesBefore;
        foreach (int end in places.Append(text.Length))
        {
            yield return new ExplicitText(path, text[start..end], comment, lines);
            (lines, start) = (lines + text.AsSpan(start..end).Count('\n'), end);
        }
    }

    public bool Next()
    {
        Interruption.Check();
        while (position < text.Length)
        {
            int end = text.IndexOf('\n', position) is >= 0 and var found ? found : text.Length;
            string line = text[position..end];
            (position, linesRead) = (end + 1, linesRead + 1);
            int remark = line.IndexOf(comment, StringComparison.Ordinal);
            if (remark >= 0 && Line.Length == 0 && Heading.Length < 1_000)
                Heading += line[remark..] + '\n';
            if ((remark < 0 ? line : line[..remark]) is var data && !string.IsNullOrWhiteSpace(data))
            {
                (Line, Untrimmed) = (data.Trim(), data);
                return true;
            }
        }
        return false;
    }

    /// <summary>The words of each line that is left.</summary>
    public IEnumerable<string[]> Rest()
    {
        while (Next())
            yield return Words;
    }

    /// <summary>Yields the entries that a header promised, and refuses a file with fewer or more.</summary>
    public IEnumerable<string[]> Exactly(int promised, string what, IEnumerable<string[]> entries)
    {
        int read = 0;
        foreach (string[] entry in entries)
        {
            yield return ++read <= promised ? entry : throw Fault(
                $"there are more than the {promised:N0} {what} that the first line promises. Correct that line.");
        }
        if (read < promised)
            throw CutOff(read, promised, what);
    }

    public int StateCount(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int states)
            && states is > 0 and <= MarkovChain.MostStates
            ? states
            : throw Fault($"the chain has {Quote(word)} states. The lab solves from 1 to {MarkovChain.MostStates:N0}.");

    public int State(string word, int states) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int state) && state < states
            ? state
            : throw Fault($"{Quote(word)} is not a state. They are numbered from 0 to {states - 1}.");

    /// <summary>Reads a decimal number or a fraction.</summary>
    public double Number(string word)
    {
        if (word.StartsWith('['))
            throw Fault($"{Quote(word)} is an interval, and interval models are not solved. Export a chain with plain numbers.");
        int bar = word.IndexOf('/', StringComparison.Ordinal);
        double value = bar < 0 ? Plain(word) : Plain(word.AsSpan(0, bar)) / Plain(word.AsSpan(bar + 1));
        return double.IsFinite(value)
            ? value
            : throw Fault($"{Quote(word)} is not a finite number. Write it like 0.5, 1e-5 or 1/3.");

        // A fraction's denominator that overflows would otherwise make it 0.
        static double Plain(ReadOnlySpan<char> text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
                ? number
                : double.NaN;
    }

    public InputException CutOff(int read, int promised, string what) =>
        Fault($"the file is cut off: it ends after {read:N0} of its {promised:N0} {what}. Export or copy it again.");

    public InputException Unlike(string shape) => Fault(position >= text.Length
        ? $"the last line, {Quote(Line)}, is not like \"{shape}\". The file may be cut off: export or copy it again."
        : $"cannot read {Quote(Line)}. Write it like \"{shape}\".");

    public InputException Fault(string message) => new([Problem(message)]);

    public Problem Problem(string message) => new(message, path, linesBefore + Math.Max(1, linesRead));
}
