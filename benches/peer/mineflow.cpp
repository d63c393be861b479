// The peer of `cargo xtask bench --peer`: the Sidney decomposition on MineFlow's pseudoflow solver.
//
// It takes the path of a table with the columns id, duration, weight and predecessors, and prints one
// line of JSON, whose `solve_seconds` leaves out the reading. The method is that of `wct`: cut each
// piece at its own rank until no cut gains.

#include <array>
#include <chrono>
#include <fstream>
#include <iostream>
#include <sstream>
#include <unordered_map>

#include "mineflow.h"

using namespace mvd::mineflow;

class Slice : public IBlockIndexInputIteratorSource {
    const int32_t *next, *end;

public:
    Slice(const int32_t *first, const int32_t *end) : next(first), end(end) {}
    IndexType Next() override { return *next++; }
    bool HasMore() const override { return next != end; }
};

// Jobs that may still split, with the arcs among them.
struct Piece : IPrecedenceConstraints {
    std::vector<int64_t> durations, weights;
    // Job j waits for needs[rows[j]..rows[j + 1]].
    std::vector<int32_t> rows{0}, needs;
    int64_t start = 0, duration = 0, weight = 0;

    // Its needs have been added.
    void add(int64_t own_duration, int64_t own_weight) {
        durations.push_back(own_duration);
        weights.push_back(own_weight);
        rows.push_back(needs.size());
        duration += own_duration;
        weight += own_weight;
    }

    int64_t value(IndexType job) const { return weights[job] * duration - durations[job] * weight; }

    IndexType NumBlocks() const override { return durations.size(); }
    IndexType ApproxNumAntecedents(IndexType job) const override { return rows[job + 1] - rows[job]; }
    BlockIndexInputIteratorBase Antecedents(IndexType job) const override {
        return {new Slice(needs.data() + rows[job], needs.data() + rows[job + 1])};
    }
};

using Shared = std::shared_ptr<Piece>;

Shared read(std::istream &file) {
    std::unordered_map<std::string, int32_t> numbers;
    std::vector<std::array<std::string, 4>> rows;
    std::string line;
    std::getline(file, line);
    while (std::getline(file, line)) {
        std::istringstream cells(line);
        for (std::string &cell : rows.emplace_back()) std::getline(cells, cell, ',');
        numbers.emplace(rows.back()[0], rows.size() - 1);
    }
    auto all = std::make_shared<Piece>();
    for (const auto &[id, duration, weight, predecessors] : rows) {
        std::istringstream names(predecessors);
        for (std::string name; names >> name;) all->needs.push_back(numbers.at(name));
        all->add(std::stoll(duration), std::stoll(weight));
    }
    return all;
}

// The late and the early side of `piece`, or nothing if it is a block.
std::vector<Shared> split(const Shared &piece) {
    const IndexType jobs = piece->NumBlocks();
    if (jobs == 1) return {};
    VecBlockValues values(jobs);
    for (IndexType job = 0; job < jobs; job++) values[job] = piece->value(job);
    PseudoSolver solver(piece, &values);
    solver.Solve();

    std::vector<uint8_t> is_early(jobs);
    std::vector<int32_t> number(jobs);
    int32_t counts[2] = {0, 0};
    int64_t gain = 0;
    for (IndexType job = 0; job < jobs; job++) {
        is_early[job] = solver.InMinimumCut(job);
        number[job] = counts[is_early[job]]++;
        gain += is_early[job] * values[job];
    }
    if (gain <= 0) return {};

    std::vector<Shared> sides{std::make_shared<Piece>(), std::make_shared<Piece>()};
    for (IndexType job = 0; job < jobs; job++) {
        Piece &side = *sides[is_early[job]];
        for (int32_t arc = piece->rows[job]; arc < piece->rows[job + 1]; arc++) {
            const int32_t need = piece->needs[arc];
            if (is_early[need] == is_early[job]) side.needs.push_back(number[need]);
        }
        side.add(piece->durations[job], piece->weights[job]);
    }
    sides[1]->start = piece->start;
    sides[0]->start = piece->start + sides[1]->duration;
    return sides;
}

int main(int count, char **arguments) {
    std::ifstream file(count == 2 ? arguments[1] : "");
    if (!file) return std::cerr << "usage: mineflow JOBS.csv\n", 2;
    std::vector<Shared> open{read(file)};
    if (static_cast<__int128>(open[0]->duration) * open[0]->weight > INT64_MAX / 2) {
        return std::cerr << "the values do not fit MineFlow's 64 bits\n", 2;
    }
    int64_t blocks = 0, twice_the_bound = 0;
    for (IndexType job = 0; job < open[0]->NumBlocks(); job++) {
        twice_the_bound += open[0]->durations[job] * open[0]->weights[job];
    }

    const auto started = std::chrono::steady_clock::now();
    while (!open.empty()) {
        const Shared piece = std::move(open.back());
        open.pop_back();
        const std::vector<Shared> sides = split(piece);
        open.insert(open.end(), sides.begin(), sides.end());
        if (sides.empty()) {
            blocks++;
            twice_the_bound += piece->weight * (2 * piece->start + piece->duration);
        }
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - started;
    std::cout << "{\"solve_seconds\": " << seconds.count() << ", \"blocks\": " << blocks
              << ", \"lower_bound\": " << (twice_the_bound + 1) / 2 << "}\n";
}
