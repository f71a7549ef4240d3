import { useEffect, useState } from "preact/hooks";
import { Notice } from "../shell/Notice";
import { messageOf } from "../shell/toasts";
import type { EditorProps } from "./TopologyEditor";

/** The editor and its diagram library are fetched when it first opens. */
export function LazyEditor(props: EditorProps) {
  const [loaded, setLoaded] = useState<typeof import("./TopologyEditor") | string>("");

  useEffect(() => {
    import("./TopologyEditor").then(setLoaded, (error) => setLoaded(messageOf(error)));
  }, []);

  if (typeof loaded !== "string") return <loaded.TopologyEditor {...props} />;
  return (
    <main class="page">{loaded && <Notice tone="bad">The editor could not be loaded. Reload the page. {loaded}</Notice>}</main>
  );
}
