# Two sensors send in the same slots, on the same sub-carriers and without spreading. How much stronger must the
# near one be before the base station gets both packets, and how much does it owe to cancelling the first?
# The station tells them apart by their pilots and subtracts a frame only if its CRC holds.
# Takes about 5 s on two cores.
version: 1
seed: 1

nodes:
  near: { role: sensor, to: station, traffic: { model: saturated }, gain: 6 dB }
  far: { role: sensor, to: station, traffic: { model: saturated } }
  station: { role: base-station, receiver: { cancellation: decoded } }

phy:
  payload: 272 bit
  crc: crc16
  code: { type: ldpc, rate: 1/2 }
  modulation: qpsk
  waveform: { type: cp-ofdm, subcarriers: 48, spacing: 15 kHz, prefix: 4 samples }

channel:
  esn0: 10 dB   # of the far sensor
  fading: { type: rayleigh, taps: 4 }

sweep:
  nodes.station.receiver.cancellation: [none, decoded]
  nodes.near.gain: { from: 0 dB, to: 15 dB, step: 3 dB }

run:
  duration: 100 slots
  replications: 10
