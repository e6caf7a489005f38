// The lines of a result, and their losses as a table.
import { h } from "../../lib/dom.js";
import { missing, number } from "../../lib/format.js";
import { badge } from "../../lib/notices.js";
import { table } from "../../lib/tables.js";
import { FUNCTIONS, celsius, duration, hours, testName } from "./names.js";

/** Each is {name, losses, curve, main}: the losses at the asked times, and at enough times to draw. */
export function linesOf({ result, curing_h }) {
  const line = (name, losses, main = false, curve = losses.curve) => ({ name, losses, curve, main });
  const at = celsius(result.temperature_c);
  if (result.method === "compare") {
    const lines = result.candidates
      .filter(({ fit }) => fit)
      .map(({ method, fit }) => line(FUNCTIONS[method], fit, method === result.recommended));
    return lines.sort((a, b) => b.main - a.main);
  }
  if (result.fits) {
    const whose = (fit, i) => (result.members ? testName(result.members[i]) : celsius(fit.temperature_c));
    return result.fits.map((fit, i) =>
      line(FUNCTIONS[result.method] + (result.fits.length > 1 ? `, ${whose(fit, i)}` : ""), fit, true),
    );
  }
  if (result.method === "steam_curing") {
    const hot = celsius(result.curing_temperature_c);
    const cured = `Cured ${hours(curing_h)} at ${hot}, then at ${celsius(result.storage_temperature_c)}`;
    return [line(cured, result, true), line(`Always at ${hot}`, result.isothermal, false, result.isothermal_curve)];
  }
  if (result.method === "thermal_interpolation") {
    return [
      line(`Exponential, at ${at}`, result, true),
      line("Linear, for comparison only", result.linear, false, result.linear_curve),
    ];
  }
  const straight = `Master line, at ${at}`;
  return result.straight_line
    ? [line(`Master parabola, at ${at}`, result, true), line(straight, result.straight_line)]
    : [line(straight, result, true)];
}

/** A row a time. The result’s `reasons` explain what is missing. */
export function lossTable(losses, { reasons, method }) {
  // A master curve reaches long times through hotter tests, not through readings at those times.
  const within = method === "larson_miller" ? "P in range" : "in range";
  const explained = (code) => reasons[code] ?? code;
  const column = (label, key) => ({ label, unit: "%", digits: 3, value: (_, i) => losses[key][i] });
  const basis = (_, i) => {
    if (losses.loss_percent[i] == null) return missing(explained(losses.reason[i]));
    const lacking = new Set([losses.low_reason[i], losses.high_reason[i]].filter(Boolean));
    return [
      losses.extrapolated[i] ? badge("extrapolated", "warn") : badge(within),
      [...lacking].map((code) => h("small", `Interval: ${explained(code)}`)),
    ];
  };
  const interval = [...losses.low_percent, ...losses.high_percent].some((end) => end != null);
  const columns = [
    { label: "Time", value: duration },
    {
      label: "Loss",
      unit: "%",
      value: (_, i) => (losses.loss_percent[i] == null ? null : h("strong", number(losses.loss_percent[i], 3))),
    },
    interval && column("Low", "low_percent"),
    interval && column("High", "high_percent"),
    { label: "Basis", value: basis },
  ];
  return table(columns, losses.time_h);
}
