import { type PermissionRegistry, uploadOnly } from "../permission/registry.js";
import { PermissionsRestriction } from "./permissions.js";
import type { Restriction } from "./restriction.js";

/**
 * What a token may do, in bit order: the intersection of its permission caveats. Whether it predates
 * that caveat comes from its record, because any holder can append one.
 */
export function effectivePermissions(
  restrictions: readonly Restriction[],
  predatesPermissionCaveat: boolean,
  registry: PermissionRegistry,
): readonly string[] {
  let held: readonly string[] | undefined = predatesPermissionCaveat ? uploadOnly(registry) : undefined;
  for (const restriction of restrictions) {
    if (restriction instanceof PermissionsRestriction) {
      held = held?.filter((name) => restriction.permissions.includes(name)) ?? restriction.permissions;
    }
  }
  return Object.freeze(held ?? []);
}
