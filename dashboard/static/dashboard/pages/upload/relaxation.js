// A file of relaxation readings.
import { get, post, refusal, upload } from "../../lib/api.js";
import { chart } from "../../lib/charts.js";
import { columns, facts, h, link } from "../../lib/dom.js";
import { count, percent, plain } from "../../lib/format.js";
import { field } from "../../lib/forms.js";
import { note, warnings } from "../../lib/notices.js";
import { AUTOMATIC, TEXT_FIELDS, columnField, columnsTable, unitField } from "./curve_options.js";

const CONDITIONS = [
  { name: "temperature_c", label: "Temperature", unit: "°C", placeholder: "From the file" },
  {
    name: "initial_stress_ratio",
    label: "Initial stress",
    unit: "% of strength",
    percent: true,
    placeholder: "From the file",
  },
];
const CORRECTIONS = [
  columnField("time_column"),
  unitField("time_unit", ["s", "min", "h", "d"]),
  columnField("loss_column"),
  unitField("loss_unit", ["%", "ratio"]),
  columnField("load_column", [], "Remaining load or stress column"),
  unitField("load_unit", ["N", "kN", "lbf", "kip", "MPa", "ksi", "psi"]),
  { name: "initial_value", label: "Initial load or stress", placeholder: "Such as 26.98 kN" },
  { name: "start", label: "Loaded at", placeholder: "2026-03-14 09:30" },
  { name: "sheet", placeholder: AUTOMATIC },
  ...TEXT_FIELDS,
];

function previewOf(found) {
  const readings = { mode: "lines+markers", name: "Readings", x: found.time_h, y: found.loss_percent };
  const details = facts([
    ["Readings", `${count(found.time_h.length, "reading")}, to ${plain(found.time_h.at(-1))} h`],
    ["Temperature", found.temperature_c != null && `${plain(found.temperature_c)} °C`],
    ["Initial stress", found.initial_stress_ratio != null && `${percent(found.initial_stress_ratio)} of the strength`],
  ]);
  const picture = chart({
    traces: [readings],
    label: "Preview of the readings",
    height: 300,
    x: { title: "Time (h)", type: "log", dtick: 1 },
    y: "Loss (% of initial stress)",
  });
  return [columns(h("div.stack", details, columnsTable(found.columns)), picture), warnings(found.warnings)];
}

export default async function relaxationFile(file, target) {
  const help = "Pick one of the wire’s specimens, or type a new label.";
  const label = field({ name: "specimen_label", value: file.name.replace(/\.\w+$/, ""), suggestions: [], help });
  const query = () => ({ wire: target.read().wire, tested_by: "producer,other" });

  async function retarget() {
    const { results } = target.read().wire ? await get("specimens/", query()) : { results: [] };
    label.element
      .querySelector("datalist")
      .replaceChildren(...results.map((specimen) => h("option", { value: specimen.label })));
  }

  async function specimenId() {
    const { wire, specimen } = target.read();
    if (specimen) return specimen;
    const { results } = await get("specimens/", { ...query(), label: label.read() });
    if (results.length > 1)
      throw refusal("Several specimens have this label. Upload from the specimen’s own page.", "specimen_label");
    return (results[0] ?? (await post("specimens/", { wire, label: label.read() }))).id;
  }

  async function preview({ specimen_label, temperature_c, initial_stress_ratio, ...options }) {
    const read = await upload("relaxation-tests/preview/", { file, ...options });
    const found = {
      ...read,
      temperature_c: temperature_c ?? read.temperature_c,
      initial_stress_ratio: initial_stress_ratio ?? read.initial_stress_ratio,
    };
    const problems = [
      !target.read().wire && { attr: "wire", detail: "Choose the wire that was tested, above, or make a new one." },
      !target.read().specimen && !specimen_label && { attr: "specimen_label", detail: "Give the specimen a label." },
      ...CONDITIONS.map(
        ({ name, label }) =>
          typeof found[name] !== "number" && {
            attr: name,
            detail: `Give the ${label.toLowerCase()} as a number; the file does not state it.`,
          },
      ),
    ];
    return {
      content: previewOf(found),
      problems: problems.filter(Boolean),
      headings: found.columns.map((column) => column.heading),
    };
  }

  await retarget();
  return {
    fields: [!target.read().specimen && label, ...CONDITIONS],
    corrections: CORRECTIONS,
    preview,
    retarget,
    async send(values, onProgress) {
      // No specimen is made for a file that would then be refused.
      const [fault] = (await preview(values)).problems;
      if (fault) throw refusal(fault.detail, fault.attr);
      const { specimen_label, ...rest } = values;
      const test = await upload("relaxation-tests/", { file, specimen: await specimenId(), ...rest }, onProgress);
      const message = test.repeated
        ? "This file was stored before. "
        : `Stored ${count(test.reading_count, "reading")}. `;
      return [note("good", message, link(`/relaxation/tests/${test.id}`, "Open the test")), warnings(test.warnings)];
    },
  };
}
