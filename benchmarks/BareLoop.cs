using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Scenarios;
using NetSim.Scenarios.Planning;
using NetSim.Scenarios.Traffic;

namespace NetSim.Benchmarks;

/// <summary>The PHY calls that the actors make for the reference cell, with nothing around them but a count of errors.</summary>
internal static class BareLoop
{
    private static readonly Purpose Draws = new("bare loop");

    /// <summary>The frame error rate over so many replications of one slotted cell with Bernoulli traffic.</summary>
    public static double Run(string scenario, int replications)
    {
        NetworkPlan plan = Scenario.Load(ScenarioSource.FromFile(scenario)).Points[0].Plan;
        ReceiverPlan station = plan.Receivers.Single();
        FrameKind kind = station.Kind;
        double activity = plan.Groups.Select(group => group.Spec.Traffic).OfType<BernoulliTraffic>().Single().Probability.Value;
        var grid = new ComplexBuffer(kind.Design!.GridSize);
        byte[][] payloads = [.. Enumerable.Range(0, kind.Senders).Select(_ => new byte[kind.Design.PayloadBits])];
        bool[] active = new bool[kind.Senders];
        long sent = 0, right = 0;
        for (int replication = 0; replication < replications; replication++)
        {
            var key = RandomKey.ForReplication(plan.Spec.Seed, replication);
            RandomStream random = key.Stream();
            FrameFormat format = kind.Design.Draw(key.For(Draws, -1), kind.Senders);
            IReceiver receiver = station.Design!.Create(format, [.. Enumerable.Range(0, kind.Senders)]);
            for (long start = 0; start < plan.Duration; start += plan.SlotTicks)
            {
                GaussianNoise.Fill(key.For(Draws, -2, start), 0, 1, grid.Span);
                var timing = new FrameTiming(start, plan.Seconds(start), kind.Samples / kind.SymbolSamples, kind.SymbolSamples);
                int count = 0;
                for (int sender = 0; sender < kind.Senders; sender++)
                {
                    active[sender] = random.NextDouble() < activity;
                    if (active[sender])
                    {
                        count++;
                        random.FillBits(payloads[sender]);
                        RandomKey link = key.For(Draws, sender);
                        format.AddToGrid(format.Encode(sender, payloads[sender], link), plan.Fading.Draw(link, 0, timing, new LinkOffsets(Math.Sqrt(kind.EsN0))), grid.Span);
                    }
                }

                sent += count;
                foreach (DecodedWord word in receiver.Receive(new Observation(Rendering.Grid, [grid], 1, [count], [])))
                {
                    right += word.Accepted && active[word.Sender] && word.Payload.AsSpan().SequenceEqual(payloads[word.Sender]) ? 1 : 0;
                }
            }
        }

        return 1 - ((double)right / sent);
    }
}
