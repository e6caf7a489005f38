import { get, until } from "../lib/api.js";
import { columns, facts, fill, h, heading, link, linkButton, panel } from "../lib/dom.js";
import { dateTime, plain, words } from "../lib/format.js";
import { badge, later, marks } from "../lib/notices.js";
import { canEdit, isAdmin, session } from "../lib/session.js";
import { table } from "../lib/tables.js";
import { propertyLabel } from "./certs/columns.js";
import { strengthsPanel } from "./overview/strengths.js";

const SHOWN_CERTS = 8;
const UPLOADS = {
  curve: ["Tensile test", "/specimens/"],
  mill_cert: ["Mill cert", "/certs/"],
  draft: ["PDF draft", "/certs/drafts/"],
  zip: ["Zip", "/upload/zips/"],
  relaxation_test: ["Relaxation test", "/relaxation/tests/"],
};

function firstSteps() {
  if (!canEdit())
    return panel(
      "There are no records yet",
      h("p", "They appear here once an editor uploads them, or another organization shares its own."),
    );
  return panel(
    "Start here",
    h(
      "ol.stack",
      h(
        "li",
        link("/upload", "Upload a mill cert"),
        " as CSV, Excel or PDF. Its wire is made for you, and every pack is checked against the specification.",
      ),
      h(
        "li",
        link("/upload", "Upload tensile tests"),
        " as the testing machine wrote them. Each gets its modulus, strengths and fitted curves.",
      ),
      h("li", link("/populations", "Make a design curve"), " from a population of tests, and download its report."),
      isAdmin() && h("li", link("/members", "Add your colleagues"), " as viewers or editors."),
    ),
    h("p.muted", "The ", link("/calculators", "calculators"), " need no records: they work from published curves."),
  );
}

function totals(counts) {
  const total = (href, n, noun) => h("a", { href }, h("strong", plain(n, 12)), ` ${noun}${n === 1 ? "" : "s"}`);
  return h(
    "div.totals",
    total("/wires", counts.wires, "wire"),
    total("/certs", counts.mill_certs, "cert"),
    total("/specimens", counts.specimens, "specimen"),
    total("/specimens?has_curve=true", counts.curves, "curve"),
    total("/relaxation", counts.relaxation_tests, "relaxation test"),
  );
}

async function certsPanel() {
  const verdicts = ["fail", "incomplete"];
  const pages = await Promise.all(verdicts.map((verdict) => get("mill-certs/", { verdict, page_size: SHOWN_CERTS })));
  const why = ({ conformance }) =>
    conformance.verdict === "fail"
      ? [
          ...new Set(
            conformance.checks
              .filter((check) => check.verdict === "fail")
              .map((check) => propertyLabel(check.property).replace(/ \(.*/, "")),
          ),
        ].join(", ")
      : conformance.reasons[0];
  const shown = [
    {
      label: "Cert",
      value: (cert) => [link(`/certs/${cert.id}`, cert.number), marks(cert), h("small", cert.wire_label)],
    },
    { label: "Verdict", value: (cert) => badge(cert.conformance.verdict) },
    { label: "Why", value: why },
  ];
  const certs = pages.flatMap((page) => page.results).slice(0, SHOWN_CERTS);
  const links = certs.length > 0 && [
    link("/certs?verdict=fail", "All that fail"),
    link("/certs?verdict=incomplete", "All incomplete"),
  ];
  return panel(["Certs that fail or are incomplete", links], table(shown, certs, { none: "None." }));
}

function uploadsPanel(uploads) {
  const shown = [
    { label: "File", value: (file) => link(`${UPLOADS[file.kind][1]}${file.record}`, file.name) },
    { label: "Holds", nowrap: true, value: (file) => UPLOADS[file.kind][0] },
    { label: "When", value: (file) => dateTime(file.created_at) },
  ];
  return panel("Recent uploads", table(shown, uploads, { none: "Your organization has uploaded nothing yet." }));
}

function workOf({ pending, drafts, failed_curves: failed }) {
  const running = Object.entries(pending).filter(([, n]) => n);
  const lines = (records, line) => records.map((record) => h("div", line(record)));
  if (!running.length && !drafts.length && !failed.length) return h("p.empty", "Nothing is queued or waiting for you.");
  return facts([
    ...running.map(([kind, n]) => [words(kind), badge(`${plain(n, 12)} queued or running`, "busy")]),
    ["PDFs to confirm", lines(drafts, (draft) => link(`/certs/drafts/${draft.id}`, draft.name))],
    [
      "Curves that failed",
      lines(failed, (curve) => [link(`/specimens/${curve.specimen}`, curve.label), h("small", curve.error)]),
    ],
  ]);
}

function workPanel(overview) {
  const place = h("div");
  const idle = (latest) => {
    fill(place, workOf(latest));
    return !Object.values(latest.pending).some(Boolean);
  };
  if (!idle(overview)) until("overview/", idle, 2000);
  return panel("Work in progress", place);
}

export default async function overviewPage() {
  const overview = await get("overview/");
  const title = heading("Overview", {
    about: session.user.organization_name,
    buttons: canEdit() && linkButton("/upload", "Upload", "primary"),
  });
  if (!overview.counts.wires && !overview.drafts.length) return [title, firstSteps()];
  return [
    title,
    totals(overview.counts),
    !overview.recent_uploads.length && canEdit() && firstSteps(),
    columns(h("div.stack", later(certsPanel()), workPanel(overview)), uploadsPanel(overview.recent_uploads)),
    later(strengthsPanel()),
  ];
}
