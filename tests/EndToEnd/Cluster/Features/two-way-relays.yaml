# Every two-way scheme, with repeated samples and a terminal's own frame crossing machines.
nodes:
  a: { role: terminal, count: 2, to: b, via: [left, right], traffic: { model: saturated } }
  b: { role: terminal, count: 2, to: a, via: [right, left], traffic: { model: bernoulli, probability: 0.7 }, receiver: { channel_knowledge: perfect } }
  left: { role: relay, scheme: plnc }
  right: { role: relay }
phy: { payload: 40 bit, waveform: { type: cp-ofdm, subcarriers: 16, prefix: 4 samples } }
channel: { esn0: 10 dB, fading: { type: rayleigh, taps: 2 } }
sweep:
  nodes.right.scheme: [xor, plnc, amplify-and-forward]
run: { duration: 40 slots, replications: 2 }
