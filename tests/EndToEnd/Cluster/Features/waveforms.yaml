# Fractional delays, offsets and fading that runs on from frame to frame.
nodes:
  sender:
    role: sensor
    traffic: { model: saturated }
    offsets: { timing: { std: 1 sample }, frequency: { min: -0.1 spacings, max: 0.1 spacings }, per_frame: timing }
  station: { role: base-station, receiver: { channel_knowledge: perfect } }
phy:
  payload: 64 bit
  waveform: { type: oqam-fbmc, subcarriers: 12, fft_size: 18 }
channel:
  esn0: 5 dB
  fading: { type: rice, taps: 2, tap_spacing: 0.7 samples, k_factor: 0 dB, doppler: 200 Hz }
sweep:
  phy.waveform.type: [oqam-fbmc, gfdm]
run: { duration: 10 slots, replications: 4 }
