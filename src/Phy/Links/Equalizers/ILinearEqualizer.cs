namespace NetSim.Phy.Links.Equalizers;

/// <summary>
/// An equalizer that takes every point but the wanted ones for Gaussian, with the mean and variance that its sender
/// holds. With means from a decoder that is soft interference cancellation. It serves one thread.
/// </summary>
internal interface ILinearEqualizer
{
    /// <param name="targets">One or two of the model's senders.</param>
    void Equalize(GridModel model, ReadOnlySpan<GridSender> targets, GaussianMessages messages);
}
