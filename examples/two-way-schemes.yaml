# Which two-way scheme carries most, at which signal-to-noise ratio?
# Two terminals exchange packets through a relay in four phases, in three with an XOR broadcast, or in two, where the
# relay decodes the XOR of the superposition or only amplifies it. Every receiver estimates its channels from pilots.
# Compare spectral_efficiency, which counts phases, pilots and prefixes.
# Takes about 5 s on two cores.
version: 1
seed: 1

nodes:
  a: { role: terminal, to: b, via: [relay], traffic: { model: saturated } }
  b: { role: terminal, to: a, via: [relay], traffic: { model: saturated } }
  relay: { role: relay }

phy:
  payload: 240 bit
  crc: crc16
  code: { type: ldpc }
  modulation: qpsk
  waveform: { type: cp-ofdm, subcarriers: 32, spacing: 15 kHz, prefix: 4 samples }

channel:
  fading: { type: rayleigh, taps: 2 }

sweep:
  nodes.relay.scheme: [decode-and-forward, xor, plnc, amplify-and-forward]
  channel.esn0: { from: 0 dB, to: 24 dB, step: 4 dB }

run:
  duration: 120 slots
  replications: 4
