// The relaxation tests, from which some are ticked for an extrapolation.
import { h, heading, link, linkButton, panel } from "../../lib/dom.js";
import { count, plain } from "../../lib/format.js";
import { filterBar } from "../../lib/forms.js";
import { SEARCH, SYNTHETIC, yesOrNo } from "../../lib/listing.js";
import { marks } from "../../lib/notices.js";
import { optionsOf } from "../../lib/records.js";
import { canEdit } from "../../lib/session.js";
import { pagedTable } from "../../lib/tables.js";
import { jobList } from "../analysis/jobs.js";
import { wireName } from "../wires/fields.js";
import { testName } from "./names.js";
import { EXTRAPOLATION } from "./result.js";
import { extrapolationForm } from "./settings.js";

export async function testList() {
  const wires = await optionsOf("wires/", wireName);
  const wireNames = new Map(wires);
  const ticked = new Map();
  const tally = h("p.muted", { role: "status" }, "No test is ticked.");
  const tick = (test) => {
    const onchange = (event) => {
      if (event.target.checked) ticked.set(test.id, testName(test));
      else ticked.delete(test.id);
      tally.textContent = ticked.size
        ? `${count(ticked.size, "test")}: ${[...ticked.values()].join("; ")}`
        : "No test is ticked.";
    };
    return h("input", {
      type: "checkbox",
      "aria-label": `Use ${testName(test)}`,
      checked: ticked.has(test.id),
      disabled: test.excluded,
      onchange,
    });
  };
  const columns = [
    canEdit() && { label: "Use", value: tick },
    { label: "Test", value: (test) => [link(`/relaxation/tests/${test.id}`, testName(test)), marks(test)] },
    {
      label: "Wire",
      value: (test) => (wireNames.has(test.wire) ? link(`/wires/${test.wire}`, wireNames.get(test.wire)) : null),
    },
    { label: "Temperature", key: "temperature_c", unit: "°C", format: plain },
    { label: "Initial stress", unit: "% of strength", value: (test) => plain(100 * test.initial_stress_ratio, 3) },
    { label: "Readings", key: "reading_count", numeric: true, format: plain },
    { label: "Duration", key: "duration_h", unit: "h", format: plain },
    { label: "Last loss", unit: "%", digits: 3, value: (test) => test.loss_percent?.at(-1) },
    { label: "Warnings", numeric: true, value: (test) => String(test.warnings.length) },
  ];
  const filters = [
    SEARCH,
    { name: "wire", options: wires },
    { name: "temperature_c", label: "Temperature", unit: "°C" },
    yesOrNo("excluded", "Excluded"),
    SYNTHETIC,
  ];
  const bar = filterBar(filters, (values) => list.load(values));
  const options = {
    bar,
    rowClass: (test) => test.excluded && "dim",
    none: "No relaxation tests were found.",
  };
  const list = pagedTable("relaxation-tests/", columns, options);
  return [
    heading("Relaxation", {
      about: "Losses are in percent of the initial stress.",
      buttons: canEdit() && linkButton("/upload", "Upload a test"),
    }),
    panel("Tests", bar, list),
    canEdit() &&
      panel(
        "Predict the long-term loss",
        tally,
        extrapolationForm(() => [...ticked.keys()]),
      ),
    panel("Results", jobList(EXTRAPOLATION)),
  ];
}
