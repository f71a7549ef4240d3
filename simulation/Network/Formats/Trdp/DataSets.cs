using System.Globalization;
using System.Xml.Linq;

namespace TrainNetLab;

/// <summary>The sizes of a configuration's data sets on the wire, where elements follow each other with no padding.</summary>
internal sealed class DataSets(IEnumerable<XElement> all)
{
    private const int MostDepth = 32;

    /// <summary>Each type's names and bytes. Its number is its place, from 1.</summary>
    private static readonly (string Names, int Bytes)[] Types =
    [
        ("BOOL8 BITSET8 ANTIVALENT8", 1), ("CHAR8 UTF8", 1), ("UTF16", 2), ("INT8", 1), ("INT16", 2), ("INT32", 4), ("INT64", 8),
        ("UINT8", 1), ("UINT16", 2), ("UINT32", 4), ("UINT64", 8), ("REAL32", 4), ("REAL64", 8),
        ("TIMEDATE32", 4), ("TIMEDATE48", 6), ("TIMEDATE64", 8),
    ];

    private static readonly Dictionary<string, int> Bytes = Types.Index()
        .SelectMany(type => type.Item.Names.Split(' ').Append($"{type.Index + 1}"), (type, name) => (name, type.Item.Bytes))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    private readonly ILookup<string?, XElement> byId = all.ToLookup(set => DeviceFile.Text(set, "id"));
    private readonly Dictionary<string, (long Size, string? Fault)> known = [];

    /// <summary>The size, or else why it is not known, as a clause about a telegram.</summary>
    public (long Size, string? Fault) SizeOf(string id, int depth = 0)
    {
        if (known.TryGetValue(id, out var size))
            return size;
        // Whatever asks for this set while it is being measured lies within it.
        known[id] = (0, $"needs data set {id}, which holds itself");
        return known[id] = byId[id].ToList() switch
        {
            [] => (0, $"needs data set {id}, which the file lacks"),
            [var set] when depth < MostDepth => Measure(id, set, depth),
            [_] => (0, $"has data sets that are nested more than {MostDepth} deep"),
            _ => (0, $"needs data set {id}, which the file defines twice"),
        };
    }

    private (long Size, string? Fault) Measure(string id, XElement set, int depth)
    {
        long total = 0;
        foreach (var element in set.Elements("element"))
        {
            string type = DeviceFile.Text(element, "type") ?? "", count = DeviceFile.Text(element, "array-size") ?? "1";
            string where = $"has the element {DeviceFile.Text(element, "name") ?? "without a name"} in data set {id}";
            var (size, fault) = Bytes.TryGetValue(type, out int bytes) ? (bytes, null)
                : byId.Contains(type) ? SizeOf(type, depth + 1)
                : (0L, $"{where}, whose type \"{type}\" is neither TRDP's nor a data set");
            if (fault is not null)
                return (0, fault);
            if (!uint.TryParse(count, NumberStyles.None, CultureInfo.InvariantCulture, out uint items) || items == 0)
                return (0, count == "0" ? $"{where}, whose length varies" : $"{where}, whose array-size \"{count}\" is no number");
            if ((total += size * items) > TrdpFrame.LargestMessageData)
                return (0, $"needs data set {id}, which is larger than any telegram");
        }
        return (total, null);
    }
}
