# How far off frequency may the terminals of a PLNC relay be? CP-OFDM against QAM/FBMC with a Gaussian pulse, with
# one, three and five neighbours in the equalizer, as in Figure 4.34 of Woltering's thesis. The terminals are off in
# opposite directions. Look at relay_frame_error_rate.
# Takes about 30 s on two cores.
version: 1
seed: 1

nodes:
  a: { role: terminal, to: b, via: [relay], traffic: { model: saturated }, receiver: { channel_knowledge: perfect } }
  b: { role: terminal, to: a, via: [relay], traffic: { model: saturated }, receiver: { channel_knowledge: perfect } }
  relay:
    role: relay
    scheme: plnc
    receiver: { decoder: gjcnc, neighbours: 3, channel_knowledge: perfect }

phy:
  payload: 302 bit   # 1,008 coded bits fill 72 sub-carriers by 14 symbols
  crc: none
  code: { type: ldpc, length: 1008, schedule: flooding, iterations: 20 }
  modulation: bpsk
  waveform: { type: qam-fbmc, pulse: gaussian, subcarriers: 72, fft_size: 80 }

channel:
  ebn0: 7 dB
  fading: { type: delay-doppler, paths: 50, max_delay: 0.1 symbols }   # the thesis draws 300 paths

sweep:
  phy.waveform:
    - { type: cp-ofdm, prefix: 0.1 symbols, subcarriers: 72, fft_size: 80 }
    - { type: qam-fbmc, pulse: gaussian, subcarriers: 72, fft_size: 80 }
  nodes.relay.receiver.neighbours: [1, 3, 5]
  nodes.a.offsets.frequency, nodes.b.offsets.frequency:
    - [0 spacings, 0 spacings]
    - [0.1 spacings, -0.1 spacings]
    - [0.2 spacings, -0.2 spacings]
    - [0.3 spacings, -0.3 spacings]
    - [0.4 spacings, -0.4 spacings]

run:
  duration: 100 slots
  replications: 4
