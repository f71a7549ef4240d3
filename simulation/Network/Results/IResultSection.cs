namespace TrainNetLab;

/// <summary>What a scenario part adds to a result.</summary>
internal interface IResultSection
{
    /// <summary>The tables that follow that of the flows.</summary>
    IEnumerable<Table> Tables { get; }

    /// <summary>Rows that can be asked for by name, and are not among the flows.</summary>
    IEnumerable<FlowResult> Rows => [];

    IEnumerable<string> Warnings => [];

    /// <summary>Whether its tables sum a flow up with others, so that the table of the flows can do without it.</summary>
    bool SumsUp(FlowResult row) => false;

    /// <summary>The table of a study whose results all have a section of this kind; null for the usual one.</summary>
    Table? Compare(IReadOnlyList<ScenarioResult> results) => null;
}
