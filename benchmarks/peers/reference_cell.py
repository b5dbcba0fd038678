"""The cell of benchmarks/reference-cell.yaml as a NumPy user would write it, batched over slots and frames.

Usage: reference_cell.py music|gomp SECONDS. Prints microseconds of processor time per slot, and the frame error rate.
"""
import sys
import time

import numpy as np

SENSORS, CHIPS, ACTIVITY, ESN0_DB = 36, 12, 0.1, 20
SUBCARRIERS, HOPS, HOP_SYMBOLS, SLOTS = 256, 19, 12, 100
PAYLOAD, CRC, MEMORY, GENERATORS = 188, 16, 4, (0o31, 0o33)
STEPS, STATES, SYMBOLS = PAYLOAD + CRC + MEMORY, 1 << MEMORY, HOPS * HOP_SYMBOLS

rng = np.random.default_rng(1)


def crc_matrix():
    """The linear part of CRC-16 as a matrix. Its constant part would cost the same as the `% 2` after it."""
    rows, remainder = [], 0x1021
    for _ in range(PAYLOAD):
        rows.append([(remainder >> bit) & 1 for bit in range(CRC)])
        remainder = ((remainder << 1) & 0xFFFF) ^ (0x1021 if remainder & 0x8000 else 0)
    return np.array(rows[::-1], np.float32)


CRC_MATRIX = crc_matrix()
# Branch r, the register with the newest bit highest, leads from state r % STATES to state r // 2.
BRANCH_SIGNS = np.array([[1 - 2 * (bin(r & g).count("1") % 2) for g in GENERATORS] for r in range(2 * STATES)], np.float32)


def gaussian(*shape):
    return (rng.standard_normal((*shape, 2), np.float32) * np.float32(0.5**0.5)).view(np.complex64)[..., 0]


def check_bits(payloads):
    return (payloads.astype(np.float32) @ CRC_MATRIX).astype(np.uint8) & 1


def modulate(payloads, order):
    frames = len(payloads)
    padded = np.pad(np.hstack([payloads, check_bits(payloads)]), ((0, 0), (MEMORY, MEMORY)))
    coded = np.zeros((frames, STEPS, 2), np.uint8)
    for output, generator in enumerate(GENERATORS):
        for tap in range(MEMORY + 1):
            if generator >> tap & 1:
                coded[:, :, output] ^= padded[:, tap:tap + STEPS]
    bits = coded.reshape(frames, -1)[:, order]
    turns = np.zeros((frames, HOPS * (HOP_SYMBOLS - 1)), np.uint8)
    turns[:, :STEPS] = (3 * bits[:, 0::2]) ^ bits[:, 1::2]
    phases = np.pad(turns.reshape(frames, HOPS, -1), ((0, 0), (0, 0), (1, 0))).cumsum(axis=2) & 3
    return np.array([1, 1j, -1, -1j], np.complex64)[phases]


def observe(active, symbols, sequences):
    """Slots x chips x symbols, with two Rayleigh taps acting on every chip."""
    slot, sensor = np.nonzero(active)
    taps = gaussian(len(slot), 2) * np.float32((10 ** (ESN0_DB / 10) / 2) ** 0.5)
    subcarriers = CHIPS * rng.integers(SUBCARRIERS // CHIPS, size=(HOPS, 1)) + np.arange(CHIPS)
    delay = np.exp(-2j * np.pi * subcarriers / SUBCARRIERS).astype(np.complex64)
    chips = (taps[:, 0, None, None] + taps[:, 1, None, None] * delay) * sequences.T[sensor, None, :]
    place = (active.cumsum(axis=1) - 1)[slot, sensor]
    left = np.zeros((SLOTS, HOPS, CHIPS, place.max() + 1), np.complex64)
    right = np.zeros((SLOTS, HOPS, place.max() + 1, HOP_SYMBOLS), np.complex64)
    left[slot, :, :, place], right[slot, :, place, :] = chips, symbols
    return (left @ right).transpose(0, 2, 1, 3).reshape(SLOTS, CHIPS, SYMBOLS) + gaussian(SLOTS, CHIPS, SYMBOLS)


def music(y, sequences, count):
    count = min(count, CHIPS - 1)
    _, vectors = np.linalg.eigh(y @ y.conj().transpose(0, 2, 1))
    leakage = (np.abs(vectors[:, :, :CHIPS - count].conj().transpose(0, 2, 1) @ sequences) ** 2).sum(axis=1)
    return np.argsort(leakage, axis=1)[:, :count]


def gomp(y, sequences, count):
    slots = np.arange(len(y))
    chosen = np.zeros((len(y), min(count, CHIPS)), int)
    correlations, remaining = sequences.conj().T @ y, np.repeat(sequences[None], len(y), axis=0)
    for step in range(chosen.shape[1]):
        scores = np.abs(correlations).sum(axis=2)
        scores[slots[:, None], chosen[:, :step]] = -1
        chosen[:, step] = scores.argmax(axis=1)
        if step + 1 < chosen.shape[1]:
            direction = remaining[slots, :, chosen[:, step]][:, :, None]
            direction /= np.linalg.norm(direction, axis=1, keepdims=True)
            adjoint = direction.conj().transpose(0, 2, 1)
            correlations -= (sequences.conj().T @ direction) * (adjoint @ y)
            remaining -= direction * (adjoint @ remaining)
    return chosen


def viterbi(llrs):
    """All frames at once, with the frame as the last axis."""
    frames = len(llrs)
    branches = (BRANCH_SIGNS @ np.ascontiguousarray(llrs.T).reshape(STEPS, 2, frames)).reshape(STEPS, 2, STATES // 2, 2, frames)
    metrics = np.full((STATES, frames), -np.inf, np.float32)
    metrics[0] = 0
    decisions = np.empty((STEPS, STATES, frames), bool)
    for step in range(STEPS):
        paths = (branches[step] + metrics.reshape(STATES // 2, 2, frames)).reshape(STATES, 2, frames)
        np.greater(paths[:, 1], paths[:, 0], out=decisions[step])
        metrics = np.maximum(paths[:, 0], paths[:, 1])
    states, columns = np.zeros((STEPS + 1, frames), np.intp), np.arange(frames)
    for step in range(STEPS - 1, -1, -1):
        states[step] = (states[step + 1] << 1 | decisions[step, states[step + 1], columns]) & (STATES - 1)
    return (states[1:STEPS - MEMORY + 1] >> (MEMORY - 1)).astype(np.uint8).T


def replication(detect):
    """Returns the frames lost and the frames sent."""
    sequences = (np.exp(2j * np.pi * rng.random((CHIPS, SENSORS))) / CHIPS**0.5).astype(np.complex64)
    order = rng.permutation(2 * STEPS)
    active = rng.random((SLOTS, SENSORS)) < ACTIVITY
    payloads = rng.integers(2, size=(active.sum(), PAYLOAD), dtype=np.uint8)
    y = observe(active, modulate(payloads, order), sequences)

    counts, found, estimates = active.sum(axis=1), [], []
    for count in np.unique(counts[counts > 0]):
        slots = np.nonzero(counts == count)[0]
        chosen = detect(y[slots], sequences, count)
        adjoint = sequences.T.conj()[chosen]
        estimates.append((np.linalg.solve(adjoint @ adjoint.conj().transpose(0, 2, 1), adjoint) @ y[slots]).reshape(-1, HOPS, HOP_SYMBOLS))
        found.append((slots[:, None] * SENSORS + chosen).ravel())
    estimates, found = np.concatenate(estimates), np.concatenate(found)

    products = (estimates[:, :, 1:] * estimates[:, :, :-1].conj()).reshape(len(found), -1)[:, :STEPS]
    llrs = np.empty((len(found), 2 * STEPS), np.float32)
    llrs[:, order[0::2]], llrs[:, order[1::2]] = products.real + products.imag, products.real - products.imag
    words = viterbi(llrs)
    accepted = (check_bits(words[:, :PAYLOAD]) == words[:, PAYLOAD:]).all(axis=1)
    frame = active.cumsum()[found] - 1
    delivered = accepted & active.ravel()[found] & (words[:, :PAYLOAD] == payloads[frame]).all(axis=1)
    return len(payloads) - delivered.sum(), len(payloads)


def main(detector, seconds):
    detect = {"music": music, "gomp": gomp}[detector]
    replication(detect)
    start, tallies = time.process_time(), []
    while time.process_time() - start < float(seconds):
        tallies.append(replication(detect))
    lost, sent = np.sum(tallies, axis=0)
    print(1e6 * (time.process_time() - start) / (SLOTS * len(tallies)), lost / sent)


if __name__ == "__main__":
    main(*sys.argv[1:])
