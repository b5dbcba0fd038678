using Akka.Actor;
using NetSim.Actors.Detection;
using NetSim.Actors.Medium;
using NetSim.Actors.Runs;
using NetSim.Actors.Scoring;

namespace NetSim.Actors.Devices;

/// <summary>The mailbox of one <see cref="Device"/>, which it alone owns. It sends the device's samples to the detector pool.</summary>
internal sealed class DeviceActor(IActorRef detectors) : UntypedActor
{
    private Replication? _replication;
    private Device? _device;
    private DetectionBatches? _detection;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Wake wake:
                _device!.Advance(wake.Window.End, wake.Output);
                Context.Parent.Tell(new Acted(wake.Window, _device.Node, wake.Output, _device.NextWake, _device.IsDone));
                break;
            case Embody embody:
                _replication = embody.Replication;
                _device = Device.Create(embody.Replication.Drop, embody.Node);
                break;
            case Samples samples:
                _detection ??= new DetectionBatches();
                _detection.Add(_replication!, samples.Window, Array.ConvertAll(samples.Receptions, _device!.Prepare)).ForEach(request => detectors.Tell(request));
                HearDecoded();
                break;
            case Detected detected:
                _detection!.Answer(detected);
                HearDecoded();
                break;
            default:
                throw new UnexpectedMessageException(message);
        }
    }

    private void HearDecoded()
    {
        while (_detection!.TakeDecoded() is { } decoded)
        {
            List<Record> records = new(decoded.Receptions.Sum(reception => 1 + reception.Words.Length));
            foreach (Reception reception in decoded.Receptions)
            {
                _device!.Hear(reception, records);
            }

            Context.Parent.Tell(new Heard(decoded.Window, _device!.Node, records, _device.NextWake, _device.IsDone));
        }
    }

    /// <summary>Makes this the actor of a node.</summary>
    public sealed record Embody(Replication Replication, int Node);

    /// <param name="Output">Empty, and the device's alone until it comes back.</param>
    public sealed record Wake(Window Window, DeviceOutput Output);

    public sealed record Acted(Window Window, int Node, DeviceOutput Output, long NextWake, bool IsDone);

    /// <param name="Receptions">In the order in which they ended.</param>
    public sealed record Samples(Window Window, Reception[] Receptions);

    public sealed record Heard(Window Window, int Node, List<Record> Records, long NextWake, bool IsDone);
}
