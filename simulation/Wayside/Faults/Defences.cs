namespace TrainNetLab.Wayside;

/// <summary>The checks that a receiver makes. Switch some off to see what each is for, and that a campaign can fail.</summary>
public sealed record Defences
{
    /// <summary>Every check, as the protocol is meant to run.</summary>
    public static Defences All { get; } = new();

    /// <summary>Whether it checks the order of frames, by their sequence numbers and time stamps.</summary>
    public bool Sequence { get; init; } = true;

    /// <summary>Whether it checks that frames come in time.</summary>
    public bool Timeliness { get; init; } = true;

    /// <summary>Whether it checks whom a frame is from and for.</summary>
    public bool Identity { get; init; } = true;

    /// <summary>How many bits of all the safety and check codes together it compares; null for every bit.</summary>
    public int? SafetyCodeBits { get; init; }

    /// <summary>Every check but those that stand against one threat.</summary>
    public static Defences Without(Threat threat) => Require.Defined(threat) switch
    {
        Threat.Repetition => new() { Sequence = false },
        Threat.Deletion or Threat.Reordering or Threat.Delay => new() { Sequence = false, Timeliness = false },
        Threat.Insertion => new() { Sequence = false, Identity = false },
        _ => new() { SafetyCodeBits = 0 },
    };

    /// <summary>What is switched off, in words.</summary>
    public override string ToString()
    {
        string?[] changes =
        [
            Sequence ? null : "no sequence check",
            Timeliness ? null : "no time-out",
            Identity ? null : "no identity check",
            SafetyCodeBits switch { null => null, 0 => "no safety code", var bits => $"{bits}-bit safety code" },
        ];
        return this == All ? "all defences" : string.Join(", ", changes.OfType<string>());
    }

    /// <summary>The checks that both leave on.</summary>
    internal Defences And(Defences other) => new()
    {
        Sequence = Sequence && other.Sequence,
        Timeliness = Timeliness && other.Timeliness,
        Identity = Identity && other.Identity,
        SafetyCodeBits = new[] { SafetyCodeBits, other.SafetyCodeBits }.Min(),
    };

    /// <summary>The bits that are compared of a 32-bit word, which follows <paramref name="before"/> bits of other codes.</summary>
    internal uint CodeMask(int before = 0) => (uint)((1UL << Math.Clamp((SafetyCodeBits ?? int.MaxValue) - before, 0, 32)) - 1);

    internal IEnumerable<Problem> Problems()
    {
        if (SafetyCodeBits < 0)
            yield return new Problem($"SafetyCodeBits is {SafetyCodeBits}. Give 0 or more, or null for the whole code.");
    }
}
