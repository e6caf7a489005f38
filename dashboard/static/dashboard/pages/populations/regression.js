// A straight line between two variables, and a ranking of such lines.
import { COLOURS, GREY, chart } from "../../lib/charts.js";
import { columns, facts, h, panel } from "../../lib/dom.js";
import { number, plain } from "../../lib/format.js";
import { badge } from "../../lib/notices.js";
import { navigate } from "../../lib/router.js";
import { table } from "../../lib/tables.js";
import { isSynthetic } from "../analysis/jobs.js";
import { level } from "./variables.js";

export const equation = ({ slope, intercept }) =>
  `y = ${number(slope, 5)} x ${intercept < 0 ? "−" : "+"} ${number(Math.abs(intercept), 5)}`;

function pointsChart(line, variables, key, { traces = [], ...options }) {
  const { points } = line;
  const dots = points && {
    mode: "markers",
    name: "Tests",
    showlegend: false,
    marker: { color: COLOURS[0], size: 6 },
    x: points.map((point) => point.x),
    y: points.map((point) => point[key]),
    text: points.map((point) => point.label),
    customdata: points.map((point) => (point.specimen ? `/specimens/${point.specimen}` : `/wires/${point.wire}`)),
    hovertemplate: "%{text}<br>%{x}, %{y}<extra></extra>",
  };
  const onClick = (point) => point.customdata && navigate(point.customdata);
  return chart({ traces: [...traces, dots], x: variables.titled(line.x), onClick, ...options });
}

export function lineChart(line, variables, synthetic) {
  const { bands } = line;
  const band = (kind, dash) =>
    ["lower", "upper"].map((side) => ({
      x: bands.x,
      y: bands[`${kind}_${side}`],
      name: `${level(line.confidence)} ${kind}`,
      legendgroup: kind,
      showlegend: side === "lower",
      line: { color: GREY, width: 1, dash },
    }));
  const traces = [
    { x: bands.x, y: bands.fitted, name: "Line", line: { color: COLOURS[1] } },
    ...band("confidence", "solid"),
    ...band("prediction", "dash"),
  ];
  return pointsChart(line, variables, "y", {
    traces,
    y: variables.titled(line.y),
    label: "The points and their line",
    synthetic,
  });
}

export function regressionPage(job, path, variables) {
  const { result } = job;
  const inY = (amount) => variables.value(result.y, amount);
  const numbers = facts([
    ["Line", h("strong", equation(result))],
    ["y", variables.titled(result.y)],
    ["x", variables.titled(result.x)],
    ["Points", plain(result.n, 9)],
    ["R²", number(result.r_squared, 3)],
    ["Standard error of the slope", number(result.slope_se, 3)],
    ["Standard error of the intercept", inY(result.intercept_se)],
    ["p, for a slope of zero", number(result.p_value, 2)],
    ["Scatter about the line", inY(result.residual_sd)],
    ["Error on a point left out", inY(result.leave_one_out_error)],
  ]);
  const y = {
    title: ["Residual", variables.unit(result.y) && `(${variables.unit(result.y)})`].filter(Boolean).join(" "),
    zeroline: true,
  };
  const synthetic = isSynthetic(job);
  return [
    columns(panel("Points and line", lineChart(result, variables, synthetic)), panel("The line", numbers)),
    result.points &&
      panel("Residuals", pointsChart(result, variables, "residual", { y, label: "Residuals", height: 260, synthetic })),
  ];
}

export function rankingPage({ result }, path, variables) {
  const error = (label, key) => ({ label, key, numeric: true, digits: 3, unit: variables.unit(result.y) });
  const shown = [
    {
      label: "Predictor (x)",
      value: (row) => [h("span", variables.titled(row.x)), row.computed_from && badge("partly arithmetic", "warn")],
    },
    error("Error on a point left out", "leave_one_out_error"),
    error("Error with no predictor", "baseline_error"),
    { label: "R²", key: "r_squared", numeric: true, format: (value) => value.toFixed(3) },
    { label: "Points", key: "n", numeric: true, format: plain },
    { label: "Line", numeric: true, value: equation },
  ];
  const unranked = [
    { label: "Predictor", value: (row) => variables.label(row.x) },
    { label: "Why", key: "reason" },
  ];
  const advice =
    "Best first. A predictor helps only if its error is under that with no predictor. “Partly arithmetic” means that y and x are computed from the same values.";
  return [
    panel(`Predictors of ${variables.titled(result.y)}`, table(shown, result.predictors), h("small", advice)),
    result.unranked.length > 0 && panel("Not ranked", table(unranked, result.unranked)),
  ];
}
