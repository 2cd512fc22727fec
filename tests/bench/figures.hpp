#pragma once

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "bench/timing.hpp"
#include "core/error.hpp"

namespace femish::bench {

/// The " name = value" lines that a program printed.
using Figures = std::map<std::string, double>;

/// Those of a shell command, with its "process seconds" and "total peak MiB".
inline Figures run(const std::string& command) {
  int status = 0;
  rusage usage{};
  const double wall = seconds([&] {
    const std::string line = fmt::format("exec env {} </dev/null >output 2>&1", command);
    const pid_t child = fork();
    if (child == 0) _exit(execl("/bin/sh", "sh", "-c", line.c_str(), nullptr));
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) throw Error("No shell could be started");
  });
  Figures figures{{"process seconds", wall},
                  {"total peak MiB", static_cast<double>(usage.ru_maxrss) / 1024}};
  std::ifstream file("output");
  std::string output;
  for (std::string line; std::getline(file, line); output += line + "\n") {
    const std::size_t sign = line.find(" = ");
    if (sign != std::string::npos && line.starts_with(' '))
      figures[line.substr(1, sign - 1)] = std::strtod(&line[sign + 3], nullptr);
  }
  if (status != 0) throw Error(fmt::format("This failed: {}\n{}", command, output));
  return figures;
}

/// NaN if the program does not give that figure.
inline double median_of(const std::vector<Figures>& runs, const std::string& figure) {
  if (!runs.front().contains(figure)) return NAN;
  std::vector<double> values;
  values.reserve(runs.size());
  for (const Figures& run : runs) values.push_back(run.at(figure));
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

}  // namespace femish::bench
