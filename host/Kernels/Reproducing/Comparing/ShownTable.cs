using System.Net;
using System.Text.RegularExpressions;

namespace TrainNetLab.Host;

/// <summary>A table, read back from the HTML in which the lab shows it.</summary>
internal sealed partial record ShownTable(string Title, string[] Headers, string[][] Rows)
{
    /// <summary>
    /// Null if two outputs' tables differ only in layout. Where no one value is to blame, the answer is the plain one.
    /// </summary>
    public static Difference? Compare(string then, string now, Leeway leeway, Difference plain)
    {
        List<ShownTable> before = AllIn(then), after = AllIn(now);
        var pairs = before.Select((table, i) => (Then: table, Now: Successor(table, i, after)!))
            .Where(pair => pair.Now is not null).ToList();
        var values = pairs.SelectMany(pair => pair.Then.ValuesAlsoIn(pair.Now)).ToList();
        if (leeway > Leeway.SameValues && values.Find(value => !ShownText.Agree(value.Recorded, value.Rerun)) is { } conflict)
            return conflict;
        string[] goneNotes = [.. Texts(then, "li").Except(Texts(now, "li"))];
        string[] newNotes = [.. Texts(now, "li").Except(Texts(then, "li"))];
        if (pairs.Count == 0 || goneNotes.Any(note => newNotes.Any(other => ShownText.Contradict(note, other)))
            || pairs.Any(pair => ShownText.Contradict(pair.Then.Title, pair.Now.Title) || pair.Then.HasOtherItems(pair.Now)))
        {
            return plain;
        }
        bool sameValues = Cells(before).SequenceEqual(Cells(after));
        bool isLayout = leeway switch
        {
            Leeway.SameValues => sameValues && goneNotes.Length + newNotes.Length == 0,
            Leeway.Additions => sameValues
                || (pairs.Count == before.Count && pairs.All(pair => pair.Then.IsKeptIn(pair.Now))),
            _ => sameValues || values.Count > 0,
        };
        return isLayout ? null : plain;
    }

    private static IEnumerable<string> Cells(List<ShownTable> tables) =>
        tables.SelectMany(table => table.Rows).SelectMany(row => row);

    private static List<ShownTable> AllIn(string html) =>
    [
        .. TablePattern().Matches(html).Select(table => new ShownTable(
            Texts(table.Value, "caption").Concat(Texts(table.Value, "summary")).FirstOrDefault(""),
            Texts(table.Value, "th"),
            [.. table.Value.Split("<tr").Select(row => Texts(row, "td")).Where(row => row.Length > 0)])),
    ];

    private static ShownTable? Successor(ShownTable table, int index, List<ShownTable> after) =>
        after.ElementAtOrDefault(index) is { } inPlace && inPlace.Title == table.Title ? inPlace
        : after.Find(other => other.Title == table.Title) ?? after.ElementAtOrDefault(index);

    private static string[] Texts(string html, string tag) =>
    [
        .. Element().Matches(html).Where(element => element.Groups["tag"].Value == tag)
            .Select(element => WebUtility.HtmlDecode(element.Groups["text"].Value)),
    ];

    /// <summary>An untitled table lists a cell's own items, whose number and order the lab does not choose.</summary>
    private bool HasOtherItems(ShownTable other) => Title == "" && Rows.Length != other.Rows.Length;

    /// <summary>Whether each row still shows each of its values, under whatever header.</summary>
    private bool IsKeptIn(ShownTable other) => RowsAlsoIn(other).Count() == Rows.Length && RowsAlsoIn(other).All(row =>
        row.First.All(value => ShownText.IsBlank(value)
            || row.Second.Any(shown => !ShownText.IsBlank(shown) && ShownText.Agree(value, shown))));

    /// <summary>A row of a titled table is known by its first cell.</summary>
    private IEnumerable<(string[] First, string[] Second)> RowsAlsoIn(ShownTable other)
    {
        var others = other.Rows.ToLookup(row => row[0]);
        return Title == "" ? Rows.Zip(other.Rows)
            : Rows.GroupBy(row => row[0]).SelectMany(alike => alike.Zip(others[alike.Key]));
    }

    /// <summary>The values that stand in both tables, under one header and in one row.</summary>
    private IEnumerable<Difference> ValuesAlsoIn(ShownTable other)
    {
        var columns = Headers.Index()
            .Select(header => (header.Item, header.Index, Other: Array.IndexOf(other.Headers, header.Item)))
            .DistinctBy(column => column.Item).ToList();
        return RowsAlsoIn(other).SelectMany(row => columns
            .Where(column => column.Index < row.First.Length && column.Other >= 0 && column.Other < row.Second.Length)
            .Select(column => new Difference(
                $"“{column.Item}” of “{row.First[0]}”", row.First[column.Index], row.Second[column.Other])));
    }

    [GeneratedRegex(
        "(<summary>[^<]*</summary>)?<table[^>]*lab-table.*?</table>", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex TablePattern();

    [GeneratedRegex("<(?<tag>[a-z]+)( [^<>]*)?>(?<text>[^<]*)")]
    private static partial Regex Element();
}
