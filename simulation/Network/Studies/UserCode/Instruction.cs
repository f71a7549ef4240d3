using System.Buffers.Binary;
using System.Reflection;
using System.Reflection.Emit;

namespace TrainNetLab;

/// <summary>One instruction of a compiled method, with those that give it values and those that take its own.</summary>
internal sealed class Instruction(MethodBase method, int offset, OpCode code, object? operand)
{
    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    public MethodBase Method => method;

    public int Offset => offset;

    public OpCode Code => code;

    /// <summary>A member, a type, a string, a number, or the offsets that it may jump to.</summary>
    public object? Operand => operand;

    /// <summary>Its name without the short forms and the types: <c>ldloc</c> for <c>ldloc.s</c>.</summary>
    public string Kind { get; } = code.Name!.Split('.')[0];

    /// <summary>The number of the local variable or the argument that it names.</summary>
    public long Slot => operand as long? ?? code.Name![^1] - '0';

    /// <summary>For each value that it takes from the stack, the instructions that may have put it there.</summary>
    public List<HashSet<Instruction>> Inputs { get; } = [];

    /// <summary>The instructions that take its value, and as which of their inputs.</summary>
    public HashSet<(Instruction User, int Input)> Uses { get; } = [];

    public bool IsCall => code.FlowControl == FlowControl.Call;

    /// <summary>Whether a call's first input is the object that it is made on.</summary>
    public bool HasReceiver => IsCall && Kind != "newobj" && operand is MethodBase { IsStatic: false };

    /// <summary>The parameter that one of a call's inputs is given for; null for its receiver.</summary>
    public ParameterInfo? ParameterAt(int input) =>
        HasReceiver && input == 0 ? null : ((MethodBase)operand!).GetParameters()[input - (HasReceiver ? 1 : 0)];

    /// <summary>Reads the instruction at an offset, and moves the offset past it.</summary>
    public static Instruction Read(MethodBase method, byte[] il, ref int at)
    {
        int start = at;
        var code = Codes[il[at++] == 0xFE ? (short)(0xFE00 | il[at++]) : il[start]];
        int size = code.OperandType switch
        {
            OperandType.InlineNone => 0,
            OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
            OperandType.InlineVar => 2,
            OperandType.InlineI8 or OperandType.InlineR => 8,
            OperandType.InlineSwitch => 4 * (1 + BinaryPrimitives.ReadInt32LittleEndian(il.AsSpan(at))),
            _ => 4,
        };
        var (from, next) = (at, at += size);
        object? operand = code.OperandType switch
        {
            OperandType.InlineNone => null,
            OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok =>
                method.Module.ResolveMember(
                    Int(0), method.DeclaringType?.GetGenericArguments(), method.IsGenericMethod ? method.GetGenericArguments() : null),
            OperandType.InlineString => method.Module.ResolveString(Int(0)),
            OperandType.ShortInlineBrTarget => new[] { next + (sbyte)il[from] },
            OperandType.InlineBrTarget => new[] { next + Int(0) },
            OperandType.InlineSwitch => Enumerable.Range(1, Int(0)).Select(place => next + Int(place)).ToArray(),
            _ => il[from..next].Select((part, place) => (long)part << (8 * place)).Aggregate((low, high) => low | high),
        };
        return new Instruction(method, start, code, operand);

        int Int(int place) => BinaryPrimitives.ReadInt32LittleEndian(il.AsSpan(from + (4 * place)));
    }
}
