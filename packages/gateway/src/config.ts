import { pathToFileURL } from "node:url";
import type { GuardOptions } from "pypi-token-auth";
import type { PageOptions } from "pypi-token-auth/page";
import { isObject } from "#core/options";

/** The options that a `--config` module may not set, and why. */
const RESERVED = {
  lookupKey: "the store supplies it",
  spend: "the store supplies it",
  optional: "strangers would act with the upstream's credentials; give a route a public row",
} as const;

const RESERVED_OF_PAGE = ["store", "user", "domain", "prefix"] as const;

/** What a `--config` module may export. The guard checks the values. */
export type Config = Omit<GuardOptions, keyof typeof RESERVED> & {
  page?: Omit<PageOptions, (typeof RESERVED_OF_PAGE)[number]>;
};

/** Takes the default export or the named ones, with `registry` as in a `--vocabulary` module. */
export async function loadConfig(path: string): Promise<Config> {
  const loaded = await import(pathToFileURL(path).href).catch((error: unknown) => {
    throw new Error(`--config cannot be loaded: ${error instanceof Error ? error.message : error}`);
  });
  const { default: whole = {}, "module.exports": _, ...named } = loaded;
  if (!isObject(whole)) throw new Error("--config: the module's default export must be an object of options");
  const { registry, ...config } = { ...named, ...whole };
  if (registry !== undefined) config.permissions ??= registry;
  if (Object.keys(config).length === 0) throw new Error("--config: the module exports no option");
  for (const [name, why] of Object.entries(RESERVED)) {
    if (name in config) throw new Error(`--config cannot set ${name}: ${why}`);
  }
  const { page = {} } = config;
  if (!isObject(page)) throw new Error("--config: page must be an object of the token page's options");
  const reserved = RESERVED_OF_PAGE.find((name) => name in page);
  if (reserved) throw new Error(`--config cannot set page.${reserved}: the gateway supplies it`);
  return config;
}
