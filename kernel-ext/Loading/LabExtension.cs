using System.ComponentModel;
using System.Reflection;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using TrainNetLab.Dependability;

namespace TrainNetLab.Interactive;

/// <summary>Loads the lab into a .NET Interactive kernel. The package's start-up script calls it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class LabExtension
{
    // Aliases, because SimSharp's Environment and Plotly.NET's Frame, Line and Chart would hide other names.
    private const string OtherNames = """
        using System.IO;
        using System.Threading;
        using Plotly.NET.CSharp;
        using Chart = Plotly.NET.CSharp.Chart;
        using GenericChart = Plotly.NET.GenericChart;
        using StyleParam = Plotly.NET.StyleParam;
        using Color = Plotly.NET.Color;
        using Event = SimSharp.Event;
        """;

    /// <summary>The libraries whose experiments a cell can run.</summary>
    internal static Assembly[] Simulations { get; } =
        [typeof(Experiment).Assembly, Assembly.Load("TrainNetLab.Wayside"), Assembly.Load("TrainNetLab.Dependability")];

    /// <summary>Adds the lab's names, tables, charts and magic commands to the C# kernel under <paramref name="root"/>.</summary>
    public static void Load(Kernel root)
    {
        AppDomain.CurrentDomain.AssemblyResolve += UseKernelsFSharp;
        var csharp = root.FindKernels(kernel => kernel is CSharpKernel).Cast<CSharpKernel>().First();
        // The start-up script is itself a cell, and would undo one that ran inside it.
        csharp.DeferCommand(new SubmitCode(Prepare(csharp)));
        if (JupyterCharts.AreNeeded)
            JupyterCharts.Register();
        if (root is CompositeKernel composite && root.FindKernelByName(ScenarioCell.Magic) is null)
            composite.Add(new ScenarioKernel(csharp));
    }

    /// <summary>
    /// Adds the lab's references and formatters, lets Stop end a solver, and returns the code that brings the lab's names into scope.
    /// </summary>
    internal static string Prepare(CSharpKernel csharp)
    {
        Assembly[] lab = [.. Simulations, typeof(Lab).Assembly];
        Type[] types = [.. lab.SelectMany(assembly => assembly.GetExportedTypes())];
        Assembly[] others =
        [
            typeof(SimSharp.Event).Assembly, typeof(Plotly.NET.GenericChart).Assembly, typeof(Plotly.NET.CSharp.Chart).Assembly,
            typeof(DynamicObj.DynamicObj).Assembly, typeof(Microsoft.FSharp.Core.Unit).Assembly,
        ];
        csharp.AddAssemblyReferences(lab.Concat(others).Select(assembly => assembly.Location));
        Formatters.Register(types);
        JourneyPlots.Register();
        Replays.Register();
        Interruption.Source = () => Lab.Cancellation;
        return string.Concat(types.Select(type => $"using {type.Namespace};\n").Distinct()) + OtherNames + "\n";
    }

    /// <summary>
    /// Plotly.NET asks for a later FSharp.Core than the stock kernel holds, and a process can load only one. It uses nothing
    /// that the earlier one lacks, which a test of the package checks.
    /// </summary>
    private static Assembly? UseKernelsFSharp(object? sender, ResolveEventArgs request) =>
        request.Name.StartsWith("FSharp.Core,", StringComparison.Ordinal) ? Assembly.Load("FSharp.Core") : null;
}
