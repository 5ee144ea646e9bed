import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { type Distribution, parseFilename } from "pypi-token-auth";
import { quote } from "#core/quote";

/** The project, version, name and digest of a distribution on disk. */
export async function describeFile(path: string): Promise<Distribution & { sha256: string }> {
  const distribution = parseFilename(basename(path));
  if (!distribution) throw new Error(`--file: ${quote(basename(path))} is not the name of a wheel or sdist`);
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return { ...distribution, sha256: hash.digest("hex") };
}
