import type { LayoutRow } from "./row.js";

const rows = (method: string, permission: string, ...paths: string[]): LayoutRow[] =>
  paths.map((path) => ({ method, path, permission }));

const form = (path: string, actions: Record<string, string>): LayoutRow => ({
  method: "POST",
  path,
  actions: Object.freeze(actions),
});

const preset = (...all: LayoutRow[]): readonly LayoutRow[] =>
  Object.freeze(all.map((row) => Object.freeze(row)));

const DEVPI_RELEASES = ["/+f/*dirs/:filename", "/+e/*dirs/:filename", "/:project", "/:project/:version"];

/** The rows of each preset, for a layout of your own to start from. */
export const layouts = Object.freeze({
  /** An index shaped like PyPI. */
  standard: preset(
    ...rows(
      "GET",
      "download",
      "/simple/",
      "/simple/:project/",
      "/simple/:project/index.html",
      "/simple/:project/:filename",
      "/packages/*dirs/:filename",
      "/files/*dirs/:filename",
      "/pypi/:project/json",
      "/pypi/:project/:version/json",
    ),
    ...["/", "/legacy/", "/upload/"].map((path) => form(path, { file_upload: "upload" })),
  ),
  pypiserver: preset(
    ...rows(
      "GET",
      "download",
      "/",
      "/simple/",
      "/simple/:project/",
      "/packages/",
      "/packages/*dirs/:filename",
      "/:project/json",
    ),
    ...rows("POST", "download", "/RPC2"), // A search over all projects.
    form("/", { file_upload: "upload", remove_pkg: "delete" }),
  ),
  /** One index of devpi, with `base` as `/user/index`. */
  devpi: preset(
    ...rows("GET", "download", "/", "/+simple/", "/+simple/:project/", ...DEVPI_RELEASES),
    form("/", { file_upload: "upload" }),
    ...rows("DELETE", "delete", ...DEVPI_RELEASES),
  ),
});
