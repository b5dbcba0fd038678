# Which waveform survives a carrier frequency offset?
# The receiver knows the channel, offset included, but has one tap for each point, so what leaks between points acts as noise.
# Try --set nodes.station.receiver.equalizer=windowed-mmse, and `netsim waveform waveforms` for the spectra.
# Takes about 10 s on two cores.
version: 1
seed: 1

nodes:
  sender:
    role: sensor
    to: station
    traffic: { model: saturated }
    offsets: { frequency: 0 spacings }
  station:
    role: base-station
    receiver: { channel_knowledge: perfect, equalizer: one-tap }

phy:
  payload: 618 bit
  crc: crc16
  code: { type: convolutional, generators: [133, 171] }
  modulation: qpsk
  waveform: { type: cp-ofdm, subcarriers: 32, fft_size: 64, spacing: 15 kHz }

channel:
  ebn0: 12 dB
  fading: { type: delay-doppler, paths: 12, max_delay: 0.1 symbols }

sweep:
  phy.waveform.type: [cp-ofdm, uf-ofdm, oqam-fbmc, qam-fbmc, gfdm]
  nodes.sender.offsets.frequency: { from: 0 spacings, to: 0.5 spacings, step: 0.1 spacings }

run:
  duration: 50 slots
  replications: 10
