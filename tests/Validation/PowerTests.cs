using System.Collections.Concurrent;
using NetSim.Phy.Access;

namespace NetSim.Validation.Tests;

/// <summary>Measures what the channel actor hands to a detector.</summary>
public sealed class PowerTests
{
    private const int Chips = 12, Slots = 2000;

    /// <summary>The frame has 188 payload bits in 228 symbols.</summary>
    [Theory]
    [InlineData("esn0", 1, "auto")]
    [InlineData("esn0", 1, "samples")]
    [InlineData("ebn0", 188.0 / 228, "auto")]
    public async Task Signal_and_noise_have_the_stated_powers(string key, double symbolOverStatedEnergy, string rendering)
    {
        var slots = new ConcurrentBag<(int Senders, double Energy)>();
        ActivityDetectors.Register($"meter-{key}-{rendering}", () => new PowerMeter(slots));
        await Simulation.FromText($$"""
            nodes:
              sensor: { role: sensor, traffic: { model: bernoulli, probability: 0.5 } }
              station:
                role: base-station
                receiver: { activity: meter-{{key}}-{{rendering}}, active_count: known, cancellation: none }
            phy:
              payload: 188 bit
              code: { type: convolutional, generators: [31, 33] }
              modulation: dqpsk
              spreading: { type: random-phase, length: {{Chips}}, hop_every: 12 symbols }
              waveform: { type: cp-ofdm, subcarriers: 64, prefix: 16 samples }
            channel: { {{key}}: 10 dB, rendering: {{rendering}}, fading: none }
            run: { duration: {{Slots}} slots }
            """).RunAsync(cancellation: TestContext.Current.CancellationToken);

        // Noise of variance 1 on the chips of a symbol of energy E gives their energy a variance of Chips + 2 E.
        double expected = 10 * symbolOverStatedEnergy;
        Assert.Equal(Slots, slots.Count);
        foreach (int senders in (int[])[0, 1])
        {
            double[] energies = [.. slots.Where(slot => slot.Senders == senders).Select(slot => slot.Energy)];
            Assert.Equal(Chips + (senders * expected), energies.Average(), 4 * Math.Sqrt((Chips + (2 * senders * expected)) / (228.0 * energies.Length)));
        }
    }

    /// <summary>Notes the mean energy of a symbol, over the noise variance that the receiver is told.</summary>
    private sealed class PowerMeter(ConcurrentBag<(int Senders, double Energy)> slots) : IActivityDetector
    {
        public void Detect(ActivityProblem problem, ICollection<int> active)
        {
            double energy = 0;
            for (int chip = 0; chip < problem.Chips; chip++)
            {
                for (int symbol = 0; symbol < problem.Snapshots; symbol++)
                {
                    energy += Math.Pow(problem.Sample(chip, symbol).Magnitude, 2);
                }
            }

            slots.Add((problem.ActiveCount!.Value, energy / problem.Snapshots / problem.NoiseVariance));
        }
    }
}
