namespace TrainNetLab.Dependability;

/// <summary>A chain's file in any format, and what the user says of it that the file may not.</summary>
internal sealed record ChainFile(string Path)
{
    public const string StartLabel = "init";

    /// <summary>Whether the numbers are rates or probabilities. A file that states the other is refused.</summary>
    public ChainKind Kind { get; init; } = ChainKind.Unstated;

    /// <summary>The unit of an explicit model's rates.</summary>
    public Duration? TimeUnit { get; init; }

    /// <summary>The one label or reward that will be asked about, so that files which it does not need stay unread.</summary>
    public string? OnlyFor { get; init; }

    public string Stem => System.IO.Path.GetFileNameWithoutExtension(Path);

    public double HoursPerUnit => (TimeUnit?.Checked() ?? 1) is > 0 and var hours
        ? hours
        : throw new InputException("The unit of time cannot be 0. Give the one that the model uses, such as 1.Seconds().");

    public ChainParts Read()
    {
        string extension = System.IO.Path.GetExtension(Path).ToUpperInvariant();
        if (WhyNotRead(extension) is { } reason)
            throw Refusal(reason);
        bool isExplicit = extension is ".TRA" or ".PEXP" or ".DRN";
        string content = InputFile.ReadText(Path, isExplicit ? ExplicitText.LargestBytes : ChainYaml.LargestBytes);
        if (extension == ".DRN" || DrnReader.Recognises(content))
            return new DrnReader(this, new ExplicitText(Path, content, comment: "//")).Read();
        var text = new ExplicitText(Path, content);
        if (extension == ".PEXP" || (extension is not (".YAML" or ".YML") && PrismReader.IsCombined(content)))
            return PrismReader.ReadCombined(this, text);
        if (extension == ".TRA" && text.Next() && char.IsLetter(text.Line[0]))
            return StormReader.Read(this, text);
        if (extension == ".TRA")
            return PrismReader.Read(this, text.Restarted());
        if (Kind == ChainKind.Discrete)
            throw Refusal("a chain in YAML has rates, and runs in continuous time. Do not read it as a discrete-time one.");
        return TimeUnit is null
            ? ChainYaml.Read(content, Path)
            : throw new InputException($"{Path} states its own units. Leave out timeUnit.");
    }

    /// <summary>The file with the same name and another extension, if it is there.</summary>
    public ExplicitText? Companion(string extension) =>
        System.IO.Path.ChangeExtension(Path, extension) is var other && File.Exists(other) ? ExplicitText.Open(other) : null;

    public bool NeedsRewards(ChainParts chain) => OnlyFor is null || !chain.Labels.ContainsKey(OnlyFor);

    public InputException Refusal(string message) => new([new Problem(message, Path)]);

    private static string? WhyNotRead(string extension) => extension switch
    {
        ".LAB" or ".STA" or ".SREW" or ".TREW" or ".REW" => "this file holds only a part of a model. Name the .tra beside it.",
        ".SM" or ".PM" or ".NM" or ".PRISM" =>
            "PRISM's modelling language is not read. Let PRISM write the chain, with \"-exportmodel model.all\", "
                + "and name the .tra.",
        ".JANI" => "JANI models are not read. Let Storm write the chain, with \"--exportbuild model.drn\".",
        ".UMB" or ".UMBT" or ".DRDD" or ".DOT" or ".M" =>
            $"the {extension[1..]} format is not read. Export the chain as .tra, .pexp or .drn.",
        ".GZ" or ".XZ" or ".GZIP" => "the file is compressed. Unpack it first; Storm's are tar archives.",
        _ => null,
    };
}
