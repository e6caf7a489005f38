// One relaxation test: its readings, the 1000 h limit, and its results.
import { get, post, upload } from "../../lib/api.js";
import { button, columns, facts, fill, h, heading, link, panel } from "../../lib/dom.js";
import { count, number, plain, quantity } from "../../lib/format.js";
import { form, formDialog } from "../../lib/forms.js";
import { badge, marks, note, toast, warnings } from "../../lib/notices.js";
import { deleteButton, downloadButton, editButton, historyPanel, recordPath } from "../../lib/records.js";
import { refresh } from "../../lib/router.js";
import { canEdit, session } from "../../lib/session.js";
import { table } from "../../lib/tables.js";
import { jobList, tableDownloads } from "../analysis/jobs.js";
import { lossPanel } from "./chart.js";
import { conditions, hours, testName } from "./names.js";
import { EXTRAPOLATION } from "./result.js";
import { extrapolationForm } from "./settings.js";

const MOST_ROWS = 200;
const FIELDS = [
  { name: "label" },
  { name: "temperature_c", label: "Temperature", unit: "°C", required: true },
  { name: "initial_stress_ratio", label: "Initial stress", unit: "% of strength", percent: true, required: true },
  { name: "excluded", type: "checkbox", label: "Exclude it from results", wide: true },
  { name: "exclusion_reason", label: "Reason for excluding it", wide: true },
  { name: "notes", type: "textarea" },
];

function addButton(path, test) {
  const list = (name, label, more) => ({ name, label, type: "numbers", wide: true, ...more });
  const fields = [
    list("time_h", "Times", {
      unit: "h",
      help: `Separate numbers with spaces. The last reading is at ${hours(test.duration_h)}.`,
    }),
    list("loss_percent", "Losses", { unit: "%" }),
    test.initial_load != null && list("load", "Or the loads that remain", { dimension: "force" }),
    test.initial_stress != null && list("stress", "Or the stresses that remain", { dimension: "stress" }),
    {
      name: "file",
      label: "Or a file",
      type: "file",
      wide: true,
      help: "Readings that the test already has are passed over.",
    },
  ];
  async function onSubmit(values) {
    const longer = await (values.file ? upload : post)(`${path}readings/`, values);
    toast(`Added ${count(longer.reading_count - test.reading_count, "reading")}.`);
    await refresh();
  }
  return button("Add readings", () => formDialog("Add readings", { fields, submit: "Add", onSubmit }), "primary");
}

function verdictOf({ verdict, detail, limit, loss_percent, basis, warnings: doubts }) {
  const rows = [
    ["Loss at 1000 h", loss_percent != null && `${number(loss_percent, 3)} %, ${basis}`],
    ["Limit", limit && `${plain(limit.loss_percent)} % at ${conditions(limit)}`],
    ["Source", limit?.source],
  ];
  return [h("p", badge(verdict.replaceAll("_", " ")), " ", detail), facts(rows), warnings(doubts)];
}

function limitPanel(path, test) {
  const verdict = h("div.stack", { "aria-live": "polite" }, verdictOf(test.conformance));
  const onSubmit = async (query) => fill(verdict, verdictOf(await get(`${path}conformance/`, query)));
  const fields = [{ name: "limit_percent", label: "Your own limit", unit: "%", help: "At this test’s conditions." }];
  return panel("The 1000 h limit", verdict, form({ fields, submit: "Check", onSubmit }));
}

function readingsPanel(path, test) {
  const rows = test.time_h.map((time, i) => ({ time, loss: test.loss_percent[i] })).slice(-MOST_ROWS);
  const shown = [
    { label: "Time", key: "time", unit: "h", format: plain },
    { label: "Loss", key: "loss", unit: "%", format: (loss) => loss.toFixed(3) },
  ];
  return panel(
    [
      count(test.reading_count, "reading"),
      tableDownloads(path),
      test.files.length > 0 && downloadButton("Original file", `${path}file/`),
    ],
    h("div.raw", table(shown, rows)),
    rows.length < test.reading_count &&
      h("small", `The last ${rows.length} of ${count(test.reading_count, "reading")}. The exports have all.`),
  );
}

export async function testPage(id) {
  const path = recordPath("relaxation-tests", id);
  const test = await get(path);
  // A test belongs to whoever owns its specimen.
  const specimen = await get(`specimens/${test.specimen}/`);
  const record = { ...test, organization: specimen.organization ?? session.user.organization };
  const about = [
    link("/relaxation", "Relaxation"),
    ` · ${conditions(test)} · specimen `,
    link(`/specimens/${specimen.id}`, specimen.label),
  ];
  const buttons = [
    editButton(path, record, FIELDS),
    deleteButton(path, record, "this test", "/relaxation"),
    canEdit(record) && addButton(path, test),
  ];
  return [
    heading(testName(test), { badges: marks(test), about, buttons }),
    test.excluded && note("bad", `Excluded: ${test.exclusion_reason}`),
    warnings(test.warnings),
    facts([
      ["Initial load", quantity(test.initial_load, "force")],
      ["Initial stress", quantity(test.initial_stress, "stress")],
      ["Notes", test.notes],
    ]),
    lossPanel({
      tests: [test],
      lines: [],
      ratio: test.initial_stress_ratio,
      times: [1000],
      reach: test.duration_h,
      synthetic: test.synthetic,
    }),
    columns(limitPanel(path, test), readingsPanel(path, test)),
    canEdit() &&
      !test.excluded &&
      panel(
        "Predict the long-term loss",
        extrapolationForm(() => [test.id], { single: true }),
      ),
    panel("Results", jobList(EXTRAPOLATION, { test: test.id })),
    historyPanel(path, record, FIELDS),
  ];
}
