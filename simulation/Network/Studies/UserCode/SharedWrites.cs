using System.Reflection;

namespace TrainNetLab;

/// <summary>
/// Looks for an instruction that might change what runs share. Any object of a type that is shared counts as shared, unless the code
/// can be seen to have made it.
/// </summary>
internal sealed class SharedWrites(List<Instruction> code, CapturedData data)
{
    private readonly ILookup<FieldInfo, Instruction> ofField =
        code.Where(step => step.Operand is FieldInfo).ToLookup(step => (FieldInfo)step.Operand!);

    /// <summary>Throws a <see cref="SharedStateException"/> if there is one.</summary>
    public void Check()
    {
        foreach (var step in code)
        {
            if (ChangedBy(step) is { } name)
                throw new SharedStateException($"may change {name}");
        }
    }

    /// <summary>Whether an address is only read from.</summary>
    private static bool IsOnlyRead(Instruction address) => address.Uses.All(use => use.User switch
    {
        { Kind: "ldfld" or "ldobj" or "ldind" or "pop" } => true,
        { Kind: "ldflda" } inner => IsOnlyRead(inner),
        { IsCall: true, Operand: MethodBase callee } call => call.ParameterAt(use.Input) is { } parameter
            ? IsMarkedReadOnly(parameter.CustomAttributes) || (use.Input == 0 && KnownCode.IsTally(call))
            : !callee.IsConstructor && (!KnownCode.IsUsers(callee.DeclaringType!) || IsMarkedReadOnly(callee.CustomAttributes)
                || IsMarkedReadOnly(callee.DeclaringType!.CustomAttributes)),
        _ => false,
    });

    private static bool IsMarkedReadOnly(IEnumerable<CustomAttributeData> attributes) =>
        attributes.Any(attribute => attribute.AttributeType.Name is "IsReadOnlyAttribute" or "RequiresLocationAttribute");

    private string? ChangedBy(Instruction step) => step switch
    {
        { Kind: "ldflda" or "ldsflda" or "ldelema" } when IsOnlyRead(step) => null,
        { Kind: "stfld" or "ldflda" or "stsfld" or "ldsflda", Operand: FieldInfo field } =>
            !field.IsInitOnly && !CodeNames.IsCompilersCache(field)
                && (field.IsStatic || (data.Holds(field.DeclaringType!) && !IsNew(step.Inputs, 0)))
                ? CodeNames.Of(field)
                : null,
        { Kind: "stelem" or "ldelema" } when !IsNew(step.Inputs, 0) => Shared(type => type.IsSZArray && Fits(step, type.GetElementType()!)),
        { Operand: MethodBase callee } when !KnownCode.IsUsers(callee.DeclaringType!) => ChangedByCall(step, callee),
        _ => null,
    };

    /// <summary>
    /// An instruction names the type of its array's elements, or only says whether they are references, or whole numbers.
    /// </summary>
    private static bool Fits(Instruction store, Type element) => store.Operand is Type named
        ? named.MakeArrayType().IsAssignableFrom(element.MakeArrayType())
        : store.Code.Name switch
        {
            "stelem.ref" => !element.IsValueType,
            "stelem.r8" or "stelem.r4" => element == typeof(double) || element == typeof(float),
            _ => element.IsEnum || (element.IsPrimitive && element != typeof(double) && element != typeof(float)),
        };

    /// <summary>A method that is made into a delegate has no inputs here, so any of them may be shared.</summary>
    private string? ChangedByCall(Instruction step, MethodBase callee)
    {
        ParameterInfo?[] parameters = [.. callee.IsStatic || step.Kind == "newobj" ? [] : new ParameterInfo?[1], .. callee.GetParameters()];
        return parameters.Select((parameter, input) => !KnownCode.MayChange(callee, parameter) || (step.IsCall && IsNew(step.Inputs, input))
                ? null
                : Shared((parameter?.ParameterType ?? callee.DeclaringType!).IsAssignableFrom))
            .FirstOrDefault(name => name is not null);
    }

    private string? Shared(Func<Type, bool> fits) => data.Collections.FirstOrDefault(shared => fits(shared.Key)).Value;

    /// <summary>Whether an input is sure to be an object that its run has made. Code that is never reached has no inputs.</summary>
    private bool IsNew(List<HashSet<Instruction>> inputs, int input, HashSet<Instruction>? seen = null)
    {
        seen ??= [];
        return inputs.Count == 0 || inputs[input].All(source => !seen.Add(source) || source switch
        {
            { Kind: "newobj" or "newarr" or "ldnull" or "ldloca" } => true,
            { Kind: "ldarg", Slot: 0, Method.IsConstructor: true } => true,
            { Kind: "castclass" or "isinst" } => IsNew(source.Inputs, 0, seen),
            { Kind: "ldloc" } => MethodCode.Of(source.Method).Where(step => step.Kind is "stloc" or "ldloca" && step.Slot == source.Slot)
                .All(step => step.Kind == "stloc" && IsNew(step.Inputs, 0, seen)),
            { Kind: "ldfld", Operand: FieldInfo field } => KnownCode.IsUsers(field.DeclaringType!) && !data.Holds(field.DeclaringType!)
                && ofField[field].All(step => step.Kind == "ldfld" || (step.Kind == "stfld" && IsNew(step.Inputs, 1, seen))),
            { IsCall: true, Operand: MethodInfo { Name: "ToArray" or "ToList" or "ToDictionary" or "ToHashSet" } copy } =>
                !KnownCode.IsUsers(copy.DeclaringType!),
            _ => false,
        });
    }
}
