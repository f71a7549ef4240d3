using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace TrainNetLab;

/// <summary>A telegram as one device's configuration has it.</summary>
/// <param name="At">Where it stands.</param>
/// <param name="Host">The device's name.</param>
/// <param name="Address">The address of the device's interface, if the file states it.</param>
/// <param name="Name">The telegram's name.</param>
internal sealed record ConfiguredTelegram(Place At, string Host, string? Address, string Name)
{
    public long? ComId { get; init; }

    public Size? Size { get; init; }

    public Time? Cycle { get; init; }

    public Time? Timeout { get; init; }

    public int? Priority { get; init; }

    /// <summary>"source", "sink" or "source-sink", if the file says which the device is.</summary>
    public string? Role { get; init; }

    public IReadOnlyList<string> Sources { get; init; } = [];

    public IReadOnlyList<string> Destinations { get; init; } = [];

    /// <summary>Why the file alone does not say how much is sent, or how often; null if it does.</summary>
    public string? Fault { get; init; }

    /// <summary>What the file states and a run leaves out.</summary>
    public IReadOnlyList<string> LeftOut { get; init; } = [];

    public Problem Problem(string what) => At.Problem($"telegram {Name} of {Host} {what}");
}

/// <summary>Reads a TCNOpen device configuration. Its times are in microseconds.</summary>
internal sealed class DeviceFile
{
    private const int LargestFile = 16_000_000;

    private readonly string path;
    private readonly XElement device;
    private readonly DataSets dataSets;
    private readonly ILookup<string?, XElement> parameters;

    private DeviceFile(string path)
    {
        (this.path, device) = (path, XmlFile.Load(path, LargestFile));
        if (device.Name != "device")
            throw new InputException([PlaceOf(device).Problem($"the root is <{device.Name}>. A TCNOpen configuration has <device>.")]);
        dataSets = new DataSets(device.Elements("data-set-list").Elements("data-set"));
        parameters = device.Elements("com-parameter-list").Elements("com-parameter").ToLookup(one => Text(one, "id"));
    }

    public static List<ConfiguredTelegram> Read(string path)
    {
        var file = new DeviceFile(path);
        return [.. file.device.Elements("bus-interface-list").Elements("bus-interface").Elements("telegram").Select(file.Telegram)];
    }

    public static string? Text(XElement? element, string attribute) =>
        element?.Attribute(attribute)?.Value.Trim() is [_, ..] text ? text : null;

    private ConfiguredTelegram Telegram(XElement telegram)
    {
        var (bus, own, usual) = (telegram.Parent!, telegram.Element("pd-parameter"), telegram.Parent!.Element("pd-com-parameter"));
        long? comId = Number(telegram, "com-id"), cycle = Number(own, "cycle");
        string? setId = Text(telegram, "data-set-id"), parameterId = Text(telegram, "com-parameter-id");
        var (size, fault) = setId is null ? (0, "names no data set, so its size is not known") : dataSets.SizeOf(setId);
        var stated = parameterId is null ? null : parameters[parameterId].FirstOrDefault();
        string host = Text(device, "host-name") ?? Path.GetFileNameWithoutExtension(path);
        return new(PlaceOf(telegram), host, Text(bus, "host-ip"), Text(telegram, "name") ?? $"{comId}")
        {
            ComId = comId,
            Size = fault is null ? new Size(size) : null,
            Cycle = Microseconds(cycle),
            Timeout = Microseconds(Number(own, "timeout")) ?? Microseconds(Number(usual, "timeout-value")),
            Priority = (int?)(Number(stated, "qos", 7) ?? Number(usual, "qos", 7)),
            Role = Text(telegram, "type")?.ToLowerInvariant(),
            Sources = [.. telegram.Elements("source").Select(source => Text(source, "uri1")).OfType<string>()],
            Destinations = [.. telegram.Elements("destination").Select(destination => Text(destination, "uri")).OfType<string>()],
            Fault = Fault(),
            LeftOut = [.. LeftOut(telegram)],
        };

        string? Fault() => comId is null or 0 ? "has no com-id"
            : own is null && telegram.Element("md-parameter") is not null ? "is message data, for which the file states no rate"
            : fault is not null ? fault
            : size > TrdpFrame.LargestProcessData ? FormattableString.Invariant($"has {size:N0} B of data, too much for process data")
            : parameterId is not null && stated is null ? $"names com-parameter {parameterId}, which the file lacks"
            : null;
    }

    private static IEnumerable<string> LeftOut(XElement telegram)
    {
        foreach (string partner in telegram.Elements("source").Select(source => Text(source, "uri2")).OfType<string>())
            yield return $"its redundant source {partner}, for which a service can stand";
        if (telegram.Descendants("sdt-parameter").Any())
            yield return "its safety layer, whose trailer is taken to lie within the data set";
    }

    /// <summary>Zero stands for none.</summary>
    private static Time? Microseconds(long? count) => count > 0 ? new Time(count.Value * 1_000_000) : null;

    private long? Number(XElement? element, string attribute, uint largest = uint.MaxValue) => Text(element, attribute) switch
    {
        null => null,
        var text when uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out uint number) && number <= largest => number,
        var text => throw new InputException(
            [PlaceOf(element!).Problem($"{attribute} is \"{text}\". Give a whole number up to {largest}.")]),
    };

    private Place PlaceOf(IXmlLineInfo element) => new(path, element.LineNumber, element.LinePosition);
}
