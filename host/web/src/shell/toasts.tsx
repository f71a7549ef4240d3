import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import { Button } from "./Button";
import { Notice, type Tone } from "./Notice";

interface Toast {
  text: string;
  tone: Tone;
  undo?: () => unknown;
}

const toasts = signal<Toast[]>([]);

/** Shows a passing message. A failure stays until it is dismissed. Returns what takes it away. */
export function toast(text: string, tone: Tone = "info", undo?: () => unknown) {
  const added = { text, tone, undo };
  toasts.value = [...toasts.value.filter((other) => other.text !== text).slice(-2), added];
  if (tone !== "bad") setTimeout(() => dismiss(added), undo ? 10_000 : 5_000);
  return () => dismiss(added);
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** Does what the user asked, and tells them if it fails. */
export async function attempt(action: () => unknown) {
  try {
    await action();
  } catch (error) {
    toast(messageOf(error), "bad");
  }
}

function dismiss(gone: Toast) {
  toasts.value = toasts.value.filter((other) => other !== gone);
}

export function Toasts() {
  return (
    <section class="toasts" aria-label="Messages" aria-live="polite">
      {toasts.value.map((shown) => {
        const undo = () => {
          dismiss(shown);
          return attempt(() => shown.undo?.());
        };
        const actions = (
          <>
            {shown.undo && <Button look="small" label="Undo" onClick={undo} />}
            <Button look="quiet small icon" icon={X} label="Dismiss" onClick={() => dismiss(shown)} />
          </>
        );
        return (
          <Notice key={shown.text} tone={shown.tone} actions={actions}>
            {shown.text}
          </Notice>
        );
      })}
    </section>
  );
}
