namespace TrainNetLab;

/// <summary>Any answer of the lab: it shows itself as tables, saves to a file, and can be verified.</summary>
public interface IResult
{
    /// <summary>A hash of the numbers and of nothing else. Equal fingerprints mean results that agree bit for bit.</summary>
    string Fingerprint { get; }

    /// <summary>The result as tables, the main one first.</summary>
    IReadOnlyList<Table> Tables { get; }
}
