using System.Xml.Linq;
using OxyPlot;

namespace NetSim.Results.Plots;

/// <summary>
/// OxyPlot's SVG output with every text set on its baseline. Browsers, Inkscape and PDF converters each treat the
/// other vertical alignments in their own way.
/// </summary>
internal sealed class SvgCanvas : SvgRenderContext
{
    public const string Font = "Helvetica";

    private const string FontFallbacks = "Helvetica, Arial, 'Liberation Sans', sans-serif";
    private const double Ascent = 0.82, Descent = 0.22, PixelsPerPoint = 96.0 / 72;

    private static readonly PdfRenderContext Metrics = new(1, 1, OxyColors.White);

    private SvgCanvas(Stream stream, double width, double height)
        : base(stream, width, height, isDocument: false, Metrics, OxyColors.White)
    {
    }

    public static XElement Render(IPlotModel model, double width, double height)
    {
        using var stream = new MemoryStream();
        using var canvas = new SvgCanvas(stream, width, height);
        model.Update(updateData: true);
        model.Render(canvas, new OxyRect(0, 0, width, height));

        // OxyPlot would draw the message of an exception in place of the plot.
        if (((PlotModel)model).GetLastPlotException() is { } error)
        {
            throw new InvalidOperationException("A plot cannot be drawn.", error);
        }

        canvas.Complete();
        canvas.Flush();
        stream.Position = 0;
        return XElement.Load(stream);
    }

    /// <summary>Measures with the widths of Helvetica, which needs no font to be installed and covers Latin-1 only.</summary>
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        if (string.IsNullOrEmpty(text))
        {
            return OxySize.Empty;
        }

        string standIn = string.Concat(text.Where(letter => letter != '\u200B').Select(letter => letter < 0x7F ? letter : letter < 0x2E80 ? '+' : 'W'));
        lock (Metrics)
        {
            return new OxySize(Metrics.MeasureText(standIn, Font, fontSize, fontWeight).Width * PixelsPerPoint, (Ascent + Descent) * fontSize);
        }
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor c,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize)
    {
        double drop = fontSize * (valign == VerticalAlignment.Top ? Ascent : valign == VerticalAlignment.Bottom ? -Descent : 0.35);
        (double sin, double cos) = double.SinCosPi(rotate / 180);
        var baseline = new ScreenPoint(p.X - (sin * drop), p.Y + (cos * drop));
        base.DrawText(baseline, text, c, FontFallbacks, fontSize, fontWeight, rotate, halign, VerticalAlignment.Bottom, maxSize: null);
    }
}
