// The progress of a zip, and what became of each file.
import { get, isPending, until } from "../../lib/api.js";
import { facts, fill, h, heading, link } from "../../lib/dom.js";
import { count, plain } from "../../lib/format.js";
import { badge, later, note, warnings } from "../../lib/notices.js";
import { downloadButton } from "../../lib/records.js";
import { pagedTable } from "../../lib/tables.js";

const REFUSED = [
  { label: "Refused file", key: "name" },
  { label: "Why", value: (file) => file.problems.map((one) => h("div", one.detail)) },
];

function progressOf({ file_count: files, progress }) {
  const read = progress.stored + progress.already_stored + progress.refused;
  const bar = (label, value, max, rest) => [
    label,
    [h("progress", { value, max: max || 1, "aria-label": label }), ` ${plain(value)} of ${plain(max)}`, rest],
  ];
  return facts([
    bar(
      "Files read",
      read,
      files,
      `: ${plain(progress.stored)} stored, ${plain(progress.already_stored)} stored before, ${plain(progress.refused)} refused`,
    ),
    bar(
      "Curves fitted",
      progress.curves_done,
      progress.curves,
      progress.curves_failed > 0 && [" ", badge(`${progress.curves_failed} failed`, "bad")],
    ),
  ]);
}

export function importProgress(path) {
  const bars = h("div");
  const finished = (job) => {
    fill(bars, progressOf(job));
    return !isPending(job) && job.progress.curves_done + job.progress.curves_failed >= job.progress.curves;
  };
  const outcome = ({ status, error, progress, wire, ...job }) => [
    status === "failed"
      ? note("bad", error)
      : note(
          progress.refused || progress.curves_failed ? "warn" : "good",
          `Finished, with ${count(progress.curves_done, "curve")}. `,
          link(`/specimens?wire=${wire}`, "See the specimens"),
        ),
    warnings(job.warnings),
    progress.refused > 0 && pagedTable(`${path}files/`, REFUSED, { query: { outcome: "refused" } }),
  ];
  return [bars, later(until(path, finished).then(outcome), "Working. You may leave this page.")];
}

export async function importPage(path) {
  const job = await get(path);
  return [
    heading(job.file.name, {
      about: [link("/upload", "Upload"), ` / zip ${job.id}`],
      buttons: downloadButton("Original file", `${path}file/`),
    }),
    h("section.panel", importProgress(path)),
  ];
}
