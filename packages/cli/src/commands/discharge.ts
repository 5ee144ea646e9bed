import { createReadStream } from "node:fs";
import type { Command } from "commander";
import { Token } from "pypi-token-auth";
import { readLine, readToken } from "../input.js";
import { print } from "../output.js";
import { addScopeFlags, type ScopeFlags, toRestrictOptions } from "../scope.js";
import { vocabularyOf } from "../settings.js";
import { caveatKey } from "../third-party.js";

export function addDischarge(program: Command): void {
  const command = program
    .command("discharge")
    .description("as the third party, print the discharge for a ticket; the key is in PYPI_TOKEN_CAVEAT_KEY")
    .requiredOption("--ticket <id>", "as inspect shows it");

  addScopeFlags(command).action(async (flags: ScopeFlags & { ticket: string }) => {
    const discharge = Token.createDischarge({
      identifier: flags.ticket,
      key: caveatKey(),
      ...(await vocabularyOf(command)),
    });
    print(discharge.restrict(await toRestrictOptions(flags)).dump());
  });
}

export function addBind(program: Command): void {
  program
    .command("bind")
    .description("print a token joined with its discharges, ready for twine")
    .argument("<file...>", "each holds one discharge")
    .action(async (files: string[]) => {
      const token = Token.load(await readToken());
      for (const file of files) token.bindDischarge(Token.load(await readLine(createReadStream(file), file)));
      print(token.dump());
    });
}
