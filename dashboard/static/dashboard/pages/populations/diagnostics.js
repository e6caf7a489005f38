// A bound's checks, in plain words.
import { h, link, panel } from "../../lib/dom.js";
import { plain, words } from "../../lib/format.js";
import { badge } from "../../lib/notices.js";
import { table } from "../../lib/tables.js";

const QUESTIONS = {
  outliers: "Is it free of outliers?",
  outliers_within_batches: "Is each batch free of outliers?",
  distribution: "Does the assumed distribution fit?",
  batches_alike: "Are the batches alike?",
  equal_variance: "Do the batches scatter equally?",
};
const ANSWERS = { passed: ["yes", "good"], failed: ["no", "warn"], not_run: ["not checked", "neutral"] };

const at = (strain) => (strain == null ? "" : `At ${plain(100 * strain, 3)} % strain: `);

/** One row a check. A curve is checked at several strains, and findings that read alike are told once. */
function rowsOf(diagnostics) {
  const checks = diagnostics.flatMap(
    (entry) => entry.checks?.map((check) => ({ ...check, strain: entry.strain })) ?? entry,
  );
  return [...new Set(checks.map((check) => check.name))].map((name) => {
    const own = checks.filter((check) => check.name === name);
    const status = ["failed", "passed", "not_run"].find((each) => own.some((check) => check.status === each));
    const strainsOf = (detail) =>
      own
        .filter((check) => check.detail === detail && check.strain != null)
        .map((check) => plain(100 * check.strain, 3));
    const finding = (detail) =>
      h(
        "div",
        strainsOf(detail).length > 0 && h("span.muted", `At ${strainsOf(detail).join(", ")} % strain: `),
        detail,
      );
    return { name, status, findings: [...new Set(own.map((check) => check.detail))].map(finding) };
  });
}

export function diagnosticsPanel({ diagnostics, outliers, method }) {
  const allowedFor = (row) => row.name === "batches_alike" && row.status === "failed" && method.startsWith("anova");
  const columns = [
    { label: "Check", value: (row) => [h("strong", QUESTIONS[row.name] ?? words(row.name)), row.findings] },
    { label: "Answer", value: (row) => (allowedFor(row) ? badge("no; allowed for") : badge(...ANSWERS[row.status])) },
  ];
  const flagged = (outlier) =>
    h(
      "li",
      at(outlier.strain),
      link(`/specimens/${outlier.specimen}`, outlier.label),
      outlier.check !== "outliers" && ", within its batch",
    );
  return panel(
    "Diagnostics",
    table(columns, rowsOf(diagnostics)),
    outliers?.length > 0 && [
      h("p", "These were flagged, and kept. Exclude one only if you find a fault in its test."),
      h("ul", outliers.map(flagged)),
    ],
  );
}
