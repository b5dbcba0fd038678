# Which code of rate 1/2 protects a short packet best? A convolutional, an LDPC and a turbo code carry the same 256 bits
# over one link with white noise. Eb/N0 counts the tail bits, so the curves compare fairly.
# Takes about 7 s on two cores.
version: 1
seed: 1

nodes:
  sender:
    role: sensor
    to: station
    traffic: { model: saturated }
  station:
    role: base-station
    receiver: { channel_knowledge: perfect }

phy:
  payload: 256 bit
  crc: none
  modulation: qpsk
  waveform: { type: single-carrier, symbol_rate: 100 kHz }

channel:
  ebn0: 2 dB
  fading: { type: none }

sweep:
  phy.code:
    - { type: convolutional, generators: [133, 171] }   # octal
    - { type: ldpc, rate: 1/2 }                         # built by progressive edge growth
    - { type: turbo, puncture: [11, 10, 01] }           # LTE's, with every other parity bit left out
  channel.ebn0: { from: 1 dB, to: 3 dB, step: 0.5 dB }

run:
  duration: 500 slots
  until: { metric: frame_error_rate, precision: 15 %, max_replications: 100 }
