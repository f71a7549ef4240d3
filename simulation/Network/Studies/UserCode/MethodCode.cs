using System.Collections.Immutable;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Reads a compiled method, and follows each value on its stack from where it is made to where it is used.</summary>
internal static class MethodCode
{
    private static readonly ConditionalWeakTable<MethodBase, List<Instruction>> Known = [];

    public static IReadOnlyList<Instruction> Of(MethodBase method) => Known.GetValue(method, Read);

    private static List<Instruction> Read(MethodBase method)
    {
        var body = method.GetMethodBody() ?? throw new SharedStateException($"calls {CodeNames.Of(method)}");
        byte[] il = body.GetILAsByteArray()!;
        List<Instruction> code = [];
        for (int at = 0; at < il.Length;)
            code.Add(Instruction.Read(method, il, ref at));
        if (code.Exists(step => step.Kind is "calli" or "jmp" or "mkrefany"))
            throw new SharedStateException($"uses pointers in {CodeNames.Of(method)}");
        FollowValues(code, body);
        return code;
    }

    /// <summary>Walks every path. A path ends where it joins one that had the same instructions' values on its stack.</summary>
    private static void FollowValues(List<Instruction> code, MethodBody body)
    {
        var places = code.Index().ToDictionary(step => step.Item.Offset, step => step.Index);
        HashSet<(int At, int Depth, Instruction? Source)> seen = [];
        Stack<(int At, ImmutableStack<Instruction> Values)> paths = new([(0, [])]);
        foreach (var clause in body.ExceptionHandlingClauses)
        {
            bool takesException = clause.Flags is ExceptionHandlingClauseOptions.Clause or ExceptionHandlingClauseOptions.Filter;
            ImmutableStack<Instruction> values = takesException ? [new Instruction(code[0].Method, -1, OpCodes.Throw, null)] : [];
            paths.Push((places[clause.HandlerOffset], values));
            if (clause.Flags == ExceptionHandlingClauseOptions.Filter)
                paths.Push((places[clause.FilterOffset], values));
        }
        while (paths.TryPop(out var path))
        {
            var (place, values) = path;
            bool isNew = seen.Add((place, -1, null));
            foreach (var (depth, source) in values.Index())
                isNew |= seen.Add((place, depth, source));
            if (!isNew)
                continue;
            var step = code[place];
            values = step.Kind switch { "dup" => values.Push(values.Peek()), "leave" => [], _ => Apply(step, values) };
            foreach (int target in step.Operand as int[] ?? [])
                paths.Push((places[target], values));
            if (step.Code.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw))
                paths.Push((place + 1, values));
        }
    }

    private static ImmutableStack<Instruction> Apply(Instruction step, ImmutableStack<Instruction> values)
    {
        int taken = step.Code.StackBehaviourPop switch
        {
            StackBehaviour.Pop0 => 0,
            StackBehaviour.Varpop when step.Operand is MethodBase callee => callee.GetParameters().Length + (step.HasReceiver ? 1 : 0),
            StackBehaviour.Varpop => values.Count(),
            var named => $"{named}".Split('_').Length,
        };
        while (step.Inputs.Count < taken)
            step.Inputs.Add([]);
        for (int input = taken - 1; input >= 0; input--)
        {
            values = values.Pop(out var source);
            step.Inputs[input].Add(source);
            source.Uses.Add((step, input));
        }
        bool givesValue = step.Code.StackBehaviourPush == StackBehaviour.Varpush
            ? step.Operand is MethodInfo called && called.ReturnType != typeof(void)
            : step.Code.StackBehaviourPush != StackBehaviour.Push0;
        return givesValue ? values.Push(step) : values;
    }
}
