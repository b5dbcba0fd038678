using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Coding;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

internal sealed partial class DataDetector
{
    // Every word tried is a chance to pass the CRC falsely, so one counts only if the decoder expects few wrong bits in it.
    private const double MostExpectedErrors = 2;

    private readonly List<int> _joint = [];
    private readonly List<(double Doubt, bool Done)> _progress = [];
    private readonly Ranking _strongest = new();
    private JointDetector? _jointDetector;

    /// <summary>
    /// After <see cref="Decode"/>, passes messages between the senders' decoders and a detector that takes them jointly,
    /// until all decode or none comes nearer to it. Without a CRC the decoders' own confidence tells when to stop.
    /// </summary>
    /// <param name="untilFirst">Whether to stop once any frame decodes, for the caller to cancel it.</param>
    /// <param name="only">The one active sender to take, with the others as noise; null for all.</param>
    public void Iterate(bool untilFirst, int? only = null)
    {
        bool checks = _packet.Crc.Bits > 0;
        if (checks && !_accepted.Contains(false))
        {
            return;
        }

        JointDetector detector = StartJointly(checks, only);
        for (int iteration = 1, stalled = 0; iteration <= _options.Iterations && stalled < 2 && _progress.Exists(sender => !sender.Done); iteration++)
        {
            detector.Update();
            bool advanced = false, decoded = false;
            for (int u = 0; u < _joint.Count; u++)
            {
                if (_progress[u].Done)
                {
                    continue;
                }

                _layout.Gather(detector.Llrs(u), Llrs(_joint[u]), Width);
                (bool holds, double doubt) = Refine(detector, u);
                detector.Align(u, _decisions);
                bool done = checks ? holds && (doubt < MostExpectedErrors || iteration == _options.Iterations) : doubt < 0.01;
                advanced |= doubt < 0.95 * _progress[u].Doubt;
                decoded |= done;
                _progress[u] = (Math.Min(doubt, _progress[u].Doubt), done);
                _accepted[_joint[u]] = holds;
                if (done && checks)
                {
                    MakeCertain(detector, u);
                }
            }

            stalled = advanced ? 0 : stalled + 1;
            if (decoded && untilFirst)
            {
                for (int u = 0; u < _joint.Count; u++)
                {
                    _accepted[_joint[u]] = _progress[u].Done;
                }

                return;
            }
        }
    }

    private JointDetector StartJointly(bool checks, int? only)
    {
        _jointDetector ??= new JointDetector(_format, _problem);
        _strongest.Start(JointDetector.MostSenders);
        for (int i = only ?? 0; i < (only + 1 ?? _accepted.Count); i++)
        {
            _strongest.Offer(i, (float)_linear.Powers[i]);
        }

        _joint.Clear();
        _joint.AddRange(_strongest.Finish());
        _jointDetector.Start(_linear, CollectionsMarshal.AsSpan(_joint), _known is null ? null : _gains);
        _progress.Clear();
        for (int u = 0; u < _joint.Count; u++)
        {
            _pilotPriors.CopyTo(_jointDetector.Priors(u));
            if (checks && _accepted[_joint[u]])
            {
                MakeCertain(_jointDetector, u);
                _progress.Add((0, true));
            }
            else
            {
                double doubt = Refine(_jointDetector, u).Doubt;
                _progress.Add((double.PositiveInfinity, !checks && doubt < 0.01));
            }

            _jointDetector.Align(u, _decisions, _despread, _joint[u], _ramps[_joint[u]]);
        }

        return _jointDetector;
    }

    /// <summary>Decodes a sender and hands the decoder's knowledge on. Returns the verdict, and how many coded bits it expects to be wrong.</summary>
    private (bool Holds, double Doubt) Refine(JointDetector detector, int sender)
    {
        Span<float> llrs = Llrs(_joint[sender]);
        bool holds = _decoder.Decode(llrs, Word(_joint[sender]), _extrinsic);
        _layout.Scatter(_extrinsic, detector.Priors(sender), Width);
        Vector512<float> errors = default;
        for (int start = 0; start < llrs.Length; start += VectorMath.Lanes)
        {
            Vector512<float> posterior = VectorLanes.Load(llrs, start) + VectorLanes.Load(_extrinsic, start);
            errors += Vector512<float>.One / (Vector512<float>.One + VectorMath.Exp(Vector512.Min(Vector512.Abs(posterior), Vector512.Create(40f))));
        }

        for (int bit = 0; bit < llrs.Length; bit++)
        {
            _decisions[bit] = llrs[bit] + _extrinsic[bit] < 0 ? (byte)1 : (byte)0;
        }

        return (holds, VectorMath.Sum(errors) - ((VectorMath.Padded(llrs.Length) - llrs.Length) / 2.0));
    }

    private void MakeCertain(JointDetector detector, int sender)
    {
        _format.Codec.Encode(Word(_joint[sender]), _decisions);
        for (int bit = 0; bit < _decisions.Length; bit++)
        {
            _extrinsic[bit] = _decisions[bit] == 0 ? PacketDecoder.Certain : -PacketDecoder.Certain;
        }

        _layout.Scatter(_extrinsic, detector.Priors(sender), Width);
    }
}
