import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";

/** The page that is shown. Each visit is a new object, so that going to the same address loads it afresh. */
export const visit = signal({ address: location.pathname, number: 0 });

export function navigate(address: string) {
  history.pushState(null, "", address);
  arrive();
  scrollTo(0, 0);
}

function arrive() {
  visit.value = { address: location.pathname, number: visit.value.number + 1 };
}

/** Changes the address bar without leaving the page, as after a rename. */
export function relabel(address: string) {
  history.replaceState(null, "", address);
}

export function useTitle(title: string) {
  useEffect(() => {
    document.title = title ? `${title} · TrainNetLab` : "TrainNetLab";
  }, [title]);
}

/** Follows links between the lab's pages without reloading the client. */
export function followLinks() {
  addEventListener("popstate", () => (location.hash && location.pathname === visit.value.address) || arrive());
  addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    if (link?.origin !== location.origin || link.target || /^\/(api|assets)\//.test(link.pathname)) return;
    if (link.hash && link.pathname === location.pathname && link.search === location.search) return;
    event.preventDefault();
    navigate(link.pathname + link.hash);
  });
}
