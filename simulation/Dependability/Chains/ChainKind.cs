namespace TrainNetLab.Dependability;

/// <summary>
/// What the numbers on a chain's transitions are. Taken as rates, probabilities give the same long run, and mean times that
/// count steps. So only the measures at a time need to know.
/// </summary>
internal enum ChainKind
{
    /// <summary>Rates.</summary>
    Continuous,

    /// <summary>The probabilities of one step.</summary>
    Discrete,

    /// <summary>Either: the file does not say, and each state's numbers add up to 1.</summary>
    Unstated,
}
