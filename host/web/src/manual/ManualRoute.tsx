import { BookOpen } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { attempt } from "../shell/toasts";

/** The manual's text is large, so it is fetched from the lab only when it is opened. */
let loaded: typeof import("./Manual") | undefined;

export function ManualRoute({ name }: { name: string }) {
  const [module, setModule] = useState(loaded);
  useEffect(() => {
    void attempt(async () => {
      loaded = await import("./Manual");
      setModule(loaded);
    });
  }, []);
  return module ? <module.Manual name={name} /> : null;
}

/** Opens a page of the manual beside the user's work. */
export function ManualButton({ page }: { page: string }) {
  return (
    <a class="button quiet icon roomy" href={`/manual/${page}`} target="_blank" rel="noopener" title="Manual">
      <BookOpen aria-hidden />
      <span class="unseen">Manual</span>
    </a>
  );
}
