import type { LucideIcon } from "lucide-preact";
import { useRef } from "preact/hooks";

interface Props {
  label: string;
  icon?: LucideIcon;
  /** Any of `primary`, `danger`, `quiet`, `small`, and `icon`, which shows the icon alone. */
  look?: string;
  title?: string;
  disabled?: boolean;
  submit?: boolean;
  /** For an action that makes something: it takes a double click as one, and no click until its promise has settled. */
  once?: boolean;
  onClick?: () => unknown;
}

export function Button({ label, icon: Icon, look = "", title, disabled, submit, once, onClick }: Props) {
  const iconOnly = look.includes("icon");
  const busy = useRef(false);

  async function click(event: MouseEvent) {
    if (once && (busy.current || event.detail > 1)) return;
    busy.current = true;
    try {
      await onClick?.();
    } finally {
      busy.current = false;
    }
  }

  return (
    <button
      type={submit ? "submit" : "button"}
      class={`button ${look}`}
      title={title ?? (iconOnly ? label : undefined)}
      disabled={disabled}
      onClick={click}
    >
      {Icon && <Icon aria-hidden />}
      <span class={iconOnly ? "unseen" : Icon && "label"}>{label}</span>
    </button>
  );
}
