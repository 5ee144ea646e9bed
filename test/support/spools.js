import { existsSync, readdirSync, readlinkSync } from "node:fs";

export const CAN_SEE_SPOOLS = existsSync("/proc/self/fd");

/** The guard's temporary files that a process has open. Linux only: elsewhere, none are seen. */
export function openSpools(pid = "self") {
  if (!CAN_SEE_SPOOLS) return [];
  const targetOf = (fd) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${fd}`);
    } catch {
      return "";
    }
  };
  return readdirSync(`/proc/${pid}/fd`)
    .map(targetOf)
    .filter((target) => /pypi-token-auth-[\da-f-]{36}/.test(target));
}
