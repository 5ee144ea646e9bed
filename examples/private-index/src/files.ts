import { createWriteStream } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import type { Distribution, Upload } from "pypi-token-auth";

export interface StoredFile {
  filename: string;
  sha256: string;
  requiresPython?: string;
}

/** Distributions on disk, as `packages/<project>/<file name>/{content,meta.json}`. */
export class Files {
  readonly #dataDir: string;

  constructor(dataDir: string) {
    this.#dataDir = resolve(dataDir);
  }

  /** Lower case, so that every file system agrees on which names are taken. */
  folderOf({ project, filename }: Pick<Distribution, "project" | "filename">): string {
    return join(this.#dataDir, "packages", project, filename.toLowerCase());
  }

  projects(): Promise<string[]> {
    return list(join(this.#dataDir, "packages"));
  }

  async filesOf(project: string): Promise<StoredFile[]> {
    const files = [];
    for (const filename of await list(join(this.#dataDir, "packages", project))) {
      files.push(await readMeta(this.folderOf({ project, filename })));
    }
    return files;
  }

  /** Stores a file unless its name is taken, and returns whichever file has that name now. */
  async add(upload: Upload): Promise<StoredFile> {
    const { project, filename, sha256 } = upload;
    const meta: StoredFile = {
      filename,
      sha256,
      requiresPython: upload.fields.get("requires_python") || undefined,
    };
    await mkdir(this.#dataDir, { recursive: true });
    const draft = await mkdtemp(join(this.#dataDir, "incoming-"));
    try {
      await pipeline(upload.stream, createWriteStream(join(draft, "content"), { flush: true }));
      await writeFile(join(draft, "meta.json"), JSON.stringify(meta), { flush: true });
      await mkdir(join(this.#dataDir, "packages", project), { recursive: true });
      // Renaming a folder is atomic, and fails where one with files exists.
      await rename(draft, this.folderOf(upload));
      return meta;
    } catch (error) {
      return await readMeta(this.folderOf(upload)).catch(() => Promise.reject(error));
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  }
}

async function readMeta(folder: string): Promise<StoredFile> {
  return JSON.parse(await readFile(join(folder, "meta.json"), "utf8"));
}

async function list(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder)).filter((name) => !name.startsWith(".")).sort();
  } catch (error) {
    if (["ENOENT", "ENAMETOOLONG"].includes(String((error as NodeJS.ErrnoException).code))) return [];
    throw error;
  }
}
