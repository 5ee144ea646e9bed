import { COUNT, checkOptions, listOf, oneOf, type Rules } from "../options.js";

/** When and how far the guard reads an upload form. */
export interface UploadOptions {
  /** Where a POST takes its project from the form; the last slash is optional. Default `/`, `/legacy`, `/upload`. */
  paths?: readonly string[];
  /** By default, only if a restriction or `authorize` needs it. */
  inspect?: "when-needed" | "always";
  /** The whole body. Default 1 GiB. */
  maxBytes?: number;
  /** All text fields together, with their names. Default 10 MiB. */
  maxFieldBytes?: number;
  /** Fields and files. Default 10,000. */
  maxParts?: number;
}

/** With defaults, and each path without its last slash. */
export type UploadSettings = Required<UploadOptions>;

export type FormLimits = Pick<UploadSettings, "maxBytes" | "maxFieldBytes" | "maxParts">;

const RULES: Rules<UploadOptions> = {
  paths: listOf([
    "a plain path that starts with /",
    (value) => typeof value === "string" && /^\/[^?#%*]*$/.test(value),
  ]),
  inspect: oneOf("when-needed", "always"),
  maxBytes: COUNT,
  maxFieldBytes: COUNT,
  maxParts: COUNT,
};

export function resolveUpload(options: UploadOptions = {}): UploadSettings {
  checkOptions("upload", options, RULES);
  const { paths = ["/", "/legacy", "/upload"], inspect = "when-needed" } = options;
  const { maxBytes = 2 ** 30, maxFieldBytes = 10 * 2 ** 20, maxParts = 10_000 } = options;
  return { paths: paths.map((path) => path.replace(/\/$/, "")), inspect, maxBytes, maxFieldBytes, maxParts };
}
