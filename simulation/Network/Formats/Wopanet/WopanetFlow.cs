using System.Xml.Linq;

namespace TrainNetLab;

/// <summary>A WOPANet flow: its paths, and periodic frames whose jitter lets them bunch exactly as its arrival curve does.</summary>
internal sealed class WopanetFlow
{
    /// <summary>What xTFA adds to a payload unless told; and AFDX's overhead, which includes the preamble and the gap.</summary>
    private const int UsualOverhead = 16, AfdxOverhead = 67;

    private const int UsualLargestFrame = 1_518;

    private readonly WopanetFile file;

    public WopanetFlow(WopanetFile file, XElement element)
    {
        (this.file, Element, Name) = (file, element, file.Text(element, "name"));
        string source = file.Text(element, "source");
        Paths = [.. element.Elements("target").Select(target => target.Elements("path").Select(step => file.Text(step, "node"))
            .SkipWhile(node => node == source).Prepend(source).ToList())];
        if (Paths.Count == 0 || Paths.Exists(path => path.Count < 2))
            file.Report(element, $"flow {Name} needs a <target> with a <path node=\"…\"/> for each node after its source. Add them.");
        if (element.Attribute("arrival-curve")?.Value == "leaky-bucket" || element.Attribute("period") is null)
            ReadBucket();
        else
            ReadPeriod();
        Deadline = file.Time(element.Attribute("deadline")) is { Picoseconds: > 0 } deadline ? deadline : null;
        Priority = element.Attribute("priority")?.Value.Trim().ToUpperInvariant() switch
        {
            null or "LOW" => "0",
            "HIGH" => "1",
            var number => number,
        };
    }

    public XElement Element { get; }

    public string Name { get; }

    /// <summary>Each target's nodes, from the source on.</summary>
    public List<List<string>> Paths { get; }

    public Size Frame { get; private set; }

    public Time Period { get; private set; }

    public Time Jitter { get; private set; }

    public Time? Deadline { get; }

    public string Priority { get; }

    private static Time Picoseconds(decimal count) => new((long)Math.Min(Math.Ceiling(count), 2 * Time.Horizon));

    private void ReadBucket()
    {
        if (file.Bytes(file.Find("lb-burst", Element)) is not { } burst
            || file.BitsPerSecond(file.Find("lb-rate", Element)) is not (> 0 and var rate))
        {
            file.Report(Element, $"flow {Name} has no arrival curve. Give it a period, or an lb-burst and an lb-rate above zero.");
            return;
        }
        ReadFrame(Math.Min(burst, UsualLargestFrame));
        if (burst < Frame.Bytes)
            file.Warn(Element, "a burst that is smaller than its flow's frame is raised to one frame.");
        Period = Picoseconds(Frame.Bytes * 8m * Time.PerSecond / Math.Max(rate, 1e-6m));
        Jitter = Picoseconds(Math.Min(1e9m, Math.Max(0, (burst / Frame.Bytes) - 1)) * Period.Picoseconds);
    }

    private void ReadPeriod()
    {
        ReadFrame(Wire.SmallestFrame);
        long period = file.Time(Element.Attribute("period"))?.Picoseconds ?? 0;
        decimal together = Math.Max(1, file.Number(Element.Attribute("max-simultaneous-packets")) ?? 1);
        Period = Picoseconds(period / together);
        Jitter = Picoseconds((file.Time(Element.Attribute("jitter"))?.Picoseconds ?? 0) + ((together - 1) * Period.Picoseconds));
    }

    private void ReadFrame(decimal usual)
    {
        decimal overhead = file.Bytes(file.Find("overhead", Element)) ?? UsualOverhead;
        overhead -= overhead == AfdxOverhead ? Wire.Preamble + Wire.Gap : 0;
        decimal? fromPayload = file.Bytes(Element.Attribute("max-payload")) + overhead;
        var stated = fromPayload is null ? file.Find("maximum-packet-size", Element) : Element.Attribute("maximum-packet-size");
        decimal bytes = Math.Ceiling(Math.Max(fromPayload ?? 0, file.Bytes(stated) ?? 0) is > 0 and var largest ? largest : usual);
        if (bytes < Wire.SmallestFrame)
            file.Warn(Element, $"frames are padded to Ethernet's smallest of {Wire.SmallestFrame} B.");
        Frame = new Size((long)Math.Max(Wire.SmallestFrame, bytes));
    }
}
