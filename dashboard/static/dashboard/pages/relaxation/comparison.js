// All functions on one test, with their backtests.
import { h, panel } from "../../lib/dom.js";
import { missing, number, plain, signed } from "../../lib/format.js";
import { badge } from "../../lib/notices.js";
import { table } from "../../lib/tables.js";
import { FUNCTIONS, duration } from "./names.js";

function candidatesTable({ candidates, recommended, time_h, reasons }) {
  const loss = ({ fit }, i) => {
    const value = fit?.loss_percent[i];
    return value != null && fit.extrapolated[i] ? h("em", number(value, 3)) : value;
  };
  const remarks = ({ fit, fit_reason, excluded, backtest_reason }) => {
    const gaps = (fit?.reason ?? []).map((code, i) => code && `At ${duration(time_h[i])}: ${reasons[code] ?? code}`);
    const doubts = (fit?.warnings ?? []).map(({ detail }) => detail);
    const others = [...new Set([fit_reason, backtest_reason, ...gaps, ...doubts])].filter(
      (text) => text && text !== excluded,
    );
    return h(
      "div.source",
      excluded,
      others.length > 0 &&
        h(
          "details",
          h("summary", `Notes (${others.length})`),
          others.map((text) => h("small", text)),
        ),
    );
  };
  const columns = [
    {
      label: "Function",
      value: (row) => [
        h("span", FUNCTIONS[row.method]),
        row.method === recommended && badge("recommended", "good"),
        h("small", row.fit?.formula),
      ],
    },
    ...time_h.map((time, i) => ({ label: duration(time), unit: "%", digits: 3, value: (row) => loss(row, i) })),
    { label: "Backtest error", key: "backtest_error_percent", unit: "%", digits: 2 },
    { label: "Why it is ruled out, and notes", value: remarks },
  ];
  return table(columns, candidates, {
    rowClass: (row) => (row.method === recommended ? "chosen" : row.excluded && "dim"),
  });
}

const SPREAD = [
  { label: "Time", value: (row) => duration(row.time_h) },
  { label: "Lowest", key: "lowest_percent", unit: "%", digits: 3 },
  { label: "Highest", key: "highest_percent", unit: "%", digits: 3 },
  { label: "Ratio", key: "ratio", numeric: true, digits: 3 },
  {
    label: "Without a value",
    value: (row) => row.without_value.map((name) => FUNCTIONS[name]).join(", ") || missing(),
  },
];

const BACKTESTS = [
  { label: "Function", value: (row) => FUNCTIONS[row.method] },
  { label: "Fitted to", key: "window.to_h", unit: "h", format: plain },
  { label: "Checked at", key: "last_time_h", unit: "h", format: plain },
  { label: "Measured", key: "last_measured_percent", unit: "%", digits: 3 },
  { label: "Predicted", key: "last_predicted_percent", unit: "%", digits: 3 },
  { label: "Error", key: "last_error_percent", unit: "% of the reading", format: signed },
];

export const comparisonPanels = (result) => [
  panel(
    "The functions side by side",
    candidatesTable(result),
    h(
      "small",
      "Losses in italics are extrapolated. The backtest error is the root mean square, in percent of the readings.",
    ),
  ),
  panel("How far they disagree", table(SPREAD, result.spread)),
  result.backtests &&
    panel(
      "Backtests",
      h(
        "p.muted",
        "Each function is fitted to the early readings and predicts the later ones. A negative error is unsafe.",
      ),
      table(BACKTESTS, result.backtests),
    ),
];
