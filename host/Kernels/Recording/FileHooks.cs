using System.Reflection;
using HarmonyLib;
using Microsoft.Win32.SafeHandles;

namespace TrainNetLab.Host;

/// <summary>
/// Lets a kernel see each file that its cells open, by whatever name and through whatever library. .NET has no event for that, so
/// Harmony puts a call in front of the few methods through which all of System.IO passes. Tests use each of them.
/// </summary>
internal static class FileHooks
{
    private const BindingFlags Statics = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    // The runtime's precompiled code has the short ones among these inlined, so their helpers are listed too.
    private static readonly string[] Changers =
    [
        "MoveFile", "ReplaceFile", "CreateDirectory", "MoveDirectory", "RemoveDirectory", "RemoveDirectoryRecursive",
        "RemoveEmptyDirectory",
    ];

    private static readonly Harmony Patcher = new(nameof(TrainNetLab));
    private static readonly Lazy<bool> Installed = new(Install);

    [ThreadStatic]
    private static bool inHook;

    /// <summary>Raised with a full path just before it is opened. What a handler opens itself raises nothing.</summary>
    public static event Action<string, FileMode, FileAccess>? Opening;

    /// <summary>Where changes go in place of the real files, while a notebook is verified.</summary>
    public static ScratchFiles? Scratch { get; private set; }

    /// <summary>
    /// Call it before any other thread opens files. Harmony unpacks a native helper and closes its descriptor twice, and the second
    /// close would strike whatever file had been given that number in between.
    /// </summary>
    public static void UnpackHelper()
    {
        const BindingFlags Any = Statics | BindingFlags.Instance;
        try
        {
            var platform = typeof(Harmony).Assembly.GetType("MonoMod.Core.Platforms.PlatformTriple", throwOnError: true)!;
            var system = platform.GetProperty("System", Any)!;
            system.PropertyType.GetProperty("NativeExceptionHelper", Any)!
                .GetValue(system.GetValue(platform.GetProperty("Current", Any)!.GetValue(null)));
        }
        catch (TargetInvocationException)
        {
            // A platform that cannot be patched has no helper, and TryInstall says so.
        }
    }

    /// <summary>False on a platform where the runtime cannot be patched.</summary>
    public static bool TryInstall() => Installed.Value;

    public static void DivertTo(ScratchFiles scratch)
    {
        Scratch = scratch;
        if (!TryInstall())
            return;
        foreach (var method in typeof(File).Assembly.GetType("System.IO.FileSystem", throwOnError: true)!.GetMethods(Statics))
        {
            if (method.Name == "DeleteFile")
                Patcher.Patch(method, new HarmonyMethod(BeforeDelete));
            else if (Changers.Contains(method.Name) || (method.Name == "CopyFile" && OperatingSystem.IsWindows()))
                Patcher.Patch(method, new HarmonyMethod(BeforeChange));
        }
    }

    private static bool Install()
    {
        try
        {
            var innermost = typeof(SafeFileHandle).GetMethods(Statics).Where(method => method.Name == "Open")
                .MaxBy(method => method.GetParameters().Length);
            Patcher.Patch(innermost, new HarmonyMethod(BeforeOpen));
            return true;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return false;
        }
    }

    // Harmony matches the parameters of these three by name.
    private static void BeforeOpen(ref string fullPath, FileMode mode, FileAccess access) => fullPath = Unhooked(fullPath, path =>
    {
        if (Scratch is { } scratch)
            path = access == FileAccess.Read ? scratch.ToRead(path) : scratch.ToChange(path, mode != FileMode.Create);
        Opening?.Invoke(path, mode, access);
        return path;
    });

    private static void BeforeDelete(ref string fullPath) => fullPath = Unhooked(fullPath, Scratch!.ToDelete);

#pragma warning disable IDE1006 // Harmony's name for all of a method's arguments.
    private static void BeforeChange(object?[] __args)
#pragma warning restore IDE1006
    {
        for (int i = 0; i < __args.Length; i++)
        {
            if (__args[i] is string path)
                __args[i] = Unhooked(path, changed => Scratch!.ToChange(changed));
        }
    }

    private static string Unhooked(string path, Func<string, string> hook)
    {
        if (inHook)
            return path;
        inHook = true;
        try
        {
            return hook(path);
        }
        finally
        {
            inHook = false;
        }
    }
}
