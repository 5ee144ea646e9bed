import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";

/** Writes an installable wheel with one module, and returns its path. */
export function writeWheel(folder, name, version = "1.0", code = `print("Hello from ${name}")\n`) {
  const module = name.replace(/[-.]/g, "_").toLowerCase();
  const info = `${module}-${version}.dist-info`;
  const files = {
    [`${module}.py`]: code,
    [`${info}/METADATA`]: `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\nSummary: A sample\nRequires-Python: >=3.8\n`,
    [`${info}/WHEEL`]:
      "Wheel-Version: 1.0\nGenerator: pypi-token-auth\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
  };
  const rows = Object.entries(files).map(
    ([path, text]) =>
      `${path},sha256=${createHash("sha256").update(text).digest("base64url")},${text.length}\n`,
  );
  files[`${info}/RECORD`] = `${rows.join("")}${info}/RECORD,,\n`;
  const entries = Object.entries(files).map(([path, text]) => [path, new Uint8Array(Buffer.from(text))]);
  const path = join(folder, `${module}-${version}-py3-none-any.whl`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, zipSync(Object.fromEntries(entries), { mtime: "2026-01-01T12:00" }));
  return path;
}
