#pragma once

namespace paretosum::detail::delay {

/// The constants of the planner's guesses. `scripts/fit-delay` measures random plans, fits these to them and
/// writes them here. They affect time, and never the truth of a ball.
struct Fitted {
  // bits_lost.cpp, for every shape.
  double rounding = 10;
  // bits_lost.cpp, for alpha > 0.
  double per_level = 0.03;
  double left_depth = 1.2;
  double bottom_per_level = 0.33;
  double top_per_level = 0.2;
  double steep_panel = 0.85;
  double steep_pieces = 0.85;
  double crossing_most = 0.6;
  double crossing_per_octave = 0.125;
  double turn = 0.8;
  double turn_power = 0.6;
  double difference_least = 0.4;
  double difference_slope = 2.2;
  double difference_most = 1.5;
  // bits_lost.cpp, for alpha <= 0.
  double flat_lag = 1;
  double flat_lag_at_start = 1;
  double flat_crossing = 2;
  double flat_steepness = 1;
  double flat_growth = 0.5;
  double flat_decay = 0.3;
  double flat_panel = 0.3;
  double flat_width = 0.5;
  // effort.cpp, in microseconds.
  double start = 20;
  double step = 4;
  double piece = 0.5;
  double mesh_word = 0.05;
  double mesh_word_word = 0.01;
  double step_word_word = 0.1;
  double term = 0.11;
  double term_word = 0.007;
  double mix = 0.02;
  double mix_word = 0.004;
  double component_word = 0.05;
  double read = 0.5;
  double read_term = 0.002;
};

inline constexpr Fitted fitted_constants;

}  // namespace paretosum::detail::delay
