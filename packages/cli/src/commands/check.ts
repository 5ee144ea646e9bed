import type { Command } from "commander";
import { type Access, AuthError, createVerifier, Token } from "pypi-token-auth";
import { printable } from "#internal";
import { readToken } from "../input.js";
import { print } from "../output.js";
import { vocabularyOf, withStore } from "../settings.js";

export function addCheck(program: Command): void {
  program
    .command("check")
    .description("give the store's verdict on a token; exits with 1 if it is refused")
    .option("--permission <name>", "the access to check; without it, show what the token is good for")
    .option("--project <name>")
    .option("--project-id <id>")
    .action(async ({ permission, ...target }: Partial<Access>, command: Command) => {
      if (permission === undefined && Object.keys(target).length > 0)
        throw new Error("give the --permission to check");
      const { registry } = await vocabularyOf(command);
      const text = await readToken();
      const header = `Bearer ${text}`;
      try {
        await withStore(command, async ({ lookupKey }) => {
          const verifier = createVerifier({
            lookupKey,
            permissions: registry,
            prefix: Token.load(text).prefix,
          });
          const token = await (permission === undefined
            ? verifier.authenticate(header)
            : verifier.verify(header, { permission, ...target }));
          const owner = token.userId ?? token.publisherId ?? "nobody";
          print(
            printable(
              `${permission === undefined ? "valid" : "allowed"}: ${token.identifier} of ${owner} may ${token.permissions.join(", ") || "do nothing"}`,
            ),
          );
          for (const restriction of token.restrictions) print(`  ${printable(restriction.describe())}`);
        });
      } catch (error) {
        if (!(error instanceof AuthError)) throw error;
        print(`refused (${error.code}): ${error.message}`);
        process.exitCode = 1;
      }
    });
}
