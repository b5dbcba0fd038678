namespace NetSim.Phy.Coding.Ldpc;

/// <summary>A mistake in an alist text.</summary>
/// <param name="line">From 1.</param>
internal sealed class AlistException(int line, string message, string remedy) : Exception(message)
{
    public int Line { get; } = line;

    public string Remedy { get; } = remedy;
}
