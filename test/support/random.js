/** The long runs of `npm run test:faults`, in place of the short ones. */
export const FULL_RUN = Boolean(process.env.FULL_RUN);

/** A seeded source of choices (xorshift32), fast enough for a million inputs. */
export function random(seed) {
  let state = seed;
  function below(limit) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  }
  const pick = (items) => items[below(items.length)];

  /** One to three edits of a Latin-1 string: a byte changed, or a piece cut, repeated or put in. */
  function mutate(seedText, pieces) {
    let text = seedText;
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const at = below(text.length + 1);
      const [head, tail] = [text.slice(0, at), text.slice(at)];
      text = pick([
        () => head + String.fromCharCode(below(256)) + tail.slice(1),
        () => head + tail.slice(1 + below(8)),
        () => head + tail.slice(0, below(64)) + tail,
        () => head + pick(pieces) + tail,
        () => head + pick(pieces) + tail.slice(1 + below(4)),
        () => (below(4) ? head + tail : head),
      ])();
    }
    return text;
  }
  return { below, pick, mutate };
}

/** Prints a long run's figures. */
export const record = (figures) => FULL_RUN && process.stdout.write(`${JSON.stringify(figures)}\n`);
