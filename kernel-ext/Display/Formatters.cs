using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET;

namespace TrainNetLab.Interactive;

/// <summary>Tells .NET Interactive how to show the lab's types and Plotly.NET's charts.</summary>
internal static class Formatters
{
    private const string Html = HtmlFormatter.MimeType;
    private const string Text = PlainTextFormatter.MimeType;

    public static void Register(IEnumerable<Type> labTypes)
    {
        foreach (var type in labTypes.Where(type => !type.IsInterface && !type.IsAssignableTo(typeof(IResult))))
        {
            if (TablesProperty(type) is not null)
                ShowAsTables(type, value => (IEnumerable<Table>)TablesProperty(value.GetType())!.GetValue(value)!);
            else if (WritesItself(type) && type != typeof(Table) && type != typeof(Drawing))
                ShowAsText(type, value => value.ToString()!);
        }
        ShowAsTables(typeof(IResult), value => ((IResult)value).Tables);
        ShowAsTables(typeof(Table), value => [(Table)value]);
        ShowAsScenario<Scenario>(scenario => scenario);
        ShowAsScenario<Train>(train => train.ToScenario());
        ShowAsScenario<Formation>(formation => formation.ToScenario());
        ShowAsTables(typeof(FlowResult), value => [ResultTables.Flows(((FlowResult)value).Name, [(FlowResult)value])]);
        ShowAsText(typeof(InputException), value => ((InputException)value).Message);
        Show<Drawing>("image/svg+xml", drawing => drawing.Svg, drawing => drawing.ToString());
        Show<ProgressBar>(Html, bar => bar.Html(), bar => bar.ToString());
        Show<GenericChart>(ChartJson.MimeType, ChartJson.Of, ChartJson.Caption);
        ChartJson.DropDefaultTemplate();
    }

    /// <summary>Whether somebody wrote a <c>ToString</c> for the type, rather than the compiler or nobody.</summary>
    public static bool WritesItself(Type type) =>
        type.GetMethod(nameof(ToString), Type.EmptyTypes) is { DeclaringType: { } owner } method
        && owner != typeof(object) && owner != typeof(ValueType)
        && !method.IsDefined(typeof(CompilerGeneratedAttribute)) && !owner.IsDefined(typeof(CompilerGeneratedAttribute));

    /// <summary>Things that are not results, such as a scenario, show as tables by having this property.</summary>
    private static PropertyInfo? TablesProperty(Type type) =>
        type.GetProperty(nameof(IResult.Tables), BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic) is { } property
        && property.PropertyType.IsAssignableTo(typeof(IEnumerable<Table>)) ? property : null;

    private static void ShowAsTables(Type type, Func<object, IEnumerable<Table>> tables)
    {
        Formatter.Register(type, (value, writer) => writer.Write(TableView.Html(tables(value))), Html);
        Formatter.Register(type, (value, writer) => writer.Write(TableView.Text(tables(value))), Text);
        Formatter.SetPreferredMimeTypesFor(type, Html, Text);
    }

    private static void ShowAsScenario<T>(Func<T, Scenario> scenario) =>
        Show<T>(Html, value => ScenarioView.Html(scenario(value)), value => TableView.Text(ScenarioView.Tables(scenario(value))));

    private static void ShowAsText(Type type, Func<object, string> text)
    {
        Formatter.Register(type, (value, writer) => writer.Write(TableView.Encode(text(value))), Html);
        Formatter.Register(type, (value, writer) => writer.Write(text(value)), Text);
        Formatter.SetPreferredMimeTypesFor(type, Text);
    }

    private static void Show<T>(string mimeType, Func<T, string> rich, Func<T, string> text)
    {
        Formatter.Register(rich, mimeType);
        Formatter.Register(text, Text);
        Formatter.SetPreferredMimeTypesFor(typeof(T), mimeType, Text);
    }
}
