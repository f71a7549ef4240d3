using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using SimSharp;

namespace TrainNetLab;

/// <summary>What a call can depend on, or do, beyond its arguments.</summary>
internal enum Reach
{
    Nothing,

    /// <summary>It reads what no run changes, and what cannot be named: a clock, a file.</summary>
    Surroundings,
    Anything,
}

/// <summary>What is known of .NET, SimSharp and the lab, whose code a review does not read. What is not listed may do anything.</summary>
internal static class KnownCode
{
    private static readonly string? Runtime = Path.GetDirectoryName(typeof(object).Assembly.Location);

#pragma warning disable RS0030 // The lab draws nothing from it, but a user's code may.
    private static readonly Type Generator = typeof(Random);
#pragma warning restore RS0030

    private static readonly HashSet<string> PureNamespaces =
    [
        "System.Buffers.Binary", "System.Collections", "System.Collections.Frozen", "System.Collections.Generic",
        "System.Collections.Immutable", "System.Collections.ObjectModel", "System.Numerics", "System.Text",
    ];

    private static readonly HashSet<Type> PureTypes =
    [
        typeof(object), typeof(ValueType), typeof(string), typeof(decimal), typeof(Half), typeof(Int128), typeof(UInt128), typeof(Enum),
        typeof(Math), typeof(MathF), typeof(Convert), typeof(BitConverter), typeof(Array), typeof(Enumerable), typeof(IGrouping<,>),
        typeof(ILookup<,>), typeof(Nullable<>), typeof(Span<>), typeof(ReadOnlySpan<>), typeof(Memory<>), typeof(ReadOnlyMemory<>),
        typeof(MemoryExtensions), typeof(Index), typeof(Range), typeof(TimeSpan), typeof(DateTime), Generator, typeof(HashCode),
        typeof(Tuple), typeof(IDisposable), typeof(IComparable), typeof(IComparable<>), typeof(IEquatable<>),
        typeof(DefaultInterpolatedStringHandler), .. TypesOfARun(),
    ];

    private static readonly HashSet<string> PureMethods =
    [
        "Type.GetTypeFromHandle", "Type.op_Equality", "Type.op_Inequality", "MemberInfo.get_Name", "CultureInfo.get_InvariantCulture",
        "RuntimeHelpers.InitializeArray", "RuntimeHelpers.CreateSpan", "RuntimeHelpers.GetSubArray",
        "RuntimeHelpers.EnsureSufficientExecutionStack", "CollectionsMarshal.SetCount", "CollectionsMarshal.AsSpan",
        "ImmutableCollectionsMarshal.AsImmutableArray",
    ];

    /// <summary>The collections that can be changed, and that several threads may read at once.</summary>
    private static readonly HashSet<Type> Collections =
    [
        typeof(List<>), typeof(Dictionary<,>), typeof(HashSet<>), typeof(Queue<>), typeof(Stack<>), typeof(SortedDictionary<,>),
        typeof(SortedList<,>), typeof(SortedSet<>),
    ];

    private static readonly string[] Readers =
    [
        "get_", "Get", "Contains", "TryGetValue", "IndexOf", "LastIndexOf", "BinarySearch", "Find", "Exists", "Peek", "TryPeek", "ToArray",
        "ForEach", "ConvertAll", "TrueForAll",
    ];

    public static bool IsUsers(Type type) => !type.HasElementType && type.Assembly != typeof(Simulation).Assembly && !IsLabs(type)
        && Path.GetDirectoryName(type.Assembly.Location) != Runtime;

    public static bool IsCollection(Type type) => Collections.Contains(Definition(type));

    /// <summary>Whether no run can change an object of a type that is not the user's, other than through what it holds.</summary>
    public static bool IsConstant(Type type) => (IsLabs(type) || IsPure(type)) && !type.IsAssignableTo(typeof(IEnumerator))
        && !type.IsAssignableTo(Generator) && !LetsWriteThrough(type)
        && (type.IsValueType || FieldsOf(type).All(field => field.IsInitOnly));

    public static IEnumerable<FieldInfo> FieldsOf(Type? type) => type is null ? [] : FieldsOf(type.BaseType).Concat(
        type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
            .OrderBy(field => field.MetadataToken));

    public static Reach ReachOf(MethodBase callee, MethodBase? caller)
    {
        var (type, name) = (callee.DeclaringType!, callee.Name);
        bool isSeedless = callee.IsConstructor && callee.GetParameters() is [];
        return true switch
        {
            // Hash codes differ from one process to the next. Records and iterators use these two to no such effect.
            _ when name == nameof(GetHashCode) || type == typeof(HashCode) =>
                caller?.Name == nameof(GetHashCode) ? Reach.Nothing : Reach.Surroundings,
            _ when name == "get_CurrentManagedThreadId" =>
                caller is { Name: not "MoveNext" } && caller.DeclaringType!.IsAssignableTo(typeof(IEnumerator))
                    ? Reach.Nothing
                    : Reach.Surroundings,
            _ when (type == typeof(DateTime) && name is "get_Now" or "get_UtcNow" or "get_Today" or "ToLocalTime" or "ToUniversalTime")
                || (type == typeof(File) && name.StartsWith("Read", StringComparison.Ordinal))
                || (type == typeof(Thread) && name is "Sleep" or "SpinWait" or "get_CurrentThread" or "get_ManagedThreadId")
                || (type == Generator && (isSeedless || name == "get_Shared")) || (type == typeof(Enumerable) && name == "Shuffle")
                || (type.IsAssignableTo(typeof(IRandom)) && isSeedless) || type == typeof(Stopwatch) || type == typeof(Guid) =>
                Reach.Surroundings,
            _ when type.Assembly == typeof(Simulation).Assembly =>
                name == "Log" || (callee.IsConstructor && type.IsAssignableTo(typeof(Simulation))) ? Reach.Anything : Reach.Nothing,
            _ when IsLabs(type) => type.IsValueType || type == typeof(Quantities) || (IsPure(type) && !callee.IsStatic)
                || (callee.IsSpecialName && !callee.IsConstructor) || name == "<Clone>$" ? Reach.Nothing : Reach.Anything,
            _ when name == "RegisterProvider" => Reach.Anything,
            _ => IsPure(type) || PureMethods.Contains($"{type.Name}.{name}") ? Reach.Nothing : Reach.Anything,
        };
    }

    /// <summary>Whether a method might change an array or a collection that it is given as a parameter, or else is called on.</summary>
    public static bool MayChange(MethodBase callee, ParameterInfo? parameter)
    {
        var (type, owner) = (Definition(parameter?.ParameterType ?? callee.DeclaringType!), callee.DeclaringType!);
        bool onlyReads = type == typeof(object) || type == typeof(IEnumerable) || type == typeof(IEnumerable<>)
            || IsReadOnly(type) || IsReadOnly(callee is MethodInfo method ? method.ReturnType : owner) || IsLabs(owner)
            || owner == typeof(Enumerable) || (owner == typeof(string) && callee.Name != "CopyTo")
            || (callee.Name is not ("GetBytes" or "GetChars" or "GetAlternateLookup")
                && Readers.Any(start => callee.Name.StartsWith(start, StringComparison.Ordinal)));
        return !onlyReads;

        static bool IsReadOnly(Type type) => type.Name.TrimStart('I').StartsWith("ReadOnly", StringComparison.Ordinal);
    }

    /// <summary>Whether a call adds to a count or a collection that is made for threads, and learns nothing from it.</summary>
    public static bool IsTally(Instruction call) =>
        call is { IsCall: true, Operand: MethodInfo { DeclaringType: { } type, Name: var name } }
        && call.Uses.All(use => use.User.Kind == "pop") && call.Inputs is [var targets, ..]
        && targets.All(target => target.Operand is FieldInfo field && IsUsers(field.DeclaringType!))
        && (type == typeof(Interlocked)
            ? name is "Increment" or "Decrement" or "Add"
            : type.Namespace == typeof(ConcurrentBag<>).Namespace && type.Name.StartsWith("Concurrent", StringComparison.Ordinal)
                && name is "Add" or "TryAdd" or "Enqueue" or "set_Item");

    private static bool IsLabs(Type type) => type.Assembly == typeof(Scenario).Assembly || type.Assembly.FullName!.StartsWith(
        "TrainNetLab.Wayside,", StringComparison.Ordinal);

    private static bool IsPure(Type type) => type.IsPrimitive || type.IsArray || PureTypes.Contains(Definition(type))
        || PureNamespaces.Contains(type.Namespace ?? "") || type.IsAssignableTo(typeof(ITuple)) || type.IsAssignableTo(typeof(Exception))
        || type.IsSubclassOf(typeof(MulticastDelegate)) || type.IsAssignableTo(typeof(StringComparer))
        || (type.DeclaringType is { } outer && IsPure(outer));

    /// <summary>Whether it has no field that changes, and may yet change the array or the collection that it wraps.</summary>
    private static bool LetsWriteThrough(Type type) => Definition(type) == typeof(Memory<>)
        || (type.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true
        && Definition(type) != typeof(KeyValuePair<,>)
            && !type.Name.StartsWith("ReadOnly", StringComparison.Ordinal) && !type.Name.Contains("Comparer"));

    private static Type Definition(Type type) => type.IsGenericType ? type.GetGenericTypeDefinition() : type;

    /// <summary>The lab's classes that a process or a discipline is handed. Each object belongs to one run.</summary>
    private static HashSet<Type> TypesOfARun()
    {
        HashSet<Type> types = [];
        Queue<Type> next = new([typeof(NodeContext), typeof(QueueDiscipline)]);
        while (next.TryDequeue(out var type))
        {
            if (type.Assembly != typeof(Scenario).Assembly || type.IsAssignableTo(typeof(Experiment)) || !types.Add(type))
                continue;
            foreach (var method in type.GetMethods(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic))
            {
                if (method.IsPublic || method.IsFamily)
                    next.Enqueue(method.ReturnType);
            }
        }
        return types;
    }
}
