using System.Reflection;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Ends the review of some code. Its message follows "your code", and says why runs could affect each other.</summary>
internal sealed class SharedStateException(string reason) : Exception(reason);

/// <summary>Names members as their author wrote them.</summary>
internal static class CodeNames
{
    public static string Of(MemberInfo member) => member switch
    {
        Type { IsArray: true } => "array",
        Type type => Written(type.Name).Split('`')[0],
        ConstructorInfo => $"new {Of(member.DeclaringType!)}",
        MethodInfo { DeclaringType: { } owner } => $"{Of(owner)}.{Written(member.Name).Replace("get_", "").Replace("set_", "")}",
        _ => Written(member.Name),
    };

    /// <summary>A name without the numbers that depend on what else was compiled, such as a notebook's other cells.</summary>
    public static string Stable(MemberInfo member) =>
        member.Name.Contains("Submission#") || (member.Name.StartsWith('<') && member is not FieldInfo) ? "" : member.Name;

    /// <summary>Whether the compiler keeps a delegate or a constant there, which is the same whichever run makes it.</summary>
    public static bool IsCompilersCache(FieldInfo field) => field.Name.StartsWith("<>9", StringComparison.Ordinal)
        || (field.IsStatic && field.DeclaringType!.Name.StartsWith('<')
        && field.DeclaringType.IsDefined(typeof(CompilerGeneratedAttribute)));

    private static string Written(string name) => name is ['<', not '>', ..] ? name[1..name.IndexOf('>')].TrimStart('<') : name;
}
