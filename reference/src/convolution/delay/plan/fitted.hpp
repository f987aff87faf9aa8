#pragma once

namespace paretosum::detail::delay {

/// The constants of the planner's guesses. `scripts/fit-delay` measures random plans, fits these to them and
/// writes them here. They affect time, and never the truth of a ball.
struct Fitted {
  // bits_lost.cpp, for every shape.
  double rounding = 9.35;
  // bits_lost.cpp, for alpha > 0.
  double per_level = 0.02;
  double left_depth = 0.533;
  double bottom_per_level = 0.252;
  double top_per_level = 0.2;
  double steep_panel = 0.505;
  double steep_pieces = 0.708;
  double crossing_most = 0.9;
  double crossing_per_octave = 0.1;
  double turn = 0.356;
  double turn_power = 0.6;
  double difference_least = 0.178;
  double difference_slope = 2.2;
  double difference_most = 1.25;
  // bits_lost.cpp, for alpha <= 0.
  double flat_lag = 1;
  double flat_lag_at_start = 0.667;
  double flat_crossing = 2;
  double flat_steepness = 0.713;
  double flat_growth = 0.75;
  double flat_decay = 0.2;
  double flat_panel = 0.2;
  double flat_width = 0.4;
  // effort.cpp, in microseconds.
  double start = 98.1;
  double step = 13.9;
  double piece = 0.354;
  double mesh_word = 0.113;
  double mesh_word_word = 0.015;
  double step_word_word = 0.112;
  double term = 0.0908;
  double term_word = 0.00565;
  double mix = 0.0953;
  double mix_word = 0.00841;
  double component_word = 0.162;
  double read = 1.01;
  double read_term = 0.000713;
};

inline constexpr Fitted fitted_constants;

}  // namespace paretosum::detail::delay
