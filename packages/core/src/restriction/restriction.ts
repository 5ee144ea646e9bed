import type { PermissionRegistry } from "../permission/registry.js";
import type { Context, Fact } from "./context.js";
import type { RestrictionDefinition } from "./custom.js";
import { formatJson, type Json } from "./json.js";

/** A decoded caveat. Instances are frozen, so one can be shared between requests. */
export abstract class Restriction {
  /** The facts that {@link check} reads. The guard reads an upload's form only for those who need it. */
  abstract get needs(): readonly Fact[];

  /** Throws a `ValidationError` unless the restriction is met. */
  abstract check(context: Context): void;

  /** The part of {@link check} that needs only the time, in Unix seconds. */
  checkTime(_now: number): void {}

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

/** What an application has added to the language of caveats. */
export interface Vocabulary {
  /** From `definePermissions`. Default: the four built-in permissions. */
  registry?: PermissionRegistry;
  /** From `defineRestriction`. */
  customRestrictions?: readonly RestrictionDefinition[];
}

/** How one kind of restriction is read from a caveat and made from `restrict` options. */
export interface Kind<Options> {
  /** The caveat's first item. Legacy caveats are objects and have none. */
  readonly tag?: number;
  /**
   * Gives undefined if the shape is not this kind's. Values go to the constructor unchecked, hence the
   * casts: constructors validate, so that decoding and `new` cannot drift apart.
   */
  decode(caveat: Json, vocabulary: Vocabulary): Restriction | undefined;
  /** `create` is called when any of these is given. */
  readonly options: readonly (keyof Options)[];
  create(options: Options, vocabulary: Vocabulary): Restriction | undefined;
}
