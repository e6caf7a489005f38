// What every stored result shares: waiting for it, its marks and warnings, running it again, and its list.
import { get, isPending, poll, post } from "../../lib/api.js";
import { button, h, heading, link } from "../../lib/dom.js";
import { dateTime } from "../../lib/format.js";
import { badge, marks, note, warnings, working } from "../../lib/notices.js";
import { deleteButton, downloadButton, editButton, recordPath, shareButton } from "../../lib/records.js";
import { navigate, refreshWhenIdle } from "../../lib/router.js";
import { canEdit } from "../../lib/session.js";
import { pagedTable } from "../../lib/tables.js";

// A kind is {route, address, title, list, about(job), draw(job, path), buttons(job, path)}: its API list, the address of
// its pages, its name, the address of its list, a line on its settings, and what a finished result shows and offers.

const nameOf = (kind, job) => job.name || `${kind.title} ${job.id}`;

const open = (kind, job) => navigate(`${kind.address}/${job.id}`);

export const start = async (kind, settings) => open(kind, await post(`${kind.route}/`, settings));

const rerunButton = (kind, job) =>
  canEdit(job) &&
  !isPending(job) &&
  button("Run again", async () => open(kind, await post(`${kind.route}/${job.id}/rerun/`)));

export const tableDownloads = (path, query) => [
  downloadButton("CSV", `${path}export/`, { ...query, format: "csv" }),
  downloadButton("Excel", `${path}export/`, { ...query, format: "xlsx" }),
];

export const isSynthetic = ({ result, warnings: doubts }) =>
  Boolean(result?.synthetic || result?.population?.synthetic) ||
  doubts.some(({ code }) => code.startsWith("synthetic"));

const badgesOf = (job) => [job.status !== "done" && badge(job.status), marks({ ...job, synthetic: isSynthetic(job) })];

export async function jobPage(kind, id) {
  const path = recordPath(kind.route, id);
  const job = await get(path);
  if (isPending(job)) poll(path).then(refreshWhenIdle);
  const about = [link(kind.list, "Results"), " · ", kind.about(job), " · ", dateTime(job.created_at)];
  const buttons = [
    rerunButton(kind, job),
    editButton(path, job, [{ name: "name", wide: true }], "Rename"),
    shareButton(path, job),
    deleteButton(path, job, "this result", kind.list),
    job.result && kind.buttons?.(job, path),
  ];
  return [
    heading(nameOf(kind, job), { badges: badgesOf(job), about, buttons }),
    isPending(job) && working(job.status === "queued" ? "Waiting for a worker…" : "Computing…"),
    job.error && note("bad", job.error),
    job.stale &&
      note(
        "warn",
        h("strong", "This result is stale. "),
        "Its records have changed since it was made. Run it again before you use it.",
      ),
    warnings(job.warnings),
    job.result &&
      !job.members_visible &&
      note("neutral", "You may not see all of its tests, so what would reveal one is withheld."),
    job.result && (await kind.draw(job, path)),
    !isPending(job) && (await kind.basis?.(job, path)),
  ];
}

export function jobList(kind, query) {
  const columns = [
    { label: "Result", value: (job) => [link(`${kind.address}/${job.id}`, nameOf(kind, job)), badgesOf(job)] },
    { label: "Settings", value: (job) => h("div.source", kind.about(job)) },
    { label: "Warnings", numeric: true, value: (job) => String(job.warnings.length) },
    { label: "Made", value: (job) => dateTime(job.created_at) },
    { label: "Action", value: (job) => rerunButton(kind, job) || null },
  ];
  return pagedTable(`${kind.route}/`, columns, { query, pageSize: 10, none: "None yet." });
}
