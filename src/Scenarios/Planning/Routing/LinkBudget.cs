using NetSim.Phy.Numerics;
using NetSim.Scenarios.Geometry;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>The mean power and the time of flight of every link in one replication. Links are computed when asked for, never stored.</summary>
internal sealed class LinkBudget
{
    private const double ThermalNoiseDbmPerHertz = -174;

    private static readonly Purpose Links = new("shadowing");

    private readonly NetworkPlan _plan;
    private readonly ChannelSpec _channel;
    private readonly RandomKey _key;
    private readonly Position[] _positions;
    private readonly bool _isRandom;

    public LinkBudget(NetworkPlan plan, RandomKey key, Placement placement)
    {
        (_plan, _channel, _key) = (plan, plan.Spec.Channel, key);
        _positions = [.. plan.Groups.SelectMany(group => Enumerable.Range(0, group.Count).Select(index => placement.Of(group.Index, index)))];
        _isRandom = _channel.Shadowing.Db > 0 || _channel.PathLoss!.IsRandom;
        Position least = new(_positions.Min(place => place.X), _positions.Min(place => place.Y)), greatest = new(_positions.Max(place => place.X), _positions.Max(place => place.Y));
        LongestFlight = Flight(least.DistanceTo(greatest));
    }

    /// <summary>No time of flight is longer, in samples.</summary>
    public double LongestFlight { get; }

    public Position PositionOf(int node) => _positions[node];

    /// <summary>In samples.</summary>
    public double Flight(int sender, int listener) => Flight(_positions[sender].DistanceTo(_positions[listener]));

    /// <summary>The mean received power over the noise density, in hertz, when the sender uses its greatest power.</summary>
    public double Received(int sender, int listener)
    {
        RandomStream link = _isRandom ? _key.For(Links, Math.Min(sender, listener), Math.Max(sender, listener)).Stream() : default;
        double shadowing = _isRandom ? _channel.Shadowing.Db * link.NextGaussian() : 0;
        double loss = _channel.PathLoss!.LossDb(_positions[sender].DistanceTo(_positions[listener]), _channel.Carrier.Hertz, ref link) + shadowing;
        NodeSpec from = _plan.GroupOf(sender).Spec, to = _plan.GroupOf(listener).Spec;
        return Math.Pow(10, (from.GreatestPower.Dbm + from.Gain.Db - Math.Max(0, loss) - ThermalNoiseDbmPerHertz - to.NoiseFigure.Db) / 10);
    }

    /// <summary>P / (N0 fs) is the power of a sample over that of its noise, and a symbol of energy 1 gives samples of the kind's power.</summary>
    public double EsN0(FrameKind kind, int sender, int listener) => Received(sender, listener) / (_plan.Time.SampleRate * kind.SamplePower);

    private double Flight(double metres) => _channel.PropagationDelay ? metres / PathLossSpec.SpeedOfLight * _plan.Time.SampleRate : 0;
}
