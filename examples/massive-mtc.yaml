# Can one base station take a report from each of 30,000 meters that all wake within ten seconds, with no
# access procedure and no second try? The burst is traffic model 2 of 3GPP TR 37.868. The station is not told
# who sends, or how many do.
# Takes about 7 s on two cores.
version: 1
seed: 1

nodes:
  meters:
    role: sensor
    count: 30000
    to: station
    traffic: { model: burst, window: 10 s, alpha: 3, beta: 4 }   # one packet each, at a Beta(3, 4) time
  station:
    role: base-station

phy:
  payload: 188 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }   # octal
  modulation: dqpsk
  # Each meter owns a sequence of 32 chips on one of eight bands, so 3,750 meters share 32 sub-carriers.
  spreading: { type: random-phase, length: 32, bands: 8, hop_every: 12 symbols }
  waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 2 samples }

channel:
  esn0: 20 dB
  fading: { type: rayleigh, taps: 2 }

run:
  duration: 10 s
  replications: 1
