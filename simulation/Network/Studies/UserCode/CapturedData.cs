using System.Collections;
using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.InteropServices;

namespace TrainNetLab;

/// <summary>
/// Hashes the objects that all runs of some code share. Of a user's object it follows only the fields that the code reads, since a
/// notebook's variables are all fields of one.
/// </summary>
internal sealed class CapturedData(Fingerprinter hash, CodeReview review)
{
    private const int MostObjects = 2_000_000;

    private readonly Dictionary<object, int> numbers = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Type, List<object>> users = [];
    private readonly Dictionary<Type, List<FieldInfo>> followed = [];
    private readonly Dictionary<Type, FieldInfo[]> wholes = [];
    private readonly Queue<(object? Owner, FieldInfo? Field, string Name)> unread = [];

    /// <summary>How many values were read one by one.</summary>
    public long Values { get; private set; }

    /// <summary>The fields that the code reads.</summary>
    public HashSet<FieldInfo> Fields { get; } = [];

    /// <summary>The types of the shared arrays and collections, each with the name of a variable that leads to one.</summary>
    public Dictionary<Type, string> Collections { get; } = [];

    /// <summary>Whether some shared object is of this type of the user's.</summary>
    public bool Holds(Type type) => users.ContainsKey(type) || (wholes.ContainsKey(type) && KnownCode.IsUsers(type));

    public void Add(object root) => Add(root, "its data");

    /// <summary>Reads a field of every shared object that has it, now or later.</summary>
    public void Follow(FieldInfo field)
    {
        if (!Fields.Add(field))
            return;
        if (!field.IsStatic)
            ListOf(followed, field.DeclaringType!).Add(field);
        foreach (object? owner in field.IsStatic ? [null!] : users.GetValueOrDefault(field.DeclaringType!, []))
            unread.Enqueue((owner, field, CodeNames.Of(field)));
    }

    /// <summary>Reads one more field or object. False if none is left.</summary>
    public bool ReadNext()
    {
        if (!unread.TryDequeue(out var next))
            return false;
        hash.Add(next.Owner is null ? -1 : numbers[next.Owner]);
        if (next.Field is null)
        {
            AddContents(next.Owner!, next.Name);
            return true;
        }
        review.Mention(next.Field);
        Add(next.Field.GetValue(next.Owner), next.Name);
        return true;
    }

    private static List<T> ListOf<T>(Dictionary<Type, List<T>> lists, Type type) =>
        CollectionsMarshal.GetValueRefOrAddDefault(lists, type, out _) ??= [];

    private static SharedStateException Unknown(Type type, string name) => new($"shares {name}, of type {CodeNames.Of(type)}");

    private void Add(object? value, string name)
    {
        Values++;
        review.Mention(value?.GetType() ?? typeof(void));
        switch (value)
        {
            case null or Origin:
                break;
            case nint or nuint or Pointer:
                throw Unknown(value.GetType(), name);
            case string text:
                hash.Add(MemoryMarshal.AsBytes(text.AsSpan()));
                break;
            case double or float:
                hash.Add(BitConverter.DoubleToInt64Bits(value as double? ?? (float)value));
                break;
            case Enum number:
                hash.Add(number.ToString("D"));
                break;
            case IConvertible number when number.GetType().IsPrimitive:
                hash.Add(number.ToString(null));
                break;
            case Type type:
                review.Mention(type);
                break;
            case ValueType:
                AddContents(value, name);
                break;
            default:
                if (numbers.TryAdd(value, numbers.Count))
                    unread.Enqueue((value, null, name));
                hash.Add(numbers[value]);
                if (numbers.Count > MostObjects)
                    throw new SharedStateException($"shares over {MostObjects:N0} objects");
                break;
        }
    }

    private void AddContents(object value, string name)
    {
        var type = value.GetType();
        if (value is Delegate function)
        {
            AddEach(function.GetInvocationList(), one => AddCall(one, name));
        }
        else if (value is Array array)
        {
            if (array.Length > 0)
                Collections.TryAdd(type, name);
            AddElements(array, name);
        }
        else if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ImmutableArray<>))
        {
            AddElements(KnownCode.FieldsOf(type).Single().GetValue(value) as Array, name);
        }
        else if (KnownCode.IsCollection(type)
            || (value is ICollection && type.Namespace is "System.Collections.Immutable" or "System.Collections.Frozen"
            && type.Name != "Builder"))
        {
            if (KnownCode.IsCollection(type))
                Collections.TryAdd(type, name);
            AddEach(type.GetProperties().Where(property => property.Name.EndsWith("Comparer", StringComparison.Ordinal)),
                comparer => Add(comparer.GetValue(value), name));
            AddEach(((IEnumerable)value).Cast<object?>(), item => Add(item, name));
        }
        else if (KnownCode.IsUsers(type) && !type.IsValueType)
        {
            AddUsers(value, name);
        }
        else
        {
            if (!wholes.TryGetValue(type, out var fields))
            {
                bool isPlain = KnownCode.IsUsers(type) ? !type.IsDefined(typeof(System.Runtime.CompilerServices.InlineArrayAttribute))
                    : KnownCode.IsConstant(type);
                wholes[type] = fields = isPlain ? [.. KnownCode.FieldsOf(type)] : throw Unknown(type, name);
            }
            AddEach(fields, field => Add(field.GetValue(value), name));
        }
    }

    private void AddCall(Delegate function, string name)
    {
        review.Mention(function.Method);
        review.NoteCall(function.Method, caller: null);
        if (function.Target is IEnumerable and not string && !KnownCode.IsUsers(function.Method.DeclaringType!)
            && KnownCode.MayChange(function.Method, parameter: null))
        {
            throw new SharedStateException($"changes {name}");
        }
        Add(function.Target, name);
    }

    private void AddUsers(object value, string name)
    {
        for (var type = value.GetType(); type != typeof(object); type = type.BaseType!)
        {
            if (!KnownCode.IsUsers(type))
                throw Unknown(value.GetType(), name);
            ListOf(users, type).Add(value);
            foreach (var field in followed.GetValueOrDefault(type, []))
                unread.Enqueue((value, field, CodeNames.Of(field)));
        }
    }

    private void AddElements(Array? array, string name)
    {
        AddEach(Enumerable.Range(0, array?.Rank ?? 0), rank => hash.Add(array!.GetLowerBound(rank)).Add(array.GetLength(rank)));
        if (array?.GetType().GetElementType() is { IsPrimitive: true } element && element != typeof(nint) && element != typeof(nuint))
            hash.Add(MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(array), Buffer.ByteLength(array)));
        else
            AddEach(array?.Cast<object?>() ?? [], item => Add(item, name));
    }

    /// <summary>Each item is marked, and so is the end, so that no two different sequences hash alike.</summary>
    private void AddEach<T>(IEnumerable<T> items, Action<T> add)
    {
        foreach (var item in items)
        {
            hash.Add(1L);
            add(item);
        }
        hash.Add(0L);
    }
}
