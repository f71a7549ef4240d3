using System.Text.RegularExpressions;

namespace TrainNetLab.Tests;

/// <summary>Reads the sources: a folder uses another if its code names a type that the other declares.</summary>
public partial class LayerTests
{
    private const string Network = "simulation/Network";

    [Theory]
    [InlineData("grains", "Store Workers Studies Cluster Hosting")]
    [InlineData(Network, "Core Model Datapath Protocols Applications Results Runs Analysis Trains Studies Formats")]
    public void Each_folder_uses_only_those_before_it(string project, string order)
    {
        var layers = order.Split(' ').ToList();
        var files = Sources(project).ToList();
        Assert.Equal(layers.Order(), files.Select(file => file.Folder).Distinct().Order());
        // A partial type belongs to the first folder that has a part of it.
        var homes = files.SelectMany(file => Declarations().Matches(file.Code), (file, type) => (Type: type.Groups[1].Value, file.Folder))
            .GroupBy(type => type.Type).ToDictionary(type => type.Key, type => type.Min(part => layers.IndexOf(part.Folder)));
        var upward =
            from file in files
            from name in Names().Matches(file.Code).Select(name => name.Value)
                .Except(Members().Matches(file.Code).Select(name => name.Value))
            where homes.GetValueOrDefault(name) > layers.IndexOf(file.Folder)
            select $"{file.Path} uses {name}, of {layers[homes[name]]}";
        None(upward);
    }

    [Fact]
    public void Nothing_before_the_trains_folder_names_a_train() => None(
        from file in Sources(Network)
        where file.Folder is not ("Trains" or "Studies" or "Formats")
        from word in TrainWords().Matches(File.ReadAllText(Repository.File($"{Network}/{file.Path}")))
        select $"{file.Path}: {word.Value}");

    private static void None(IEnumerable<string> faults) => Assert.False(faults.Any(), string.Join('\n', faults));

    private static IEnumerable<(string Path, string Folder, string Code)> Sources(string project) =>
        from file in Directory.EnumerateFiles(Repository.File(project), "*.cs", SearchOption.AllDirectories)
        let path = Path.GetRelativePath(Repository.File(project), file).Replace('\\', '/')
        let folder = path.Split('/')[0]
        where folder is not ("bin" or "obj")
        select (path, folder, CommentsAndTexts().Replace(File.ReadAllText(file), " "));

    [GeneratedRegex(@"^(?:public|internal) [\w ]*?(?:class|record struct|record|struct|interface|enum) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declarations();

    /// <summary>A name that is neither a member after a dot, nor a method, nor a property that is being set or matched.</summary>
    [GeneratedRegex(@"(?<=new )[A-Z]\w*|(?<![\w.])[A-Z]\w*\b(?!\(|:| =)")]
    private static partial Regex Names();

    /// <summary>A name that follows a type, or that of a nested type, is being declared.</summary>
    [GeneratedRegex(@"(?<=(?:\b[A-Z]\w*[?>\]]*|string|double\?|struct|class) )[A-Z]\w*")]
    private static partial Regex Members();

    [GeneratedRegex("""//.*|'(?:\\.|[^'\\])'|"(?:\\.|[^"\\\n])*" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CommentsAndTexts();

    [GeneratedRegex(@"\w*([Tt]rain(?!NetLab)|[Ww]agon|[Pp]assenger)\w*")]
    private static partial Regex TrainWords();
}
