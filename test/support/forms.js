import { createHash } from "node:crypto";

export const BOUNDARY = "b0und4ry0f7h3f0rm";
export const FORM_TYPE = `multipart/form-data; boundary=${BOUNDARY}`;

export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

export const part = (headers, data) =>
  Buffer.concat([Buffer.from(`${headers}\r\n\r\n`, "latin1"), Buffer.from(data)]);
export const field = (name, value) => part(`Content-Disposition: form-data; name="${name}"`, value);
export const file = (name, filename, data) =>
  part(
    `Content-Disposition: form-data; name="${name}"; filename="${filename}"\r\nContent-Type: application/octet-stream`,
    data,
  );

export const multipart = (parts) =>
  Buffer.concat([
    ...parts.flatMap((bytes) => [Buffer.from(`--${BOUNDARY}\r\n`), bytes, Buffer.from("\r\n")]),
    Buffer.from(`--${BOUNDARY}--\r\n`),
  ]);

/** The parts of a good upload, by name and in twine's order. */
export function uploadParts({ name = "my-pkg", version = "1.0", content = "wheel bytes", filename } = {}) {
  return {
    name: field("name", name),
    version: field("version", version),
    digest: field("sha256_digest", sha256(content)),
    action: field(":action", "file_upload"),
    content: file(
      "content",
      filename ?? `${name.replace(/[-.]/g, "_")}-${version}-py3-none-any.whl`,
      content,
    ),
  };
}

/** A good upload form. `changes` replaces or adds parts; null removes one. */
export const uploadForm = (options, changes) =>
  multipart(Object.values({ ...uploadParts(options), ...changes }).filter(Boolean));
