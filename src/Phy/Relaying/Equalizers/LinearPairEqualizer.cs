using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Modulation;

namespace NetSim.Phy.Relaying.Equalizers;

/// <summary>
/// A linear equalizer for both terminals' values in a point jointly. It suppresses all other points and leaves the two
/// superposed, so it holds all that the MMSE estimate of their sum does, and their difference too where that can be seen.
/// </summary>
/// <param name="alphabet">What one data point carries.</param>
internal sealed class LinearPairEqualizer(GridModel shape, int[] dataPoints, Constellation alphabet, ILinearEqualizer equalizer) : IPairEqualizer
{
    private readonly GaussianMessages _messages = new(shape.Points);
    private readonly GridSender[] _terminals = new GridSender[2];
    private GridModel _model = shape;

    public void Prepare(GridModel model, GridSender first, GridSender second) => (_model, _terminals[0], _terminals[1]) = (model, first, second);

    public void Equalize(ReadOnlySpan<float> priors, Span<float> likelihoods)
    {
        equalizer.Equalize(_model, _terminals, _messages);
        ReadOnlySpan<float> re = alphabet.Re, im = alphabet.Im;
        int index = 0;
        foreach (int point in dataPoints)
        {
            (float firstRe, float firstIm, float firstGain) = (_messages.Matched[0].Re[point], _messages.Matched[0].Im[point], _messages.Gain[0][point]);
            (float secondRe, float secondIm, float secondGain) = (_messages.Matched[1].Re[point], _messages.Matched[1].Im[point], _messages.Gain[1][point]);
            (float crossRe, float crossIm) = (_messages.Cross.Re[point], _messages.Cross.Im[point]);
            for (int a = 0; a < re.Length; a++)
            {
                // Given the first value, the second's matched output is z_1 - conj(c) d_0.
                float ofFirst = Metric(re[a], im[a], firstRe, firstIm, firstGain);
                float leftRe = secondRe - ((crossRe * re[a]) + (crossIm * im[a])), leftIm = secondIm - ((crossRe * im[a]) - (crossIm * re[a]));
                for (int b = 0; b < re.Length; b++)
                {
                    likelihoods[index++] = ofFirst + Metric(re[b], im[b], leftRe, leftIm, secondGain);
                }
            }
        }
    }

    /// <summary>2 Re(conj(d) z) - g |d|^2.</summary>
    private static float Metric(float re, float im, float matchedRe, float matchedIm, float gain) =>
        (2 * ((re * matchedRe) + (im * matchedIm))) - (gain * ((re * re) + (im * im)));
}
