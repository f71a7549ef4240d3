namespace TrainNetLab;

/// <summary>A scenario part that has a behaviour in each run, and a section of the result.</summary>
internal interface IRunnablePart : IPlannedPart
{
    /// <summary>Installs the part's applications in a run that is wired and has not begun.</summary>
    IPartRun Start(ScenarioRun run);

    ISectionBuilder NewSection(Plan plan);
}

/// <summary>A part's behaviour in one run.</summary>
internal interface IPartRun
{
    /// <summary>Adds to the flows' counters whatever is known only when nothing is left to happen.</summary>
    void Finish();

    /// <summary>Writes what every run of such a part has.</summary>
    void Write(BinaryWriter writer);

    /// <summary>Writes the named sections, which only some runs have.</summary>
    void WriteSections(BinaryWriter writer);
}

/// <summary>Merges what a part's runs wrote.</summary>
internal interface ISectionBuilder
{
    void Add(BinaryReader run);

    void Add(RunSections sections);

    /// <summary>The section so far, given every row of the results, each port's counters, and the counted time of all runs.</summary>
    IResultSection Build(IReadOnlyList<FlowResult> rows, IReadOnlyList<PortCounts> ports, double seconds);
}
