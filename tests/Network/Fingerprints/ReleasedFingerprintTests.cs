namespace TrainNetLab.Tests;

/// <summary>The file holds what the first release gives. Change a line only together with a <see cref="Correction"/>.</summary>
public class ReleasedFingerprintTests
{
    private const int Networks = 12;

    [Fact]
    public void Runs_bounds_captures_and_journeys_keep_the_fingerprints_of_the_first_release() => Assert.Equal(
        File.ReadAllLines(Repository.File("tests/Network/Fingerprints/first-release.txt")),
        ReleasedScenarios.All(Networks).Select(work => $"{work.Fingerprint()} {work.Name}"));
}
