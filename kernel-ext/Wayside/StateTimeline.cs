using TrainNetLab.Wayside;
using GenericChart = Plotly.NET.GenericChart;

namespace TrainNetLab.Interactive;

/// <summary>Draws a trace's states over time: a row for each device, path or output, and one for the faults.</summary>
internal static class StateTimeline
{
    private const string Amber = "#e08a1e", Blue = "#3b82d9", FaultsRow = "faults";

    public static GenericChart Draw(ProtocolTrace trace, Time from, Time end)
    {
        var (unit, perUnit) = end < 1.Seconds() ? ("ms", 1.Milliseconds()) : ("s", 1.Seconds());
        var spells = Spells(trace, from, end).ToList();
        var struck = trace.Messages.Where(m => m.Fault is not null && m.Sent >= from && m.Sent <= end).ToList();
        List<string> rows = [.. struck.Take(1).Select(_ => FaultsRow), .. trace.States.Select(change => change.Subject).Distinct()];
        var plot = new Plot(
            $"{trace.Name}: states over time" + (trace.IsCutShort && end == trace.End ? ", until the trace was full" : ""),
            new Axis("Time", unit) { Range = (from / perUnit, end / perUnit) },
            new Axis("") { More = new { categoryorder = "array", categoryarray = rows.Select(Plot.Escape).Reverse().ToArray() } })
        {
            Height = WaysidePlots.HeightOf(rows.Count),
            More = new { barmode = "overlay", bargap = 0.25, showlegend = true, uniformtext = new { minsize = 11, mode = "hide" } },
        };
        foreach (var state in spells.GroupBy(spell => (spell.Change.Health, spell.Change.State)).OrderBy(group => group.Key.Health))
        {
            plot.Bars(state.Key.State, state.Select(s => (s.End - s.Start) / perUnit), state.Select(s => s.Change.Subject), new Look
            {
                Horizontal = true,
                Colour = ColourOf(state.Key.Health),
                Hover = state.Select(s => $"{s.Change.State} from {s.Start / perUnit:0.###} to {s.End / perUnit:0.###} {unit}"),
                More = new
                {
                    @base = state.Select(s => Plot.Round(s.Start / perUnit)).ToArray(),
                    text = Plot.Escape(state.Key.State),
                    textposition = "inside",
                    insidetextanchor = "middle",
                    textangle = 0,
                    textfont = new { color = "#fff", size = 11 },
                    hoverinfo = "text",
                },
            });
        }
        foreach (var threat in struck.GroupBy(message => message.Fault!.Value))
        {
            plot.Points(threat.Key.Word(), threat.Select(m => m.Sent / perUnit), threat.Select(_ => FaultsRow), new Look
            {
                Hover = threat.Select(m => $"{threat.Key.Word()} of {m.Label} on {m.Channel}"),
                More = new { hoverinfo = "text", marker = new { color = Palette.Bad, size = 9, symbol = SymbolOf(threat.Key) } },
            });
        }
        return plot.ToChart();
    }

    public static string ColourOf(Health health) => health switch
    {
        Health.Working => Palette.Good,
        Health.Neutral => Blue,
        Health.Degraded => Amber,
        _ => Palette.Bad,
    };

    private static string SymbolOf(Threat threat) => threat switch
    {
        Threat.Repetition => "square",
        Threat.Deletion => "x",
        Threat.Insertion => "cross",
        Threat.Reordering => "diamond",
        Threat.Corruption => "star",
        Threat.Masquerade => "hourglass",
        _ => "triangle-right",
    };

    private static IEnumerable<(StateChange Change, Time Start, Time End)> Spells(ProtocolTrace trace, Time from, Time end) =>
        trace.States.GroupBy(change => change.Subject)
            .SelectMany(changes => changes.Zip(changes.Skip(1).Select(next => next.At).Append(end)))
            .Select(x => (x.First, Start: x.First.At > from ? x.First.At : from, End: x.Second < end ? x.Second : end))
            .Where(spell => spell.Start < spell.End);
}
