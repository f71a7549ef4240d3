import { useCallback, useMemo } from "preact/hooks";
import { Markup } from "../outputs/Markup";
import { type Resolver, renderMarkdown } from "../outputs/markdown";
import { imageAddress } from "../outputs/Outputs";
import { decode } from "../workspace/paths";
import type { ReadableCell } from "./nbformat";

/** A Markdown cell, rendered. Without `resolve`, links to files beside the notebook are left as written. */
export function Prose({ cell: { source, attachments }, resolve }: { cell: ReadableCell; resolve?: Resolver }) {
  const markup = useMemo(() => renderMarkdown(source), [source]);
  const resolveAny = useCallback<Resolver>(
    (address, kind) => {
      if (address.startsWith("attachment:")) return imageAddress(attachments?.[decode(address.slice(11))] ?? {}) ?? "";
      return resolve && !/^([a-z][a-z\d+.-]*:|[/#])/i.test(address) ? resolve(address, kind) : address;
    },
    [attachments, resolve],
  );
  return <Markup look="prose" markup={markup} resolve={resolveAny} />;
}

/** The file that a link or a picture names, from the notebook's folder. */
export const fileOf = (address: string) => decode(address.replace(/[#?].*/, ""));
