namespace TrainNetLab.Host;

internal enum VerdictKind { Reproduced, Differs, NothingRecorded }

/// <summary>A cell whose outputs were not compared, and a sentence that names it and says why.</summary>
internal sealed record PassedOver(int Cell, string CellId, string Message);

/// <summary>Whether a fresh run gave what a notebook records.</summary>
internal sealed record Verdict(VerdictKind Kind, string Message)
{
    /// <summary>The place of the first cell that differs, counting all cells from 1.</summary>
    public int? Cell { get; init; }

    public string? CellId { get; init; }

    public string? Recorded { get; init; }

    public string? Rerun { get; init; }

    /// <summary>Changes of code, input, layout or version since the record was made, and corrections, a sentence each.</summary>
    public IReadOnlyList<string> Changes { get; init; } = [];

    public IReadOnlyList<PassedOver> NotCompared { get; init; } = [];

    public override string ToString() =>
        string.Join('\n', new[] { Message, Side("recorded: ", Recorded), Side("rerun:    ", Rerun) }
            .OfType<string>().Concat(Changes).Concat(NotCompared.Select(cell => cell.Message).Distinct()));

    private static string? Side(string label, string? value) =>
        value is null ? null : $"  {label}{value.ReplaceLineEndings("\n  " + new string(' ', label.Length))}";
}
