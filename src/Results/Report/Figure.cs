using NetSim.Results.Plots;

namespace NetSim.Results.Report;

/// <summary>A plot, the report's section that it belongs to, and the name of its file without <c>.svg</c>.</summary>
internal sealed record Figure(string Section, string Name, Plot Plot);
