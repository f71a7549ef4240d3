using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace TrainNetLab;

/// <summary>Parses YAML into elements that know their places. Tags make no objects, and nesting and aliases are bounded.</summary>
internal sealed class YamlDocument
{
    public const int DeepestNesting = 32;

    /// <summary>The most keys, values and lists, counting an alias as all that it stands for.</summary>
    public const int MostElements = 5_000_000;

    private readonly Parser parser;
    private readonly string file;
    private readonly Dictionary<AnchorName, (Element Element, long Size)> anchors = [];
    private long elements;

    private YamlDocument(string text, string file) => (parser, this.file) = (new Parser(new StringReader(text)), file);

    /// <summary>The text's one document; null if it holds nothing but comments.</summary>
    public static Element? Parse(string text, string file)
    {
        text = Typed.Document(text);
        var document = new YamlDocument(text, file);
        try
        {
            return document.ReadStream();
        }
        catch (YamlException e)
        {
            throw new InputException([SyntaxProblem(text, file, e.Start, e.End, e.Message)]);
        }
        catch (Exception e) when (e is InvalidOperationException or ArgumentException or FormatException or OverflowException)
        {
            // YamlDotNet meets a few malformed texts with these, and names no place.
            var last = document.parser.Current?.End ?? Mark.Empty;
            throw new InputException([SyntaxProblem(text, file, last, last, "Something is left open")]);
        }
    }

    private static Problem SyntaxProblem(string text, string file, Mark start, Mark end, string reason)
    {
        var near = text.Split('\n').Index().Skip((int)start.Line - 1)
            .Take(reason.Contains(" tab ", StringComparison.Ordinal) ? int.MaxValue : (int)Math.Max(0, end.Line - start.Line) + 2);
        foreach (var (index, line) in near)
        {
            if (line.TrimStart(' ').StartsWith('\t') && line.Trim().Length > 0)
                return new("the line is indented with a tab, which YAML forbids. Use spaces.", file, index + 1, line.IndexOf('\t') + 1);
        }
        return new($"this is not valid YAML. {reason.TrimEnd('.')}. Check the indentation, brackets, commas and quotes from here on.",
            file, (int)start.Line, (int)start.Column);
    }

    private Element? ReadStream()
    {
        Element? root = null;
        parser.Consume<StreamStart>();
        while (parser.TryConsume<DocumentStart>(out _))
        {
            var element = Read(depth: 0);
            parser.Consume<DocumentEnd>();
            if (element is Element.Scalar { Text: null })
                continue;
            root = root is null ? element : throw Refusal(element.At, "a second document starts here. Put each scenario in its own file.");
        }
        return root;
    }

    private Element Read(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            if (!anchors.TryGetValue(alias.Value, out var target))
                throw Refusal(PlaceOf(alias), $"*{alias.Value} refers to nothing. Mark a value above it with &{alias.Value}.");
            Count(target.Size, PlaceOf(alias));
            return target.Element;
        }
        var start = parser.Consume<NodeEvent>();
        var at = PlaceOf(start);
        if (depth > DeepestNesting)
            throw Refusal(at, $"the nesting is deeper than the limit of {DeepestNesting}. Check the brackets and the indentation.");
        long before = elements;
        Count(1, at);
        Element element = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => new Element.Scalar(null, at),
            Scalar { Style: ScalarStyle.Plain, Value: ['“' or '„' or '‘', .., '”' or '“' or '’'] } curly =>
                new Element.Scalar(curly.Value[1..^1], at),
            Scalar scalar => new Element.Scalar(scalar.Value, at),
            SequenceStart => ReadSequence(depth, at),
            _ => ReadMapping(depth, at),
        };
        if (!start.Anchor.IsEmpty)
            anchors[start.Anchor] = (element, elements - before);
        return element;
    }

    private Element.Sequence ReadSequence(int depth, Place at)
    {
        List<Element> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
            items.Add(Read(depth + 1));
        return new(items, at);
    }

    private Element.Mapping ReadMapping(int depth, Place at)
    {
        List<Element.Entry> entries = [], merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var (key, value) = (Read(depth + 1), Read(depth + 1));
            if (key is not Element.Scalar { Text: { } name })
                throw Refusal(key.At, $"a key must be a word, and this is {key.Description}. Check the colons and brackets.");
            if (entries is [.., var last] && NumberSplitAtComma(last.Value, name, key.At, value) is { } number)
            {
                entries[^1] = last with { Value = number };
                continue;
            }
            if (name != "<<")
            {
                entries.Add(new(name, key.At, value));
                continue;
            }
            foreach (var source in value is Element.Sequence list ? list.Items : [value])
            {
                merged.AddRange((source as Element.Mapping)?.Entries
                    ?? throw Refusal(key.At, $"<< merges keys and values, and this is {source.Description}. Write it like \"<<: *name\"."));
            }
        }
        if (merged.Count > 0)
        {
            var taken = entries.Select(entry => Keys.Plain(entry.Key)).ToHashSet();
            entries.AddRange(merged.Where(entry => taken.Add(Keys.Plain(entry.Key))));
        }
        return new(entries, at);
    }

    /// <summary>To YAML, <c>{ period: 1,5 ms }</c> is a period of 1 and a key "5 ms". This gives the value as it was meant.</summary>
    private static Element.Scalar? NumberSplitAtComma(Element before, string key, Place keyAt, Element value) =>
        before is Element.Scalar { Text: [.., >= '0' and <= '9'] text } first
        && key is [>= '0' and <= '9', ..]
        && value is Element.Scalar { Text: null }
        && keyAt == first.At with { Column = first.At.Column + text.Length + 1 }
            ? first with { Text = $"{text},{key}" }
            : null;

    private void Count(long more, Place at)
    {
        if ((elements += more) > MostElements)
            throw Refusal(at, $"with its aliases expanded, the file has more than the limit of {MostElements:N0} values. Make it smaller.");
    }

    private Place PlaceOf(ParsingEvent token) => new(file, (int)token.Start.Line, (int)token.Start.Column);

    private static InputException Refusal(Place at, string message) => new([at.Problem(message)]);
}
