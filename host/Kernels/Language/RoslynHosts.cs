using System.Composition.Hosting;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using Microsoft.CodeAnalysis.Host.Mef;

namespace TrainNetLab.Host;

/// <summary>
/// The services of Roslyn's workspaces. Its default host loads every type of six assemblies to find them, which is half of a kernel's
/// start.
/// </summary>
internal static class RoslynHosts
{
    private static readonly string[] Workspaces = ["Microsoft.CodeAnalysis.Workspaces", "Microsoft.CodeAnalysis.CSharp.Workspaces"];
    private static readonly string[] Features = ["Microsoft.CodeAnalysis.Features", "Microsoft.CodeAnalysis.CSharp.Features"];

    /// <summary>Enough to hold cells as projects.</summary>
    public static MefHostServices ForRunning() => Of(Workspaces);

    /// <summary>With completion and hover.</summary>
    public static MefHostServices ForEditing() => Of([.. Workspaces, .. Features]);

    private static MefHostServices Of(string[] assemblies) =>
        MefHostServices.Create(new ContainerConfiguration().WithParts(assemblies.Select(Assembly.Load).SelectMany(Parts))
            .CreateContainer());

    /// <summary>Roslyn marks each of its parts as shared.</summary>
    private static IEnumerable<Type> Parts(Assembly assembly)
    {
        using var file = new PEReader(File.OpenRead(assembly.Location));
        var metadata = file.GetMetadataReader();
        foreach (var attribute in metadata.CustomAttributes.Select(metadata.GetCustomAttribute))
        {
            if (attribute is { Parent.Kind: HandleKind.TypeDefinition, Constructor.Kind: HandleKind.MemberReference }
                && metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor)
                .Parent is { Kind: HandleKind.TypeReference } type
                && metadata.StringComparer.Equals(metadata.GetTypeReference((TypeReferenceHandle)type).Name, "SharedAttribute"))
            {
                yield return assembly.ManifestModule.ResolveType(MetadataTokens.GetToken(attribute.Parent));
            }
        }
    }
}
