// The words for relaxation functions, methods, tests and times.
import { plain } from "../../lib/format.js";

export const FUNCTIONS = {
  log_linear: "Log-linear",
  log_quadratic: "Log-quadratic",
  log_mean: "Mean of the log fits",
  semilog_linear: "Semi-log line",
  semilog: "Semi-log parabola",
  semilog_cubic: "Semi-log cubic",
  rate: "Rate",
  saturating: "Saturating",
  saturating_offset: "Saturating with offset",
};

export const METHODS = {
  compare: "All functions side by side",
  larson_miller: "Larson-Miller master curve",
  thermal_interpolation: "Between temperatures",
  steam_curing: "Steam curing",
  ...FUNCTIONS,
};

const HOURS_A_YEAR = 8766;

export const hours = (time) => `${plain(time)}\u00a0h`;

/** Whole years as years, and any other time in hours. */
export const duration = (time) =>
  time > HOURS_A_YEAR && time % HOURS_A_YEAR === 0 ? `${plain(time / HOURS_A_YEAR)}\u00a0years` : hours(time);

export const celsius = (temperature) => `${plain(temperature, 4)}\u00a0°C`;

export const conditions = (test) =>
  `${celsius(test.temperature_c)}, from ${plain(100 * test.initial_stress_ratio, 3)}\u00a0% of the strength`;

export const testName = (test) => test.label || `Test ${test.id}`;
