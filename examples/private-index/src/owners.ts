import { randomUUID } from "node:crypto";
import { link, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";

/** Who owns each project: the file `owners/<project>` holds the name of its first uploader. */
export class Owners {
  readonly #folder: string;

  constructor(dataDir: string) {
    this.#folder = join(dataDir, "owners");
  }

  /** The file is trimmed, since editors add to it; so a user's id is compared trimmed too. */
  async isOwner(project: string, userId: string): Promise<boolean | undefined> {
    const owner = await this.#of(project);
    return owner === undefined ? undefined : owner === userId.trim();
  }

  async #of(project: string): Promise<string | undefined> {
    try {
      return (await readFile(join(this.#folder, project), "utf8")).trim();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      throw error;
    }
  }

  /** Gives a project to `owner` unless it has one, and tells whether it is theirs now. */
  async claim(project: string, owner: string): Promise<boolean> {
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
    return (await this.isOwner(project, owner)) === true;
  }
}
