namespace TrainNetLab;

/// <summary>
/// A mended fault that changes results. Verify names it when a notebook that an earlier lab saved no longer reproduces.
/// Declare each beside the code that it mends, and note it in the caller's process whenever an input meets it.
/// </summary>
/// <param name="Revision">The first revision of the results that has it. The first release is revision 0.</param>
/// <param name="Text">What the lab now does, in one sentence.</param>
internal sealed record Correction(int Revision, string Text)
{
    /// <summary>The revision of this lab's results. It rises with each release that corrects one.</summary>
    public const int CurrentRevision = 1;

    /// <summary>Raised for each correction that touches an input, so that a notebook can tell which its cells met.</summary>
    public static event Action<Correction>? Noted;

    public void Note() => Noted?.Invoke(this);
}
