// One property's distribution, whole and by group.
import { RED, chart } from "../../lib/charts.js";
import { columns, facts, h, panel } from "../../lib/dom.js";
import { number, plain } from "../../lib/format.js";
import { table } from "../../lib/tables.js";
import { isSynthetic } from "../analysis/jobs.js";

export function histogram(job, variables, bound) {
  const { edges, counts } = job.result.histogram;
  const bars = {
    type: "bar",
    mode: undefined,
    name: "Specimens",
    y: counts,
    marker: { line: { color: "#fff", width: 1 } },
    x: counts.map((_, i) => (edges[i] + edges[i + 1]) / 2),
    width: counts.map((_, i) => edges[i + 1] - edges[i]),
  };
  const line = bound != null && {
    name: "Lower bound",
    // Markers make room beside the line, which would otherwise lie on the axis.
    mode: "lines+markers",
    x: [bound, bound],
    y: [0, Math.max(...counts)],
    line: { color: RED, dash: "dash" },
  };
  const y = { title: "Specimens", ...(Math.max(...counts) < 8 && { dtick: 1 }) };
  return chart({
    traces: [bars, line],
    x: variables.titled(job.property),
    y,
    label: "Histogram",
    height: 320,
    synthetic: isSynthetic(job),
  });
}

function groupsPanel({ property, groups }, variables) {
  const measure = (label, key) => ({ label, key, numeric: true, unit: variables.unit(property) });
  const shown = [
    { label: "Group", key: "label" },
    { label: "Specimens", key: "count", numeric: true, format: plain },
    measure("Mean", "mean"),
    measure("Standard deviation", "sd"),
    { label: "Variation", key: "cov_percent", unit: "%", digits: 2 },
    measure("Lowest", "minimum"),
    measure("Highest", "maximum"),
  ];
  return panel("Groups", table(shown, groups));
}

export function summaryPage(job, path, variables) {
  const { result } = job;
  const value = (amount) => variables.value(result.property, amount);
  const percentiles = Object.entries(result.percentiles ?? {})
    .map(([key, amount]) => [Number(key.slice(1)), amount])
    .sort(([a], [b]) => a - b);
  const numbers = facts([
    ["Specimens", plain(result.count, 9)],
    ["Mean", value(result.mean)],
    ["Standard deviation", value(result.sd)],
    ["Coefficient of variation", result.cov_percent != null && `${number(result.cov_percent, 2)} %`],
    ["Lowest", value(result.minimum)],
    ...percentiles.map(([share, amount]) => [`Percentile ${share}`, value(amount)]),
    ["Highest", value(result.maximum)],
  ]);
  return [
    columns(
      panel(
        variables.label(result.property),
        numbers,
        h("small", "Percentiles describe this sample. For a design value, run a lower bound."),
      ),
      result.histogram && panel("Distribution", histogram(job, variables)),
    ),
    result.groups?.length > 0 && groupsPanel(result, variables),
  ];
}
