using System.Xml.Linq;
using NetSim.Results.Output;
using OxyPlot;
using OxyPlot.Legends;

namespace NetSim.Results.Plots;

/// <summary>A figure, sized so that its text is about 8 points high in one column of a paper.</summary>
internal abstract record Plot(string Title)
{
    protected const double Width = 460;

    private const double FontSize = 14;
    private const double LegendRow = 17;
    private const int LongestLabel = 58;

    /// <summary>A warning that is drawn above the plot, so that it cannot be lost on the way into a paper.</summary>
    public string? Stamp { get; init; }

    /// <summary>Text from a scenario as OxyPlot must get it: it takes <c>^{</c> and <c>_{</c> for markup.</summary>
    public static string? Label(string text, int longest = LongestLabel) => text.Length == 0
        ? null
        : PlainText.Printable(text.Length <= longest ? text : $"{text[..(longest / 2)]}…{text[^((longest / 2) - 1)..]}").Replace("{", "\u200B{", StringComparison.Ordinal);

    /// <summary>A whole SVG file.</summary>
    public string ToSvg() => ToElement("plot") + "\n";

    /// <param name="id">Keeps the names within this figure apart from those of others on the same page.</param>
    public XElement ToElement(string id)
    {
        (PlotModel model, double height) = Draw();
        model.Subtitle = Stamp;
        height += (LegendRow * LegendRows(model)) + (Stamp is null ? 0 : FontSize);
        XElement svg = SvgCanvas.Render(model, Width, height);
        svg.Descendants().Attributes("dominant-baseline").Remove();
        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {Width} {height}"));
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", PlainText.Printable(Title)));
        foreach (XAttribute attribute in svg.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "id" or "clip-path"))
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"{id}-clip", StringComparison.Ordinal);
        }

        return svg;
    }

    protected static PlotModel NewModel() => new()
    {
        DefaultFont = SvgCanvas.Font,
        DefaultFontSize = FontSize,
        SubtitleFontSize = FontSize,
        SubtitleColor = Palette.Color(1),
        Background = OxyColors.White,
        Culture = System.Globalization.CultureInfo.InvariantCulture,
        Padding = new OxyThickness(4, 6, 14, 4),
        PlotAreaBorderColor = Palette.Ink,
        Legends =
        {
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendFontSize = FontSize - 1,
                LegendSymbolLength = 30,
                LegendItemSpacing = 14,
                LegendLineSpacing = 2,
                LegendMargin = 4,
                LegendPadding = 2,
                AllowUseFullExtent = true,
            },
        },
    };

    /// <summary>The model, and its height without the legend.</summary>
    protected abstract (PlotModel Model, double Height) Draw();

    /// <summary>OxyPlot takes the legend's room from the plot, so that much is added beforehand.</summary>
    private static int LegendRows(PlotModel model)
    {
        const double LetterWidth = 6.3, EntryWidth = 48;
        (int rows, double used) = (0, Width);
        foreach (double width in model.Series.Where(series => series.Title is not null).Select(series => EntryWidth + (LetterWidth * series.Title.Length)))
        {
            (rows, used) = used + width > Width ? (rows + 1, width) : (rows, used + width);
        }

        return rows;
    }
}
