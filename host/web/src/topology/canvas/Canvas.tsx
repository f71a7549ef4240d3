import { computed, effect, untracked, useComputed, useSignal } from "@preact/signals";
import { Maximize, ZoomIn, ZoomOut } from "lucide-preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "../../shell/Button";
import { theme } from "../../shell/theme";
import { count } from "../../shell/words";
import type { Board } from "../Board";
import type { Place } from "../protocol";
import { elementsOf } from "./elements";
import { Surface } from "./Surface";
import { canvasStyle } from "./style";

export function Canvas({ board }: { board: Board }) {
  const host = useRef<HTMLDivElement>(null);
  const surface = useRef<Surface | null>(null);
  const band = useSignal<[Place, Place] | null>(null);
  const bandPath = useComputed(() => (band.value ? `M${band.value.join("L")}` : ""));

  useLayoutEffect(() => {
    if (!host.current) return;
    const drawn = new Surface(host.current, board, (line) => (band.value = line));
    const elements = computed(() => elementsOf(board));
    let fitted = -1;
    surface.current = drawn;
    const stops = [
      effect(() => theme.value && drawn.restyle(canvasStyle())),
      effect(() => {
        drawn.show(elements.value);
        drawn.mark(board.selection.value, board.tool.value === "select");
        const isWhole = !board.checker.isExpanding.value && board.layout.isComplete.value;
        // A network that arrives on an empty canvas is brought into view, unless it is being placed by hand.
        const isByHand = !["select", "cable", "flow"].includes(board.tool.value) && board.network.value.devices.size === 0;
        if (elements.value.length === 0) fitted = isByHand ? board.fits.value : -1;
        if (fitted === board.fits.value || !isWhole || elements.value.length === 0) return;
        fitted = board.fits.value;
        untracked(() => drawn.fit());
      }),
      effect(() => board.selection.value && drawn.reveal()),
      drawn.destroy,
    ];
    return () => stops.forEach((stop) => void stop());
  }, [board]);

  useEffect(() => surface.current?.fit(), [board.showsText.value]);

  const { devices, cables, streams } = board.network.value;
  const legend = board.runs.overlay.value?.legend;
  return (
    <>
      <div
        ref={host}
        class="canvas"
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes keys, and the settings list its parts as text
        tabIndex={0}
        aria-label={`Drawing of ${count(devices.size, "node")}, ${count(cables.length, "link")} and ${count(streams.length, "flow")}`}
        data-tool={board.tool.value}
        onPointerUp={({ currentTarget }) => currentTarget.focus({ preventScroll: true })}
      />
      <svg class="band" aria-hidden="true">
        <path d={bandPath} />
      </svg>
      {legend && (
        <div class="legend">
          <b>{legend.title}</b>
          {legend.marks.map(({ colour, words }) => (
            <span key={words} style={{ "--shade": colour }}>
              {words}
            </span>
          ))}
        </div>
      )}
      <div class="zoom">
        <Button look="small icon" icon={ZoomIn} label="Zoom in" onClick={() => surface.current?.zoom(1.4)} />
        <Button look="small icon" icon={ZoomOut} label="Zoom out" onClick={() => surface.current?.zoom(1 / 1.4)} />
        <Button look="small icon" icon={Maximize} label="Show all" title="Show all (0)" onClick={board.fit} />
      </div>
    </>
  );
}
