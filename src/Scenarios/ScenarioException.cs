namespace NetSim.Scenarios;

/// <summary>A scenario cannot be run. The message has a line for each mistake, with its file, line, key and remedy.</summary>
public sealed class ScenarioException : Exception
{
    internal ScenarioException(IReadOnlyList<Problem> problems)
        : base(string.Join('\n', problems)) => Problems = problems;

    internal ScenarioException(Input.InputException mistake, string file)
        : this([new Problem(mistake.At(new Place(file, 0, "")), mistake.Message, mistake.Remedy)])
    {
    }

    internal IReadOnlyList<Problem> Problems { get; }
}
