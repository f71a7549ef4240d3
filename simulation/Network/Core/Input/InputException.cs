namespace TrainNetLab;

/// <summary>Bad input. The message is written for the user, so it is shown without a stack trace.</summary>
public sealed class InputException : Exception
{
    private const int MostShown = 100;

    /// <summary>Reports one problem that has no place in a file.</summary>
    public InputException(string message) : this([new Problem(message)])
    {
    }

    /// <summary>Reports several problems at once.</summary>
    public InputException(IReadOnlyList<Problem> problems) : base(Describe(problems)) => Problems = problems;

    /// <summary>Everything that was found wrong.</summary>
    public IReadOnlyList<Problem> Problems { get; }

    private static string Describe(IReadOnlyList<Problem> problems) =>
        string.Join('\n', problems.Take(MostShown))
        + (problems.Count > MostShown ? $"\n… and {problems.Count - MostShown} more." : "");
}
