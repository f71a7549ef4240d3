import { Dialog, openDialog } from "./dialogs";

/** A key with those that are held, as in "Ctrl+Shift+Z". */
export function nameOfKey(event: KeyboardEvent) {
  const key = event.code === "Minus" ? "-" : (event.key ?? "").replace("Arrow", "");
  const held = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
  return [...held, key.length === 1 ? key.toUpperCase() : key].filter(Boolean).join("+");
}

export function showKeys(groups: Record<string, [keys: string[], meaning: string, ...unknown[]][]>) {
  openDialog(
    <Dialog title="Keyboard shortcuts" wide>
      <div class="shortcuts">
        {Object.entries(groups).map(([title, shortcuts]) => (
          <section key={title}>
            <h3>{title}</h3>
            {shortcuts.map(([keys, meaning]) => (
              <div key={meaning} class="row">
                <span class="grow">{meaning}</span>
                {keys.map((key) => (
                  <kbd key={key}>{/Mac/.test(navigator.userAgent) ? key.replace(/Ctrl(?!\+Space)/, "⌘") : key}</kbd>
                ))}
              </div>
            ))}
          </section>
        ))}
      </div>
    </Dialog>,
  );
}
