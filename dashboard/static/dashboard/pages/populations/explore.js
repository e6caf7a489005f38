// Choosing a population, seeing it, and starting an analysis of it.
import { get, post } from "../../lib/api.js";
import { button, empty, fill, h, link, linkButton, panel } from "../../lib/dom.js";
import { count } from "../../lib/format.js";
import { filterBar } from "../../lib/forms.js";
import { note, warnings, working } from "../../lib/notices.js";
import { recordPath } from "../../lib/records.js";
import { setQuery } from "../../lib/router.js";
import { canEdit } from "../../lib/session.js";
import { changingForm, kept, keptAll } from "../analysis/drafts.js";
import { start } from "../analysis/jobs.js";
import { counts, leftOut } from "./census.js";
import { SWITCHES, addressOf, filterFields, inWords } from "./filters.js";
import { overlay } from "./overlay.js";
import { saveButton } from "./saved.js";

const drafts = { choice: {} };

function analysisForm(kinds, populationNow) {
  const chosen = () => kinds.find(({ slug }) => slug === drafts.choice.analysis?.value) ?? kinds[0];
  const fieldsOf = (rebuild) => {
    const kind = chosen();
    const draft = (drafts[kind.slug] ??= {});
    const options = kinds.map(({ slug, offer }) => [slug, offer]);
    return [
      kept(drafts.choice, { name: "analysis", options, required: true, wide: true, onChange: rebuild }),
      keptAll(draft, [
        ...kind.fields(draft, rebuild),
        { name: "name", label: "Name of the result", placeholder: "Optional" },
      ]),
    ];
  };
  const onSubmit = ({ analysis, ...settings }) => start(chosen(), { ...settings, population: populationNow() });
  return changingForm(fieldsOf, { submit: "Run", onSubmit });
}

function previewOf(found, switchOn) {
  const synthetic = found.left_out.find(({ reason }) => reason === "synthetic");
  const remedy = (row) => row.switch && row !== synthetic && button("Include them", () => switchOn(row.switch));
  return [
    counts(found),
    synthetic &&
      note(
        "odd",
        `${count(synthetic.count, "specimen is", "specimens are")} synthetic, as the demonstration’s curves are. They are left out unless you ask for them. `,
        button("Include synthetic data", () => switchOn("include_synthetic")),
      ),
    leftOut({ left_out: found.left_out.filter((row) => row !== synthetic) }, remedy),
    warnings(found.warnings.filter(({ code }) => code !== "specimens_left_out")),
    found.curves.length > 0 && overlay(found),
    !found.matched && empty("No specimen meets these filters. Widen them, or ", link("/upload", "upload tests"), "."),
    found.used > 0 &&
      !found.curves.length &&
      empty("None of those used has a curve. Their reported values can still be bounded, summarised and regressed."),
  ];
}

export async function explore(kinds, query) {
  const [fields, saved] = await Promise.all([
    filterFields(),
    query.has("saved") && get(recordPath("populations", query.get("saved"))),
  ]);
  const switches = SWITCHES.map((spec) => ({ ...spec, value: saved?.filters?.[spec.name] }));
  const bar = filterBar(saved ? switches : [...fields, ...switches], show, { sentAs: "population" });
  const populationNow = () =>
    saved
      ? { saved: saved.id, ...bar.read() }
      : Object.fromEntries(Object.entries(bar.read()).filter(([, value]) => value !== false));
  const preview = h("div.stack", working("Counting…"));
  const switchOn = (name) => {
    bar.controls[name].input.click();
    bar.controls[name].input.focus({ preventScroll: true });
  };
  let latest = 0;

  async function show() {
    const turn = ++latest;
    const population = populationNow();
    if (!saved && bar.isConnected) setQuery(Object.fromEntries(SWITCHES.map(({ name }) => [name, population[name]])));
    preview.ariaBusy = "true";
    const found = await post("populations/preview/", { population }).catch((error) => {
      if (!error.errors) throw error;
      return error;
    });
    if (turn !== latest) return;
    bar.showErrors(found.errors ?? []);
    fill(preview, found.errors ? empty("Correct the filters to see the population.") : previewOf(found, switchOn));
    preview.ariaBusy = "false";
  }

  show();
  const copy = saved && addressOf(saved.filters, fields);
  const filters = saved
    ? panel(
        [saved.name, copy && linkButton(copy, "Edit a copy"), linkButton("/populations", "Clear")],
        h("p", inWords(saved.filters, fields)),
        bar,
      )
    : panel(["Filters", saveButton(populationNow), linkButton("/populations", "Clear")], bar);
  const analyse = canEdit()
    ? analysisForm(kinds, populationNow)
    : empty("Your role may read results, but not start an analysis.");
  return h("div.columns.aside", filters, h("div.stack", panel("Specimens", preview), panel("Analyse them", analyse)));
}
