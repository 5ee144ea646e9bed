import { InvalidRestrictionError, ValidationError } from "../errors.js";
import { DEFAULT_REGISTRY, type PermissionRegistry } from "../permission/registry.js";
import { quote } from "../quote.js";
import { type Context, type Fact, need } from "./context.js";
import { hasItems, integer, type Strings, strings } from "./fields.js";
import type { Json } from "./json.js";
import type { Kind } from "./kind.js";
import { Restriction } from "./restriction.js";

const TAG = 5;

/** Met when the bits grant the permission asked for. pypi.org refuses this caveat. */
export class PermissionsRestriction extends Restriction {
  readonly bits: bigint;
  /** The names that the bits grant, implied ones included, in bit order. */
  readonly permissions: readonly string[];

  constructor({
    bits,
    registry = DEFAULT_REGISTRY,
  }: { bits: bigint | number; registry?: PermissionRegistry }) {
    super();
    this.bits = typeof bits === "bigint" ? bits : BigInt(integer(bits, "bits"));
    // A bit with no meaning today would gain one later, so there is no wildcard and no spare bit.
    if (!registry.knows(this.bits)) {
      throw new InvalidRestrictionError("bits holds a permission that is not registered");
    }
    this.permissions = Object.freeze(registry.granted(this.bits));
    Object.freeze(this);
  }

  get needs(): readonly Fact[] {
    return ["permission"];
  }

  check(context: Context): void {
    const permission = need(context, "permission");
    if (!this.permissions.includes(permission)) throw lacksPermission(permission);
  }

  dump(): Json {
    return [TAG, this.bits <= Number.MAX_SAFE_INTEGER ? Number(this.bits) : this.bits];
  }

  describe(): string {
    return `Only the permissions ${this.permissions.join(", ") || "(none)"} (bits ${this.bits})`;
  }
}

export const lacksPermission = (permission: string, why = "") =>
  new ValidationError(`This token lacks the ${quote(permission)} permission${why}`, "permission_denied");

export const permissionsKind: Kind<{
  /** Only these permissions. pypi.org refuses a token with this caveat. */
  permissions?: Strings;
}> = {
  tag: TAG,
  decode: (caveat, { registry }) =>
    hasItems(caveat, 1) ? new PermissionsRestriction({ bits: caveat[1] as number, registry }) : undefined,
  options: ["permissions"],
  create: ({ permissions }, { registry = DEFAULT_REGISTRY }) =>
    new PermissionsRestriction({
      bits: registry.toBits(strings(permissions, "permissions"), InvalidRestrictionError),
      registry,
    }),
};
