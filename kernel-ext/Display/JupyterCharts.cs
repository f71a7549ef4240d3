using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET;

namespace TrainNetLab.Interactive;

/// <summary>
/// Shows charts as pictures under Jupyter. There the stock kernel sends Plotly's JSON as a string, which no renderer reads, and
/// plain
/// Jupyter has no such renderer anyway.
/// </summary>
internal static class JupyterCharts
{
    private const string Svg = "image/svg+xml";
    private const double FontSize = 10;

    private static readonly PaperLength Width = 200;

    /// <summary>Jupyter starts the kernel as <c>dotnet interactive jupyter</c>.</summary>
    public static bool AreNeeded => Environment.GetCommandLineArgs() is [_, "jupyter", ..];

    public static void Register()
    {
        Show<GenericChart>(chart => chart);
        Show<Journey>(journey => journey.PlotWaterfall());
    }

    public static string Picture(GenericChart chart)
    {
        var letters = new Lettering(new TextMetrics(), FontSize);
        try
        {
            var model = ChartModel.Of(chart);
            return ChartPrinter.Print(model, ChartTitles.Of(model), letters, Width, height: null).ToString();
        }
        catch (InputException e)
        {
            string text = letters.Wrap(Lettering.Read(Plot.Escape(e.Message)), Width.Points);
            var svg = Sheet.Element("svg", ("viewBox", $"0 0 {Sheet.Number(Width.Points)} {Sheet.Number(letters.Height(text))}"));
            new Sheet(svg).Text(text, letters, (0, 0), (0, 0));
            return Sheet.Page(svg, text, Width.Points, letters.Height(text), letters.Fonts).ToString();
        }
    }

    private static void Show<T>(Func<T, GenericChart> chart)
    {
        Formatter.Register<T>(value => Picture(chart(value)), Svg);
        Formatter.SetPreferredMimeTypesFor(typeof(T), Svg, PlainTextFormatter.MimeType);
    }
}
