namespace TrainNetLab.Wayside;

/// <summary>
/// A network, connection or system inside an experiment keeps its own seed if it has one, and else takes the whole's.
/// </summary>
internal static class Seeds
{
    private const long Unset = 1;

    private static readonly Correction OwnSeed =
        new(1, "The seed of a network, connection, system or counter inside a wayside experiment is used.");

    public static long Of(Experiment part, Experiment whole) => part.Seed == Unset ? whole.Seed : part.Seed;

    public static void NoteCorrection(Experiment part, Experiment whole)
    {
        if (Of(part, whole) != whole.Seed)
            OwnSeed.Note();
    }
}
