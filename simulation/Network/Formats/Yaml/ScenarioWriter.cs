using System.Collections;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace TrainNetLab;

/// <summary>Writes a scenario as people do: a line for each part, and nothing that is at its default.</summary>
internal static partial class ScenarioWriter
{
    public static string Write(Scenario scenario) =>
        $"{ScenarioReader.FormatKey}: {ScenarioReader.Format}\n" + string.Concat(Pairs(scenario).Select(pair => pair + '\n'))
        + PositionsKey.Write(scenario);

    private static IEnumerable<string> Pairs(object record)
    {
        var shape = Shape.Of(record.GetType());
        var values = shape.Members.ToDictionary(member => member, member => member.Property.GetValue(record));
        object defaults = shape.Create(values.Where(pair => pair.Key.IsRequired).ToDictionary());
        foreach (var (member, value) in values)
        {
            string text = Value(member, value);
            bool isUsual = text == Value(member, member.Property.GetValue(defaults));
            if (member.IsOffset && record is Flow { RandomOffset: true } or Telegram { RandomOffset: true })
                yield return $"{member.Key}: {(isUsual ? "" : $"{text} + ")}{Shape.RandomOffset}";
            else if (member.IsRequired || !isUsual || member.Property.Name == nameof(Scenario.Duration))
                yield return $"{member.Key}:{(text.StartsWith('\n') ? "" : " ")}{text}";
        }
    }

    private static string Value(Member member, object? value)
    {
        if (value is null)
            return "none";
        if (value is FlowPaths paths)
        {
            return paths == FlowPaths.Disjoint
                ? FlowPaths.DisjointWord
                : $"[{string.Join(", ", paths.Select(path => $"[{string.Join(", ", path.Select(Quote))}]"))}]";
        }
        if (member.IsByPriority)
        {
            var entries = ((IDictionary)value).Keys.Cast<int>().Select(priority =>
                $"{priority}: {Item(member, ((IDictionary)value)[priority]!)}");
            return ((IDictionary)value).Count == 0 ? "{}" : $"{{ {string.Join(", ", entries)} }}";
        }
        if (!member.IsList)
            return Item(member, value);
        string[] items = [.. ((IEnumerable)value).Cast<object>().Select(item => Item(member, item))];
        return member.Property.DeclaringType == typeof(Scenario) ? string.Concat(items.Select(item => $"\n  - {item}"))
            : items is [var only] && member.IsRequired ? only
            : $"[{string.Join(", ", items)}]";
    }

    private static string Item(Member member, object value)
    {
        if (member.Scalar is { } scalar)
            return member.Type == typeof(string) ? Quote((string)value) : scalar.Write(value);
        if (value is TimeDistribution { Distribution: DistributionKind.Empirical, Values: [var always] })
            return $"{always}";
        List<string> pairs = [.. Pairs(value)];
        if (value.GetType() != member.Type)
            pairs.Insert(1, $"{Shape.KindKey}: {Shape.Of(member.Type).Kinds.First(kind => kind.Type == value.GetType()).Name}");
        return pairs.Count == 0 ? "{}" : $"{{ {string.Join(", ", pairs)} }}";
    }

    public static string Quote(string text) => Word().IsMatch(text) && !Reserved().IsMatch(text)
        ? text
        : $"\"{string.Concat(text.EnumerateRunes().Select(Escape))}\"";

    private static string Escape(Rune rune) => rune.Value switch
    {
        '"' or '\\' => $"\\{rune}",
        ' ' => " ",
        // The reader would make full-width letters the ordinary ones.
        < '！' when Rune.IsLetterOrDigit(rune) || Rune.IsPunctuation(rune) || Rune.IsSymbol(rune) => rune.ToString(),
        _ => string.Create(CultureInfo.InvariantCulture, $"\\U{rune.Value:X8}"),
    };

    [GeneratedRegex(@"^(?!.*[Ａ-ｚ])[\p{L}_]([\p{L}0-9_./ -]*[\p{L}0-9_])?\z")]
    private static partial Regex Word();

    /// <summary>Words that some YAML readers do not take for text.</summary>
    [GeneratedRegex("^(null|true|false|yes|no|on|off)$", RegexOptions.IgnoreCase)]
    private static partial Regex Reserved();
}
