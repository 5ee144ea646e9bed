import { randomUUID } from "node:crypto";
import { link, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";

/** Who owns each project: the file `owners/<project>` holds the name of its first uploader. */
export class Owners {
  readonly #folder: string;

  constructor(dataDir: string) {
    this.#folder = join(dataDir, "owners");
  }

  async of(project: string): Promise<string | undefined> {
    try {
      return (await readFile(join(this.#folder, project), "utf8")).trim();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      throw error;
    }
  }

  /** Gives a project to `owner` unless it has one, and returns whoever owns it now. */
  async claim(project: string, owner: string): Promise<string | undefined> {
    const draft = join(this.#folder, `.${randomUUID()}`);
    await mkdir(this.#folder, { recursive: true });
    try {
      await writeFile(draft, `${owner}\n`, { flush: true });
      await link(draft, join(this.#folder, project)); // Atomic, and fails if the name is taken.
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    } finally {
      await rm(draft, { force: true });
    }
    return this.of(project);
  }
}
