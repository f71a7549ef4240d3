using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace TrainNetLab;

/// <summary>
/// Reads all the code that an experiment's processes and disciplines can reach, and all the data that this code reads, to tell whether
/// its runs are independent of each other, and to name it. Wherever it cannot be sure, the answer is no.
/// </summary>
internal sealed class CodeReview
{
    private const int MostMethods = 5_000;

    private readonly Fingerprinter hash = new();
    private readonly Dictionary<MemberInfo, int> numbers = [];
    private readonly Queue<MethodBase> unread = [];
    private readonly List<Instruction> code = [];
    private readonly HashSet<FieldInfo> tallies = [];
    private readonly CapturedData data;

    private CodeReview() => data = new CapturedData(hash, this);

    /// <summary>Why runs could affect each other, to follow "your code"; null if they cannot.</summary>
    public string? Shares { get; private set; }

    /// <summary>Why a stored run could not stand in for a new one, likewise; null if it could.</summary>
    public string? Unrepeatable { get; private set; }

    /// <summary>
    /// A hash of the experiment, the code and the data. It is the same in another session, and whatever else has been compiled.
    /// </summary>
    public string Name => hash.Whole;

    /// <inheritdoc cref="CapturedData.Values"/>
    public long Values => data.Values;

    /// <summary>How long the review took.</summary>
    public double Seconds { get; private set; }

    public static CodeReview Of(Experiment experiment)
    {
        long started = Stopwatch.GetTimestamp();
        var review = new CodeReview();
        try
        {
            review.Read(experiment);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            review.Shares = e is SharedStateException ? e.Message : $"cannot be examined ({e.GetBaseException().Message.TrimEnd('.')})";
        }
        review.Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return review;
    }

    /// <summary>Why the runs of some experiments could affect each other; null if they cannot.</summary>
    public static string? SharedBy(IReadOnlyList<CodeReview> reviews) =>
        reviews.Select(review => review.Shares).FirstOrDefault(reason => reason is not null)
        ?? reviews.SelectMany(review => review.tallies).Intersect(reviews.SelectMany(review => review.data.Fields))
            .Select(field => $"changes {CodeNames.Of(field)}").FirstOrDefault();

    /// <summary>Hashes a type. A user's is described at its first mention, with the methods that others may call on it.</summary>
    public void Mention(Type type)
    {
        if (!IsFirstMention(type))
            return;
        bool isUsers = KnownCode.IsUsers(type);
        hash.Add(type.HasElementType ? type.Name[type.GetElementType()!.Name.Length..]
            : isUsers ? $"{CodeNames.Stable(type)} {type.Attributes}" : $"{type.Namespace} {type.DeclaringType?.Name} {type.Name}");
        MentionAll(type.HasElementType ? [type.GetElementType()!] : type.GetGenericArguments(), Mention);
        if (!isUsers)
            return;
        MentionAll(type.BaseType is { } parent ? [parent, .. type.GetInterfaces()] : type.GetInterfaces(), Mention);
        if (type.IsValueType)
            MentionAll(KnownCode.FieldsOf(type), Mention);
        if (type.IsEnum)
        {
            hash.Add($"{type.IsDefined(typeof(FlagsAttribute))} "
                + $"{string.Join(',', Enum.GetValues(type).Cast<Enum>().Select(one => $"{one} {one:D}"))}");
        }
        if (type.IsExplicitLayout && !type.Name.StartsWith("__StaticArrayInit", StringComparison.Ordinal))
            throw new SharedStateException($"lays {CodeNames.Of(type)} out by hand");
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        MentionAll(type.GetMethods(Own).Where(method => method.IsVirtual).OrderBy(method => method.MetadataToken), Mention);
        if (!type.IsInterface)
            MentionAll(type.GetInterfaces().SelectMany(face => type.GetInterfaceMap(face).TargetMethods), Mention);
    }

    /// <summary>Hashes a method. A user's is read later.</summary>
    public void Mention(MethodBase method)
    {
        if (!IsFirstMention(method))
            return;
        var type = method.DeclaringType ?? throw new SharedStateException("is compiled as it runs");
        Mention(type);
        hash.Add(CodeNames.Stable(method)).Add((long)method.Attributes);
        MentionAll(method.GetParameters().Select(parameter => parameter.ParameterType), Mention);
        MentionAll(method is MethodInfo info ? [info.ReturnType, .. info.GetGenericArguments()] : Type.EmptyTypes, Mention);
        if (type.Name == "<PrivateImplementationDetails>")
            hash.Add(method.Name);
        else if (KnownCode.IsUsers(type) && !method.IsAbstract && !type.IsSubclassOf(typeof(Delegate)))
            unread.Enqueue(method);
    }

    public void Mention(FieldInfo field)
    {
        if (!IsFirstMention(field))
            return;
        hash.Add(CodeNames.IsCompilersCache(field) && field.Name.StartsWith('<') ? "" : CodeNames.Stable(field));
        MentionAll([field.DeclaringType!, field.FieldType], Mention);
    }

    /// <summary>Takes note of a call, or of a delegate, to what may be a method of .NET, SimSharp or the lab.</summary>
    public void NoteCall(MethodBase callee, MethodBase? caller)
    {
        var reach = KnownCode.IsUsers(callee.DeclaringType!) ? Reach.Nothing : KnownCode.ReachOf(callee, caller);
        if (reach == Reach.Anything)
            throw new SharedStateException($"calls {CodeNames.Of(callee)}");
        if (reach == Reach.Surroundings || (callee.Name == nameof(GetHashCode) && caller?.Name != callee.Name))
            Unrepeatable ??= $"calls {CodeNames.Of(callee)}";
    }

    private void Read(Experiment experiment)
    {
        var packed = ExperimentCatalog.Pack(experiment);
        hash.Add($"{RuntimeInformation.FrameworkDescription} {RuntimeInformation.RuntimeIdentifier} {packed.Kind}").Add(packed.Json);
        MentionAll(experiment.UserCode, data.Add);
        for (int methods = 0; data.ReadNext() || unread.Count > 0;)
        {
            if (!unread.TryDequeue(out var method))
                continue;
            if (++methods > MostMethods || method.ContainsGenericParameters)
                throw new SharedStateException($"cannot be followed into {CodeNames.Of(method)}");
            Read(method);
        }
        new SharedWrites(code, data).Check();
    }

    private void Read(MethodBase method)
    {
        var steps = MethodCode.Of(method);
        var body = method.GetMethodBody()!;
        Mention(method);
        MentionAll(body.LocalVariables, local => Mention(local.LocalType));
        MentionAll(body.ExceptionHandlingClauses, clause =>
        {
            hash.Add($"{clause.Flags} {clause.TryOffset} {clause.TryLength} {clause.HandlerOffset} {clause.HandlerLength}");
            Mention(clause.Flags == ExceptionHandlingClauseOptions.Clause ? clause.CatchType! : typeof(void));
        });
        MentionAll(steps, Read);
        code.AddRange(steps);
    }

    private void Read(Instruction step)
    {
        hash.Add(step.Code.Value);
        switch (step.Operand)
        {
            case Type type:
                Mention(type);
                break;
            case MethodBase callee:
                Mention(callee);
                if (!KnownCode.IsTally(step))
                    NoteCall(callee, step.Method);
                break;
            case FieldInfo field:
                Mention(field);
                NoteAccess(step, field);
                break;
            case int[] targets:
                hash.Add(MemoryMarshal.AsBytes(targets.AsSpan()));
                break;
            case string text:
                hash.Add(MemoryMarshal.AsBytes(text.AsSpan()));
                break;
            case long number:
                hash.Add(number);
                break;
        }
    }

    private void NoteAccess(Instruction step, FieldInfo field)
    {
        if (step.Kind is "stfld" or "stsfld" or "ldtoken" || CodeNames.IsCompilersCache(field))
            return;
        if (step.Uses.Count > 0 && step.Uses.All(use => use.Input == 0 && KnownCode.IsTally(use.User)))
        {
            tallies.Add(field);
            Unrepeatable ??= $"adds to {CodeNames.Of(field)}";
        }
        else if (field.IsStatic || KnownCode.IsUsers(field.DeclaringType!))
        {
            data.Follow(field);
        }
    }

    /// <summary>Hashes a member's number in the order of first mention, which stands for it from then on.</summary>
    private bool IsFirstMention(MemberInfo member)
    {
        bool isFirst = numbers.TryAdd(member, numbers.Count);
        hash.Add(numbers[member]);
        return isFirst;
    }

    private void MentionAll<T>(IEnumerable<T> items, Action<T> mention)
    {
        List<T> all = [.. items];
        hash.Add(all.Count);
        all.ForEach(mention);
    }
}
