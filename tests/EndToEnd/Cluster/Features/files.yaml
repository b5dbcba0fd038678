# A trace and a parity-check matrix, which reach the workers only with the job.
version: 1
nodes:
  sensors: { role: sensor, count: 3, to: station, traffic: { model: trace, file: uplinks.csv } }
  station: { role: base-station, receiver: { cancellation: decoded } }
phy:
  payload: 16 bit
  crc: crc8
  code: { type: ldpc, matrix: small.alist }
  modulation: qpsk
  waveform: { type: single-carrier, symbol_rate: 100 kHz }
channel:
  esn0: 8 dB
  fading: { type: rayleigh, taps: 1 }
run: { duration: 100 ms, replications: 3 }
