using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Host.Mef;
using Microsoft.CodeAnalysis.Scripting;
using Microsoft.DotNet.Interactive.CSharp;

namespace TrainNetLab.Host;

/// <summary>All that the lab needs of the C# kernel's private parts. Its version is pinned, and tests use each of these.</summary>
internal static class KernelInternals
{
    /// <summary>Makes a kernel whose workspace has only what running cells needs. It takes Roslyn's default host, and no other.</summary>
    public static CSharpKernel NewKernel()
    {
        var defaultHost = typeof(MefHostServices).GetProperty(nameof(MefHostServices.DefaultHost))!;
        defaultHost.SetValue(null, RoslynHosts.ForRunning());
        var kernel = new CSharpKernel();
        defaultHost.SetValue(null, null);
        return kernel;
    }

    /// <summary>The kernel's own language requests wait behind a running cell; Roslyn's workspace does not.</summary>
    public static Workspace Workspace(CSharpKernel kernel) => (Workspace)Field("_workspace").GetValue(kernel)!;

    /// <summary>A cell that throws keeps its variables, but the kernel leaves them out of its workspace.</summary>
    public static Task DeclareFailedCellAsync(CSharpKernel kernel)
    {
        var workspace = Workspace(kernel);
        return (Task)workspace.GetType().GetMethod("UpdateWorkspaceAsync")!.Invoke(workspace, [kernel.ScriptState])!;
    }

    /// <summary>Lets an exception name the line of the cell that threw it.</summary>
    public static void EmitLineNumbers(CSharpKernel kernel)
    {
        var field = Field("_scriptOptions");
        var options = (ScriptOptions)field.GetValue(kernel)!;
        field.SetValue(kernel, options.WithEmitDebugInformation(true).WithFileEncoding(Encoding.UTF8));
    }

    private static FieldInfo Field(string name) => typeof(CSharpKernel).GetField(name, BindingFlags.Instance | BindingFlags.NonPublic)!;
}
