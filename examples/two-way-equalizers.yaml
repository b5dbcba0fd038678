# Which waveform and decoder serve a PLNC relay best when its two terminals are off frequency in opposite
# directions? This is section VI of Woltering, Wübben and Dekorsy, "Factor Graph-Based Equalization for Two-Way
# Relaying With General Multi-Carrier Transmissions". Look at relay_frame_error_rate. Its error rates of 1e-3
# need a hundred times the replications; for its 4-QAM curves, set the modulation to qpsk and the payload to 384 bit.
# Takes about 20 s on two cores.
version: 1
seed: 1

nodes:
  a: { role: terminal, to: b, via: [relay], traffic: { model: saturated }, offsets: { frequency: 0.2 spacings }, receiver: { channel_knowledge: perfect } }
  b: { role: terminal, to: a, via: [relay], traffic: { model: saturated }, offsets: { frequency: -0.2 spacings }, receiver: { channel_knowledge: perfect } }
  relay:
    role: relay
    scheme: plnc
    receiver: { decoder: gjcnc, neighbours: 3, inner_iterations: 3, outer_iterations: 4, channel_knowledge: perfect }

phy:
  payload: 192 bit   # 640 coded bits fill 32 sub-carriers by 20 symbols
  crc: none
  code: { type: ldpc, rate: 0.3, schedule: flooding, iterations: 20 }
  modulation: bpsk
  waveform: { type: qam-fbmc, pulse: gaussian, subcarriers: 32, fft_size: 40 }

channel:
  ebn0: 7 dB
  fading: { type: delay-doppler, paths: 50, max_delay: 0.2 symbols }

sweep:
  phy.waveform:
    - { type: cp-ofdm, prefix: 0.2 symbols, subcarriers: 32, fft_size: 40 }
    - { type: qam-fbmc, pulse: gaussian, subcarriers: 32, fft_size: 40 }
  nodes.relay.receiver.neighbours: [1, 3]   # 1 is the one-tap equalizer
  nodes.relay.receiver.decoder: [scd, jcnc, gjcnc]
  channel.ebn0: [5 dB, 7 dB, 9 dB, 11 dB]

run:
  duration: 100 slots
  replications: 4
