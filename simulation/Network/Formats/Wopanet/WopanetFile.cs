using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace TrainNetLab;

/// <summary>A WOPANet file's attributes as numbers, and what was found wrong or odd in reading them.</summary>
internal sealed partial class WopanetFile
{
    /// <summary>What is read, or says nothing of a network's behaviour.</summary>
    private static readonly HashSet<string> Known =
    [
        .. ("name technology x y x-type shortest-path-policy service-policy switching-technique service-rate service-latency tech-latency "
            + "transmission-capacity from to fromPort toPort source node arrival-curve lb-burst lb-rate period jitter deadline priority "
            + "max-simultaneous-packets max-payload min-payload overhead maximum-packet-size minimum-packet-size").Split(' '),
    ];

    private readonly string path;
    private readonly Dictionary<string, Problem> warnings = [];

    public WopanetFile(string path)
    {
        (this.path, Root) = (path, XmlFile.Load(path));
        if (Root.Elements("network").ToList() is not [var network])
            throw new InputException([At(Root).Problem("this is not WOPANet's XML, which has one <network>. Name another file.")]);
        Network = network;
        foreach (var attribute in Root.Descendants().Attributes().Where(attribute => !Known.Contains(attribute.Name.LocalName)))
            Warn(attribute, $"the attribute \"{attribute.Name.LocalName}\" is not used.");
    }

    public XElement Root { get; }

    public XElement Network { get; }

    public List<Problem> Problems { get; } = [];

    public IEnumerable<Problem> Warnings => warnings.Values;

    public Place At(XObject part) => new(path, ((IXmlLineInfo)part).LineNumber, ((IXmlLineInfo)part).LinePosition);

    /// <summary>Says something once, at the first place where it holds.</summary>
    public void Warn(XObject part, string message) => warnings.TryAdd(message, At(part).Problem(message));

    public void Report(XObject part, string message) => Problems.Add(At(part).Problem(message));

    public string Text(XElement element, string key)
    {
        if (element.Attribute(key)?.Value.Trim() is [_, ..] text)
            return text;
        Report(element, $"the {element.Name.LocalName} has no \"{key}\". Add it.");
        return "";
    }

    /// <summary>An attribute of the first of some elements that has it, or else of the network.</summary>
    public XAttribute? Find(string key, params XElement[] owners) =>
        owners.Append(Network).Select(owner => owner.Attribute(key)).FirstOrDefault(attribute => attribute is not null);

    public decimal? BitsPerSecond(XAttribute? rate) => Read(rate, "100Mbps", unit => unit switch
    {
        "" or "bps" => 1,
        [var prefix, 'b', 'p', 's'] => Scale(prefix),
        _ => null,
    });

    /// <summary>A bare number is milliseconds to xTFA, and seconds to Saihu. Only AFDX files have tech-latency, in microseconds.</summary>
    public Time? Time(XAttribute? time) => Read(time, "10us", unit => unit switch
    {
        "" when time!.Name == "tech-latency" => 1e-6m,
        "" => time.Name == "service-latency" ? Bare(time, 1e-3m, "milliseconds", "seconds") : 1e-3m,
        "s" => 1,
        "m" => 60,
        "h" => 3_600,
        [var prefix, 's'] => Scale(prefix),
        _ => null,
    }) is { } seconds ? new Time((long)Math.Round(Math.Min(seconds * TrainNetLab.Time.PerSecond, 2 * TrainNetLab.Time.Horizon))) : null;

    /// <summary>A bare number is bytes to xTFA, and bits to Saihu.</summary>
    public decimal? Bytes(XAttribute? size) => Read(size, "1500B", unit => unit switch
    {
        "" => size!.Name == "lb-burst" || size.Name == "maximum-packet-size" ? Bare(size, 1, "bytes", "bits") : 1,
        "B" => 1,
        "b" => 0.125m,
        [var prefix, 'B'] => Scale(prefix),
        [var prefix, 'b'] => Scale(prefix) / 8,
        _ => null,
    });

    public decimal? Number(XAttribute? number) => Read(number, "2", unit => unit.Length == 0 ? 1 : null);

    private static decimal? Scale(char prefix) => prefix switch
    {
        'p' => 1e-12m,
        'n' => 1e-9m,
        'u' or 'µ' => 1e-6m,
        'm' => 1e-3m,
        'k' => 1e3m,
        'M' => 1e6m,
        'G' => 1e9m,
        'T' => 1e12m,
        _ => null,
    };

    private decimal Bare(XAttribute attribute, decimal scale, string ours, string saihus)
    {
        Warn(attribute, $"a {attribute.Name} with no unit is read in {ours}, as xTFA does. Saihu reads {saihus}. Add the unit.");
        return scale;
    }

    private decimal? Read(XAttribute? attribute, string example, Func<string, decimal?> scaleOf)
    {
        if (attribute is null)
            return null;
        var match = NumberAndUnit().Match(attribute.Value);
        if (decimal.TryParse(match.Groups[1].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) && value < 1e15m
            && (value == 0 ? 0 : scaleOf(match.Groups[2].Value)) is { } scale && value * scale < 1e15m)
        {
            return value * scale;
        }
        Report(attribute, $"the {attribute.Name} \"{attribute.Value}\" cannot be read. Write it like \"{example}\".");
        return null;
    }

    [GeneratedRegex(@"^\s*([0-9.]+(?:[eE][-+]?[0-9]{1,2})?)\s*(\p{L}*)\s*$")]
    private static partial Regex NumberAndUnit();
}
