import { useState } from "preact/hooks";
import type { Board } from "../Board";
import { type Starter, starters } from "../starters";

/** What an empty drawing offers. */
export function Starters({ board }: { board: Board }) {
  return (
    <section class="starters" aria-label="Starting points">
      <h2>Start from a network that runs</h2>
      <div class="row">
        {starters.map((starter) => (
          <Choice key={starter.name} board={board} starter={starter} />
        ))}
      </div>
      <p class="muted">Or choose Switch or Station above, and click where it goes.</p>
    </section>
  );
}

function Choice({ board, starter: { name, counts, sizes, glyph, make } }: { board: Board; starter: Starter }) {
  const [size, setSize] = useState(String(sizes.usual));

  function start(event: Event) {
    event.preventDefault();
    return board.start(make(Number(size)));
  }

  return (
    <form onSubmit={start}>
      <button type="submit" class="button">
        <svg viewBox="0 0 48 32" aria-hidden="true">
          <path d={glyph} />
        </svg>
        {name}
      </button>
      <label class="row">
        <input
          class="input"
          type="number"
          aria-label={`${name}: ${counts}`}
          required
          min={sizes.least}
          max={sizes.most}
          value={size}
          onInput={(event) => setSize(event.currentTarget.value)}
        />
        {counts}
      </label>
    </form>
  );
}
