using System.Numerics;
using NetSim.Phy.Links;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Relaying;

/// <summary>
/// The relay of the multiple-access channel in EMPhAtiC D7.1, "Evaluation of relaying strategies": the senders arrive
/// with real gains g, and every point becomes the nearest value that the sum of g x can take. No lattice code is involved.
/// </summary>
internal static class ComputeAndForward
{
    /// <summary>The grid of the denoised sum, with the pilots as they were sent.</summary>
    public static ComplexBuffer Denoise(PlainFrameDesign design, ComplexSpan samples, ReadOnlySpan<(int Sender, double Gain)> senders)
    {
        Constellation constellation = design.Packet.Mapping.Constellation;
        var sum = new ComplexBuffer(design.GridSize);
        using var grid = new ComplexScratch(design.GridSize);
        Complex[] values = [Complex.Zero];
        foreach ((int sender, double gain) in senders)
        {
            values = [.. values.SelectMany(value => Enumerable.Range(0, constellation.Size).Select(label => value + (gain * constellation[label])))];
            grid.Span.Clear();
            design.Layout.PlacePilots(sender, grid.Span);
            Elementwise.AddScaled(gain, grid.Span, sum.Span);
        }

        design.Waveform.Demodulate(samples, grid.Span);
        ComplexSpan received = grid.Span, denoised = sum.Span;
        foreach (int point in design.Layout.DataPoints)
        {
            denoised[point] = Nearest(values, received[point]);
        }

        return sum;
    }

    private static Complex Nearest(Complex[] values, Complex received)
    {
        (Complex nearest, double least) = (default, double.PositiveInfinity);
        foreach (Complex value in values)
        {
            Complex error = value - received;
            double distance = (error.Real * error.Real) + (error.Imaginary * error.Imaginary);
            (nearest, least) = distance < least ? (value, distance) : (nearest, least);
        }

        return nearest;
    }
}
