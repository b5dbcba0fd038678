namespace NetSim.Cli;

/// <summary>The command line cannot be carried out as given. The message says how to mend it.</summary>
internal sealed class UsageException(string message) : Exception(message);
