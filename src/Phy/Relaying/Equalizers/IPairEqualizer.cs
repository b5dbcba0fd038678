using NetSim.Phy.Links.Equalizers;

namespace NetSim.Phy.Relaying.Equalizers;

/// <summary>
/// Gives the log-likelihood of each pair of values that two terminals may have sent in each data point, at
/// (data point x size + first label) x size + second label, up to a constant for each point. It serves one thread.
/// </summary>
internal interface IPairEqualizer
{
    /// <summary>Called whenever the observations or channels have changed.</summary>
    void Prepare(GridModel model, GridSender first, GridSender second);

    /// <summary>The terminals' means and variances stand for all interference that is not resolved into pairs.</summary>
    /// <param name="priors">In the layout of the result, which leaves each point's own prior out.</param>
    void Equalize(ReadOnlySpan<float> priors, Span<float> likelihoods);
}
