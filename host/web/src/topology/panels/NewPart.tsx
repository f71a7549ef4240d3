import { Form } from "../../shell/Form";
import type { Board } from "../Board";
import { namesList } from "../forms/EntryForm";
import type { Kind } from "../network";

/** Adds a part without the pointer. */
export function NewPart({ board, list }: { board: Board; list: "nodes" | "links" | "flows" }) {
  function add(field: (name: string) => string) {
    if (list !== "nodes") return board.connect(list === "links" ? "cable" : "flow", field("From").trim(), field("To").trim());
    const lowest = [...board.layout.places.value.values()].reduce((low, place) => (place[1] > low[1] ? place : low), [0, -80]);
    return board.add(field("kind") as Kind, [lowest[0], lowest[1] + 80]);
  }

  return (
    <Form action="Add" onSubmit={add}>
      {list === "nodes" ? (
        <select class="input" name="kind" aria-label="Kind">
          <option value="station">Station</option>
          <option value="switch">Switch</option>
          <option value="access-point">Access point</option>
        </select>
      ) : (
        <div class="row">
          {["From", "To"].map((end) => (
            <input
              key={end}
              class="input"
              name={end}
              aria-label={end}
              placeholder={end}
              list={namesList}
              autocomplete="off"
              required
            />
          ))}
        </div>
      )}
    </Form>
  );
}
