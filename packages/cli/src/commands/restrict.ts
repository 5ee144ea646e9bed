import type { Command } from "commander";
import { Token } from "pypi-token-auth";
import { explainCaveats } from "../caveats.js";
import { readToken } from "../input.js";
import { advise, print } from "../output.js";
import { addScopeFlags, type ScopeFlags, toRestrictOptions } from "../scope.js";
import { vocabularyOf } from "../settings.js";

export function addRestrict(program: Command): void {
  const command = program.command("restrict").description("print a narrower token, offline");

  addScopeFlags(command).action(async (flags: ScopeFlags) => {
    if (Object.keys(flags).length === 0)
      throw new Error("give at least one restriction, such as --project or --expires");
    const vocabulary = await vocabularyOf(command);
    const text = await readToken();
    const token = Token.load(text, vocabulary).restrict(toRestrictOptions(flags));

    // Another index's token is no use on pypi.org anyway: warn of what was added just now.
    const isForPypi = /(?:^|\.)pypi\.org$/.test(token.domain);
    const caveats = explainCaveats(token.dump(), vocabulary).slice(
      isForPypi ? 0 : explainCaveats(text, vocabulary).length,
    );
    if (caveats.some(({ acceptedByPypi }) => !acceptedByPypi)) {
      advise(
        "warning: pypi.org would refuse this token: it knows only --project, --project-id and --expires",
      );
    }
    print(token.dump());
  });
}
