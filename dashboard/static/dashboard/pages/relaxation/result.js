// An extrapolation, by any method.
import { chart } from "../../lib/charts.js";
import { columns, facts, h, link, panel } from "../../lib/dom.js";
import { count, number, plain, signed } from "../../lib/format.js";
import { badge, note, warnings } from "../../lib/notices.js";
import { table } from "../../lib/tables.js";
import { constantList } from "../analysis/curves.js";
import { tableDownloads } from "../analysis/jobs.js";
import { LOG_LOSS, lineTraces, lossPanel, marker } from "./chart.js";
import { comparisonPanels } from "./comparison.js";
import { linesOf, lossTable } from "./losses.js";
import { FUNCTIONS, METHODS, celsius, conditions, hours, testName } from "./names.js";

function masterPanel(result, lines) {
  const points = (result.points ?? []).map((test, i) => ({
    mode: "markers",
    name: `Readings at ${celsius(test.temperature_c)}`,
    x: test.parameter,
    y: test.loss_percent,
    marker: marker(i),
  }));
  const curves = lines.flatMap((line, i) => lineTraces(line, i, line.losses.curve_parameter));
  const x = "P = T (C + log t), with T in K and t in h";
  return panel(
    "Master curve",
    chart({ traces: [...points, ...curves], x, y: LOG_LOSS, label: "Master curve", synthetic: result.synthetic }),
  );
}

function excessPanel({ excesses, earlier_h, latest_h, base_temperature_c }) {
  const shown = [
    { label: "Temperature", key: "temperature_c", unit: "°C", format: plain },
    { label: `At ${hours(earlier_h)}`, key: "earlier_percent", unit: "%", digits: 3 },
    { label: `At ${hours(latest_h)}`, key: "latest_percent", unit: "%", digits: 3 },
    { label: "Change", key: "change_percent", unit: "%", format: signed },
    { label: "Curves", value: (row) => (row.parallel ? badge("parallel", "good") : badge("not parallel", "warn")) },
  ];
  return panel(`Excess over the loss at ${celsius(base_temperature_c)}`, table(shown, excesses));
}

function methodFacts(result) {
  const loss = (value) => value != null && `${number(value, 3)} %`;
  return facts([
    ["Conditions", conditions(result)],
    ["Function", FUNCTIONS[result.function]],
    ["Formula", result.formula],
    ["Constants", result.constants && constantList(result.constants)],
    [
      "Fitted on",
      result.window &&
        `${count(result.window.readings, "reading")}, ${hours(result.window.from_h)} to ${hours(result.window.to_h)}`,
    ],
    [
      "Residual (rms)",
      result.rms_residual_log != null
        ? `${number(result.rms_residual_log, 2)} in log R`
        : result.rms_residual_percent != null && `${number(result.rms_residual_percent, 2)} points of loss`,
    ],
    ["Tested range of P", result.tested_parameter?.map((value) => number(value)).join(" to ")],
    ["The parabola turns at P", result.vertex_parameter != null && number(result.vertex_parameter)],
    ["Loss at the end of curing", loss(result.cured_loss_percent)],
    ["Without curing, by then", loss(result.uncured_loss_percent)],
    ["Passes the hot curve at", result.crossing_h != null && hours(Number(result.crossing_h.toPrecision(3)))],
  ]);
}

const MEMBERS = [
  { label: "Test", value: (test) => link(`/relaxation/tests/${test.id}`, testName(test)) },
  { label: "Conditions", value: conditions },
  { label: "Readings", key: "reading_count", numeric: true, format: plain },
  {
    label: "The 1000 h limit",
    value: ({ conformance }) =>
      h("div.source", badge(conformance.verdict.replaceAll("_", " ")), " ", conformance.detail),
  },
];

function draw(job) {
  const { result } = job;
  const lines = linesOf(job);
  const comparing = result.method === "compare";
  const told = new Set(job.warnings.map(({ detail }) => detail));
  const tabled = (line) => [
    h("h3", line.name),
    lossTable(line.losses, result),
    warnings(line.losses.warnings?.filter(({ detail }) => !told.has(detail))),
  ];
  const advice = h(
    "strong",
    result.recommended ? `Recommended: ${FUNCTIONS[result.recommended]}. ` : "No function can be recommended. ",
  );
  const interval =
    result.interval &&
    h("small", `Low and high are at ${plain(100 * result.interval.confidence)} %. ${result.interval.covers}`);
  const shown = lines.filter((line) => line.main || !comparing);
  const solid =
    result.method === "larson_miller"
      ? "where P is in the tested range, which at long times rests on the hotter tests,"
      : "within their range,";
  return [
    comparing && note(result.recommended ? "neutral" : "warn", advice, result.recommendation_reason),
    columns(
      shown.length > 0 && panel("Predicted loss", shown.map(tabled)),
      panel("Method", methodFacts(result), interval),
    ),
    lossPanel({
      tests: result.members ?? [],
      lines,
      ratio: result.initial_stress_ratio,
      times: result.time_h,
      synthetic: result.synthetic,
      stored: job,
      solid,
    }),
    comparing && comparisonPanels(result),
    result.method === "larson_miller" && masterPanel(result, lines),
    result.excesses && excessPanel(result),
    result.members && panel("Tests", table(MEMBERS, result.members)),
  ];
}

export const EXTRAPOLATION = {
  route: "relaxation-extrapolations",
  address: "/relaxation/results",
  list: "/relaxation",
  title: "Extrapolation",
  about: (job) => [METHODS[job.method], job.tests && count(job.tests.length, "test")].filter(Boolean).join(", "),
  buttons: (job, path) => tableDownloads(path),
  draw,
};
