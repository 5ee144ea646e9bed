import type { Context, Fact } from "./context.js";
import { formatJson, type Json } from "./json.js";

/** A decoded caveat. Instances are frozen, so one can be shared between requests. */
export abstract class Restriction {
  /** The facts that {@link check} reads. The guard reads an upload's form only for those who need it. */
  abstract get needs(): readonly Fact[];

  /** Throws a `ValidationError` unless the restriction is met. */
  abstract check(context: Context): void;

  /** The part of {@link check} that needs only the time, in Unix seconds. */
  checkTime(_now: number, _toleranceSeconds = 0): void {}

  /** The caveat, as a JSON value. */
  abstract dump(): Json;

  /** The restriction in words, safe to print. */
  abstract describe(): string;

  /** The caveat, as compact JSON text. */
  dumpJson(): string {
    return formatJson(this.dump());
  }

  /** For logs and APIs: `JSON.stringify` would throw on permission bits. */
  toJSON(): { caveat: string; description: string } {
    return { caveat: this.dumpJson(), description: this.describe() };
  }
}
