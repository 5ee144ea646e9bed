import type { Command } from "commander";
import { printable, quote } from "#core/quote";
import { currentSeconds } from "#core/time";
import { parseDuration } from "../expiry.js";
import { advise, print, when } from "../output.js";
import { domainOption, withStore } from "../settings.js";

export function addRotate(program: Command): void {
  program
    .command("rotate")
    .description("replace a token by one with a new key and a fresh lifetime, and print that, once")
    .argument("<identifier>", "as list and inspect show it")
    .option("--grace <duration>", "how long the old token still works, such as 1h", parseDuration, 0)
    .addOption(domainOption("the index's name, for a token whose own the store does not know"))
    .action((identifier: string, { grace, domain }: { grace: number; domain: string }, command: Command) =>
      withStore(command, async (store) => {
        const rotated = await store.rotate(identifier, { graceUntil: currentSeconds() + grace, domain });
        if (!rotated)
          throw new Error(
            `no token has the identifier ${quote(identifier)}; list and inspect show identifiers`,
          );
        const { token, record } = rotated;
        print(token);
        const ends = (await store.get(identifier))?.expiresAt ?? new Date();
        advise(
          `Created ${record.identifier}; expires ${when(record.expiresAt)}. The old token ends at ${when(ends)}.`,
        );
        advise(
          printable(`It may ${record.permissions.join(", ")}. ${record.scope.join("; ") || "All projects"}.`),
        );
        advise(
          "Caveats that only the old token's text had are not carried over: add them again with restrict.",
        );
      }),
    );
}
