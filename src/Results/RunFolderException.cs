namespace NetSim.Results;

/// <summary>
/// A folder cannot be used as asked: it already holds a run, holds none, holds a damaged one, or is in use by another
/// process. The message says which, and what to do.
/// </summary>
public sealed class RunFolderException : Exception
{
    internal RunFolderException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
