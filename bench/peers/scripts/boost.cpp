// Boost.Geometry's side of the index race, step for step what runLap in ../index.go does.
// Usage: boost FOLDER RUNS. It prints a lap as JSON.
#include <algorithm>
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <string>
#include <vector>

namespace bg = boost::geometry;
namespace bgi = bg::index;
using Point = bg::model::point<int32_t, 2, bg::cs::cartesian>;
using Box = bg::model::box<Point>;
using Entry = std::pair<Box, uint32_t>;
using Tree = bgi::rtree<Entry, bgi::linear<16>>;  // the quickest to change; packing ignores the split rule

static Point moved(const Point &p, int32_t dx, int32_t dy) { return Point(p.get<0>() + dx, p.get<1>() + dy); }

static Box aroundCorner(const Box &box) { return Box(moved(box.min_corner(), -250, -250), moved(box.min_corner(), 250, 250)); }

static std::vector<Box> readBoxes(const std::string &path) {
  std::ifstream in(path, std::ios::binary);
  std::vector<Box> boxes;
  for (int32_t c[4]; in.read(reinterpret_cast<char *>(c), sizeof c);) boxes.emplace_back(Point(c[0], c[1]), Point(c[2], c[3]));
  return boxes;
}

template <class Step> static double least(int runs, Step step) {
  double best = 1e9;
  while (runs--) {
    auto start = std::chrono::steady_clock::now();
    step();
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

int main(int, char **argv) {
  const std::string folder = std::string(argv[1]) + "/";
  const int runs = std::stoi(argv[2]);
  std::vector<Entry> entries;
  for (const Box &box : readBoxes(folder + "rects")) entries.emplace_back(box, entries.size());

  uint64_t digest = 0;
  std::vector<uint32_t> ids;
  auto search = [&](const Tree &tree, const Box &window) {
    ids.clear();
    tree.query(bgi::intersects(window), boost::make_function_output_iterator([&](const Entry &e) { ids.push_back(e.second); }));
  };
  auto record = [&](const Tree &tree, const Box &window) {
    search(tree, window);
    digest *= 31;
    for (uint64_t id : ids) digest += (id + 1) * (id + 7);
  };

  Tree packed;
  std::printf("{\"seconds\":{\"build\":%g", least(runs, [&] { packed = Tree(entries); }));
  std::printf(",\"insert\":%g", least(runs, [&] {
    Tree grown;
    for (const Entry &entry : entries) {
      grown.insert(entry);
      if (entry.second % 64 == 0) record(grown, aroundCorner(entry.first));
    }
  }));
  for (const char *size : {"small", "medium", "large"}) {
    const auto windows = readBoxes(folder + size);
    std::printf(",\"%s\":%g", size, least(runs, [&] { for (const Box &window : windows) search(packed, window); }));
    for (const Box &window : windows) record(packed, window);
  }
  std::printf(",\"edit\":%g", least(1, [&] {
    for (size_t step = 0; step < std::min<size_t>(200000, entries.size()); step++) {
      Entry &entry = entries[step * 7919 % entries.size()];
      packed.remove(entry);
      entry.first = Box(moved(entry.first.min_corner(), 700, -300), moved(entry.first.max_corner(), 700, -300));
      packed.insert(entry);
      record(packed, aroundCorner(entry.first));
    }
  }));
  std::printf("},\"digest\":%llu}\n", static_cast<unsigned long long>(digest));
}
