// Times one of IT++'s decoders on the workload of DecoderWorkload.cs, and prints microseconds per word and the word error rate.
// Usage: itpp_decoders viterbi|ldpc|turbo SECONDS WIMAX_TABLE
#include <itpp/itcomm.h>

#include <algorithm>
#include <ctime>
#include <fstream>
#include <iostream>
#include <limits>
#include <string>
#include <vector>

using namespace itpp;

const int words = 1000;

double cpu_seconds() { return double(std::clock()) / CLOCKS_PER_SEC; }

vec noisy_llrs(const bvec &coded, int data_bits, double ebn0_db) {
    double esn0 = inv_dB(ebn0_db) * data_bits / coded.size();
    return 4 * esn0 * BPSK().modulate_bits(coded) + std::sqrt(8 * esn0) * randn(coded.size());
}

// Only `decode` is timed: `receive` has already encoded each word, added noise and converted it to the decoder's input.
template <class Receive, class Decode>
void report(int data_bits, double seconds, Receive receive, Decode decode) {
    std::vector<bvec> sent;
    std::vector<decltype(receive(bvec()))> received;
    for (int word = 0; word < words; word++) {
        sent.push_back(randb(data_bits));
        received.push_back(receive(sent.back()));
    }

    double end = cpu_seconds() + seconds, best = std::numeric_limits<double>::infinity();
    int wrong;
    bvec decided;
    do {
        double start = cpu_seconds();
        wrong = 0;
        for (int word = 0; word < words; word++) {
            decode(received[word], decided);
            wrong += decided != sent[word];
        }
        best = std::min(best, cpu_seconds() - start);
    } while (cpu_seconds() < end);
    std::cout << 1e6 * best / words << ' ' << double(wrong) / words << '\n';
}

void viterbi(double seconds) {
    Convolutional_Code code;
    code.set_generator_polynomials(ivec("0133 0171"), 7);
    report(1024, seconds,
           [&](const bvec &data) { return noisy_llrs(code.encode_tail(data), 1024, 3); },
           [&](const vec &llrs, bvec &decided) { code.decode_tail(llrs, decided); });
}

void ldpc(double seconds, const char *table) {
    std::ifstream text(table);
    text.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
    imat shifts(12, 24);
    for (int i = 0; i < shifts.size(); i++) text >> shifts(i / 24, i % 24);

    BLDPC_Parity matrix(shifts, 24);
    BLDPC_Generator generator(&matrix);
    LDPC_Code code(&matrix, &generator);
    code.set_exit_conditions(100, true, true);
    QLLRvec posteriors;
    report(288, seconds,
           [&](const bvec &data) { return code.get_llrcalc().to_qllr(noisy_llrs(code.encode(data), 288, 2)); },
           [&](const QLLRvec &llrs, bvec &decided) {
               code.bp_decode(llrs, posteriors);
               decided = posteriors.left(288) < 0;
           });
}

void turbo(double seconds) {
    Turbo_Codec code;
    ivec generators("013 015");
    code.set_parameters(generators, generators, 4, lte_turbo_interleaver_sequence(1024), 6, "LOGMAX", 0.75, false);
    code.set_scaling_factor(1);
    report(1024, seconds,
           [&](const bvec &data) {
               bvec coded;
               code.encode(data, coded);
               return noisy_llrs(coded, 1024, 0.75);
           },
           [&](const vec &llrs, bvec &decided) { code.decode(llrs, decided); });
}

int main(int argc, char **argv) {
    std::string name = argc == 4 ? argv[1] : "";
    RNG_reset(1);
    if (name == "viterbi") viterbi(std::stod(argv[2]));
    else if (name == "ldpc") ldpc(std::stod(argv[2]), argv[3]);
    else if (name == "turbo") turbo(std::stod(argv[2]));
    else {
        std::cerr << "Usage: itpp_decoders viterbi|ldpc|turbo SECONDS WIMAX_TABLE\n";
        return 2;
    }
}
