// The public API. Paths are relative to /api/v1/, and every request is in the user's units.
import { pageSignal, refresh, withQuery } from "./router.js";
import { session } from "./session.js";

const UNREACHABLE = "The service did not answer. Check that it is running, and try again.";

/** `errors` is the API's list of {code, detail, attr}. */
export class ApiError extends Error {
  constructor(status, errors) {
    super(errors.map((error) => error.detail).join(" "));
    Object.assign(this, { status, errors });
  }
}

/** A refusal made by a page itself, shown like one from the API. */
export const refusal = (detail, attr = null) => new ApiError(400, [{ code: "invalid", detail, attr }]);

export const noSuchPage = () => new ApiError(404, [{ detail: "There is no such page." }]);

const url = (path, query) => withQuery(`/api/v1/${path}`, { units: session.units, ...query });

function failure(status, text) {
  if (status === 401 && session.token) {
    session.token = null;
    refresh();
  }
  try {
    const forPages = (detail) => detail.replace(/add \?units=(\w+)/, (_, name) => `switch to ${name.toUpperCase()}`);
    return new ApiError(
      status,
      JSON.parse(text).errors.map((error) => ({ ...error, detail: forPages(error.detail) })),
    );
  } catch {
    return new ApiError(status, [{ detail: status ? `The service answered with status ${status}.` : UNREACHABLE }]);
  }
}

/** The raw response. Reads are cancelled when the page is left; writes are not. */
export async function request(method, path, { query, body, token = session.token } = {}) {
  const headers = {
    ...(token && { Authorization: `Bearer ${token}` }),
    ...(body && { "Content-Type": "application/json" }),
  };
  const signal = method === "GET" ? pageSignal() : undefined;
  const response = await fetch(url(path, query), { method, headers, signal, body: body && JSON.stringify(body) }).catch(
    (error) => {
      throw error.name === "AbortError" ? error : failure(0);
    },
  );
  if (!response.ok) throw failure(response.status, await response.text());
  return response;
}

async function json(method, path, options) {
  const response = await request(method, path, options);
  return response.status === 204 ? null : response.json();
}

export const get = (path, query) => json("GET", path, { query });
export const post = (path, body, query) => json("POST", path, { body, query });
export const patch = (path, body) => json("PATCH", path, { body });
export const remove = (path) => json("DELETE", path);

export const cursorOf = (pageLink) => pageLink && new URL(pageLink).searchParams.get("cursor");

/** Every record of a list, through all its pages. */
export async function all(path, query) {
  const records = [];
  let cursor;
  do {
    const page = await get(path, { page_size: 1000, ...query, cursor });
    records.push(...page.results);
    cursor = cursorOf(page.next);
  } while (cursor);
  return records;
}

/** A multipart POST. `onProgress` gets the share sent, from 0 to 1. `repeated` says that nothing new was stored. */
export function upload(path, fields, onProgress) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    if (value != null && value !== "") body.append(name, value.constructor === Object ? JSON.stringify(value) : value);
  }
  return new Promise((resolve, reject) => {
    const sending = new XMLHttpRequest();
    sending.open("POST", url(path));
    sending.setRequestHeader("Authorization", `Bearer ${session.token}`);
    sending.upload.onprogress = (event) => onProgress?.(event.loaded / event.total);
    sending.onloadend = () => {
      const { status, responseText } = sending;
      if (status >= 200 && status < 300) resolve({ ...JSON.parse(responseText), repeated: status === 200 });
      else reject(failure(status, responseText));
    };
    sending.send(body);
  });
}

/** Save the answer as a file. With a body it is a POST. */
export async function download(path, query, body) {
  const response = await request(body ? "POST" : "GET", path, { query, body });
  const disposition = response.headers.get("Content-Disposition") ?? "";
  const encoded = disposition.match(/filename\*=utf-8''(.+)/i)?.[1];
  const name = encoded ? decodeURIComponent(encoded) : disposition.match(/filename="(.*)"/)?.[1];
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: name ?? "download" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const isPending = (job) => job.status === "queued" || job.status === "running";

/** Read `path` again and again until `finished(record)`. It stops when the page is left. */
export async function until(path, finished, firstPause = 200) {
  const signal = pageSignal();
  for (let pause = firstPause; ; pause = Math.min(pause * 1.4, 3000)) {
    signal.throwIfAborted();
    const record = await get(path);
    if (finished(record)) return record;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** The record at `path` once a worker has finished it, done or failed. */
export const poll = (path, onUpdate) =>
  until(path, (job) => {
    onUpdate?.(job);
    return !isPending(job);
  });
