namespace NetSim.Phy.Links.Equalizers;

/// <summary>The chosen linear equalizer, or a cheaper one in a slot where that gives the same.</summary>
internal sealed class LinearEqualizer(ReceiverSettings settings, GridModel shape) : ILinearEqualizer
{
    private readonly MaximumRatioCombiner _combiner = new(shape.Points);
    private WindowedMmseEqualizer? _oneTap;
    private ZeroForcingEqualizer? _zeroForcing;
    private ILinearEqualizer? _wide;

    public void Equalize(GridModel model, ReadOnlySpan<GridSender> targets, GaussianMessages messages)
    {
        if (model.IsFreeOfInterference(targets))
        {
            _combiner.Equalize(model, targets, messages);
        }
        else if (settings.Equalizer == Equalizer.ZeroForcing)
        {
            (_zeroForcing ??= new ZeroForcingEqualizer(shape.Points, shape.Antennas)).Equalize(model, targets, messages);
        }
        else if (settings.Equalizer == Equalizer.OneTap || model.IsFreeOfInterference(model.AllSenders))
        {
            (_oneTap ??= Windowed(0)).Equalize(model, targets, messages);
        }
        else
        {
            (_wide ??= settings.Equalizer == Equalizer.Mmse ? new WholeMmseEqualizer(shape.Points) : Windowed(settings.Window)).Equalize(model, targets, messages);
        }
    }

    private WindowedMmseEqualizer Windowed(int window) => new(shape.Subcarriers, shape.Points, shape.Antennas, window);
}
