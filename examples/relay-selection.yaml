# How much diversity do parallel relays give, and is combining them worth its phases?
# Under selection the relay whose weaker hop is best forwards, in one phase. Under combining each forwards in a phase
# of its own. With n relays frame_error_rate falls by n decades in 10 dB either way; compare spectral_efficiency.
# Takes about 5 s on two cores.
version: 1
seed: 1

nodes:
  source: { role: sensor, to: station, via: [relays], traffic: { model: saturated } }
  relays: { role: relay, parallel: selection, receiver: { channel_knowledge: perfect } }
  station: { role: base-station, receiver: { channel_knowledge: perfect } }

phy:
  payload: 48 bit
  crc: crc16
  code: { type: none }
  modulation: bpsk
  waveform: { type: single-carrier, symbol_rate: 100 kHz }

channel:
  fading: { type: rayleigh, taps: 1 }

sweep:
  nodes.relays.parallel: [selection, combining]
  nodes.relays.count: [1, 2, 3]
  channel.esn0: [5 dB, 10 dB, 15 dB, 20 dB]

run:
  duration: 2400 slots
  replications: 4
