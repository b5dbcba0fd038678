using System.Globalization;
using System.Text;
using NetSim.Results;

namespace NetSim.ValidationReport;

/// <summary>One section of docs/validation.md. Every class that derives from this is found and run.</summary>
internal abstract class Topic
{
    private readonly StringBuilder _text = new();

    /// <summary>The word that selects it on the command line.</summary>
    public abstract string Name { get; }

    public abstract string Title { get; }

    public async Task<string> MeasureAsync()
    {
        await WriteAsync();
        return $"## {Title}\n\n{_text}";
    }

    protected abstract Task WriteAsync();

    /// <summary>A file of the reference material that lies beside the checkout.</summary>
    protected static string Reference(string relativePath) => Path.GetFullPath(Path.Combine("../shared", relativePath));

    /// <param name="settings">Each as <c>--set</c> takes it.</param>
    protected static Task<RunResults> RunAsync(Simulation simulation, params string[] settings) =>
        settings.Select(setting => setting.Split('=', 2)).Aggregate(simulation, (sofar, pair) => sofar.With(pair[0], pair[1])).RunAsync();

    /// <summary>Three significant digits, with an exponent below a thousandth.</summary>
    protected static string Number(double value) =>
        value.ToString(value != 0 && Math.Abs(value) < 1e-3 ? "0.0#e0" : Math.Abs(value) >= 1000 ? "N0" : "G3", CultureInfo.InvariantCulture);

    /// <summary>A value with its 95 % interval, or the upper bound where nothing was seen.</summary>
    protected static string Measured(ResultRow? row, double scale = 1) => row switch
    {
        null => "none",
        { Events: 0 } => $"below {Number(scale * row.High)}",
        _ => $"{Number(scale * row.Value)} ({Number(scale * row.Low)} to {Number(scale * row.High)})",
    };

    protected void Heading(string text) => Paragraph($"### {text}");

    protected void Paragraph(string text) => _text.Append(text).Append("\n\n");

    protected void Table(string[] columns, IEnumerable<string[]> rows) =>
        Paragraph(string.Join('\n', rows.Prepend([.. columns.Select(_ => "---")]).Prepend(columns).Select(cells => $"| {string.Join(" | ", cells)} |")));
}
